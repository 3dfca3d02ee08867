namespace Aisleway.Floors.Graphs;

/// <summary>Works out who may share a block that admits one direction at a time.</summary>
internal static class BlockDirections
{
    /// <summary>The pairs of its edges on which robots may have entered it in different directions.</summary>
    /// <param name="graph">The site.</param>
    /// <param name="vertices">The block's. The edges into them count as its own.</param>
    /// <param name="edges">Its other edges.</param>
    /// <param name="directionOf">Names the direction of an edge by which a robot enters.</param>
    public static IEnumerable<(int First, int Second)> Opposed(
        MetricGraph graph, IEnumerable<int> vertices, IEnumerable<int> edges, Func<int, string> directionOf)
    {
        var directions = edges.Union(vertices.SelectMany(vertex => graph.EdgesInto(vertex).ToArray()))
            .ToDictionary(edge => edge, _ => new HashSet<string>());
        IEnumerable<int> Before(int edge) =>
            graph.EdgesInto(graph.Source(edge)).ToArray().Where(before => graph.Source(before) != graph.Target(edge));

        foreach (int entry in directions.Keys.Where(edge => !Before(edge).Any() || !Before(edge).All(directions.ContainsKey)))
        {
            for (Stack<int> reached = new([entry]); reached.TryPop(out int edge);)
            {
                if (!directions.TryGetValue(edge, out var known) || !known.Add(directionOf(entry))) continue;
                foreach (int next in graph.EdgesFrom(graph.Target(edge)))
                    if (graph.Target(next) != graph.Source(edge)) reached.Push(next);
            }
        }
        return from first in directions
               from second in directions
               where first.Key < second.Key && first.Value.Union(second.Value).Count() != 1
               select (first.Key, second.Key);
    }
}
