using Aisleway.Floors.Graphs;

namespace Aisleway.Pathfinding.OneWay;

/// <summary>A route that leaves the earlier parts of a graph at its entry, and rejoins them after its last vertex.</summary>
internal sealed record Ear(int Entry, int[] Vertices);

/// <summary>
/// A strongly connected region as one cycle and a series of ears. Without any number of the last ears it is still strongly
/// connected, so agents can be parked in those for good.
/// </summary>
internal sealed record EarDecomposition(int[] FirstCycle, List<Ear> Ears)
{
    /// <summary>The ears of the region round a vertex; null if it has no cycle.</summary>
    public static EarDecomposition? Of(Graph graph, int member, Predicate<int> isInRegion)
    {
        var routes = new RouteFinder(graph);
        int[]? CycleThrough(int vertex) => graph.Exits(vertex).ToArray().Where(exit => isInRegion(exit))
            .Select(exit => routes.CycleAlong(vertex, exit, isInRegion)).OfType<int[]>().MinBy(cycle => cycle.Length);

        int[]? first = CentralFirst(graph, member, isInRegion).Select(CycleThrough).FirstOrDefault(cycle => cycle is not null);
        if (first is null) return null;
        var ears = new List<Ear>();
        HashSet<int> built = [.. first];
        var entries = new Queue<int>(first);
        while (entries.TryDequeue(out int entry))
        {
            foreach (int exit in graph.Exits(entry))
            {
                if (built.Contains(exit) || !isInRegion(exit)) continue;
                int[] ear = routes.Find(
                    exit, vertex => isInRegion(vertex) && !built.Contains(vertex),
                    vertex => Array.Exists(graph.Exits(vertex).ToArray(), built.Contains))!;
                ears.Add(new(entry, ear));
                built.UnionWith(ear);
                foreach (int vertex in ear) entries.Enqueue(vertex);
            }
        }
        return new(first, ears);
    }

    /// <summary>Every vertex, those of earlier parts first.</summary>
    public int[] Vertices() => [.. FirstCycle, .. Ears.SelectMany(ear => ear.Vertices)];

    // With the first cycle in the middle, the ears on all sides of it can be filled at the same time.
    private static IEnumerable<int> CentralFirst(Graph graph, int member, Predicate<int> isInRegion)
    {
        int[] region = [.. Enumerable.Range(0, graph.Count).Where(vertex => isInRegion(vertex))];
        int[] FromFarthest(int[] steps) => graph.StepsFrom(region.MaxBy(vertex => steps[vertex]));
        int[] fromOneEnd = FromFarthest(graph.StepsFrom(member));
        int[] fromOtherEnd = FromFarthest(fromOneEnd);
        return region.OrderBy(vertex => Math.Max(fromOneEnd[vertex], fromOtherEnd[vertex]));
    }
}
