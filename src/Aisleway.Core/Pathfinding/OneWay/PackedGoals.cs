using Aisleway.Floors.Graphs;

namespace Aisleway.Pathfinding.OneWay;

/// <summary>
/// Goals that fill the last ears without a gap, and from which the agents can simply shift on to their real goals. They leave
/// all free vertices in the earlier parts, where a crowded fleet needs them to get past one another.
/// </summary>
/// <param name="Goals">Each agent's packed goal.</param>
/// <param name="Shifts">The routes along which to shift, in this order, to reach the real goals.</param>
internal sealed record PackedGoals(int[] Goals, Stack<int[]> Shifts)
{
    /// <summary>Works backwards from the real goals.</summary>
    public static PackedGoals Of(Graph graph, int[] goals, EarDecomposition parts)
    {
        var routes = new RouteFinder(graph);
        var backwards = new MoveSequence(graph.Count, goals);
        var shifts = new Stack<int[]>();
        HashSet<int> unpacked = [.. parts.Vertices()];
        bool HoldsUnpackedAgent(int vertex) => unpacked.Contains(vertex) && !backwards.IsFree(vertex);
        // The first ear stays as it is, as it may be the only place in which to pass.
        foreach (int vertex in parts.Ears.Skip(1).SelectMany(ear => ear.Vertices).Reverse())
        {
            if (routes.Find(vertex, _ => true, HoldsUnpackedAgent) is not { } route) break;
            unpacked.Remove(vertex);
            backwards.Shift([.. Enumerable.Reverse(route)]);
            shifts.Push(route);
        }
        return new([.. Enumerable.Range(0, goals.Length).Select(backwards.PositionOf)], shifts);
    }
}
