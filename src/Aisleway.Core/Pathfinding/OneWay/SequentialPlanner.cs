using Aisleway.Topology;

namespace Aisleway.Pathfinding.OneWay;

/// <summary>
/// Builds a plan by rule, one agent at a time and with no move backwards, for agents that all start and end in one strongly
/// connected region. Its plans are long, but it finds them where agents must be sorted over many laps, as no search does.
/// </summary>
internal sealed class SequentialPlanner(Instance instance, Func<bool> shouldStop)
{
    /// <summary>Whether the agents are on a bare loop in another order than their goals, which proves that there is no plan.</summary>
    public bool IsImpossible { get; private set; }

    public int[][]? Solve()
    {
        var graph = instance.Graph;
        int[] regions = Regions.Label(graph);
        bool IsInRegion(int vertex) => regions[vertex] == regions[instance.Starts[0]];
        if (!instance.Starts.Concat(instance.Goals).All(IsInRegion)) return null;
        if (EarDecomposition.Of(graph, instance.Starts[0], IsInRegion) is not { } parts) return null;

        if (Park(parts, instance.Goals) is { } direct) return direct.ToPlan(shouldStop);
        IsImpossible = parts.Vertices().All(vertex => graph.Exits(vertex).ToArray().Count(IsInRegion) == 1);
        var packed = PackedGoals.Of(instance, parts);
        if (IsImpossible || Park(parts, packed.Goals) is not { } moves) return null;
        foreach (int[] route in packed.Shifts) moves.Shift(route);
        return moves.ToPlan(shouldStop);
    }

    private MoveSequence? Park(EarDecomposition parts, int[] goals)
    {
        var moves = new MoveSequence(instance.Graph.Count, instance.Starts);
        return new Parking(instance.Graph, parts, goals, moves, shouldStop).TryParkAll() ? moves : null;
    }
}
