namespace Aisleway.Pathfinding.OneWay;

/// <summary>
/// Builds a plan by rule, one agent at a time and with no move backwards: first into the strongly connected region of its goal,
/// and then on to that goal. Its plans are long, but it finds them where agents must be sorted over many laps, as no search does.
/// </summary>
internal sealed class SequentialPlanner(Instance instance, Func<bool> shouldStop)
{
    private readonly RegionMap _regions = new(instance.Graph);

    /// <summary>Whether agents that start and end on a bare loop must change their order, so that there is no plan.</summary>
    public bool IsImpossible() => ByGoalRegion().Any(agents =>
        _regions.BareLoopFrom(instance.Goals[agents[0]]) is { } loop && !KeepOrder(agents, loop));

    /// <summary>Null if the rules lead nowhere, the plan is too long, or the time runs out.</summary>
    public int[][]? Solve()
    {
        var moves = new MoveSequence(instance.Graph.Count, instance.Starts);
        if (!new RegionTransfer(instance.Graph, _regions, instance.Goals, moves, shouldStop).TryTransferAll()) return null;
        foreach (int[] agents in ByGoalRegion())
        {
            int[] starts = Array.ConvertAll(agents, moves.PositionOf);
            int[] goals = Array.ConvertAll(agents, agent => instance.Goals[agent]);
            if (starts.SequenceEqual(goals)) continue;
            if (SolveRegion(starts, goals) is not { } inRegion) return null;
            moves.Append(inRegion);
        }
        return moves.ToPlan(shouldStop);
    }

    private IEnumerable<int[]> ByGoalRegion() => Enumerable.Range(0, instance.Agents)
        .GroupBy(agent => _regions.RegionOf(instance.Goals[agent]), (_, agents) => agents.ToArray());

    private bool KeepOrder(int[] agents, int[] loop)
    {
        var places = loop.Index().ToDictionary(place => place.Item, place => place.Index);
        int[] goalPlaces = [.. agents.Where(agent => places.ContainsKey(instance.Starts[agent]))
            .OrderBy(agent => places[instance.Starts[agent]]).Select(agent => places[instance.Goals[agent]])];
        // Once round the loop, the goals' places fall back only where they pass its first vertex.
        return goalPlaces.Where((place, index) => place > goalPlaces[(index + 1) % goalPlaces.Length]).Count() <= 1;
    }

    private MoveSequence? SolveRegion(int[] starts, int[] goals)
    {
        var graph = instance.Graph;
        if (EarDecomposition.Of(graph, goals[0], _regions.IsIn(_regions.RegionOf(goals[0]))) is not { } parts) return null;
        MoveSequence? Park(int[] places)
        {
            var parking = new MoveSequence(graph.Count, starts);
            return new Parking(graph, parts, places, parking, shouldStop).TryParkAll() ? parking : null;
        }

        if (Park(goals) is { } direct) return direct;
        var packed = PackedGoals.Of(graph, goals, parts);
        if (Park(packed.Goals) is not { } moves) return null;
        foreach (int[] route in packed.Shifts) moves.Shift(route);
        return moves;
    }
}
