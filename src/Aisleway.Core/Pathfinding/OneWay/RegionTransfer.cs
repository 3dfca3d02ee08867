using Aisleway.Floors.Graphs;

namespace Aisleway.Pathfinding.OneWay;

/// <summary>
/// Brings each agent into the region of its goal, one at a time. Those that go farthest downstream go first, as a region that has
/// been filled can no longer be crossed.
/// </summary>
internal sealed class RegionTransfer(Graph graph, RegionMap regions, int[] goals, MoveSequence moves, Func<bool> shouldStop)
{
    private readonly RouteFinder _routes = new(graph);

    public bool TryTransferAll()
    {
        int VerticesDownstream(int agent) => graph.StepsFrom(goals[agent]).Count(steps => steps < Graph.Unreachable);
        foreach (int agent in Enumerable.Range(0, goals.Length).Where(IsAway).OrderBy(VerticesDownstream))
        {
            while (IsAway(agent))
                if (!TryEnterNextRegion(agent)) return false;
        }
        return true;
    }

    private bool IsAway(int agent) => regions.RegionOf(moves.PositionOf(agent)) != regions.RegionOf(goals[agent]);

    private bool IsFilledForGood(int region) =>
        regions.Members(region).All(vertex => !moves.IsFree(vertex) && !IsAway(moves.Occupant(vertex)));

    private bool TryEnterNextRegion(int agent)
    {
        int here = regions.RegionOf(moves.PositionOf(agent));
        int home = regions.RegionOf(goals[agent]);
        bool CanBeCrossed(int vertex) => moves.IsFree(vertex) || !IsFilledForGood(regions.RegionOf(vertex));
        if (shouldStop() || _routes.Find(moves.PositionOf(agent), CanBeCrossed, regions.IsIn(home)) is not { } route) return false;
        int border = Array.FindIndex(route, vertex => regions.RegionOf(vertex) != here);
        int exit = route[border - 1];
        int entry = route[border];
        int next = regions.RegionOf(entry);
        if (!TryMakeRoom(next) || !PushingIn(here).TryDrive(agent, exit)) return false;
        if (next == home && regions.BareLoopFrom(goals[agent]) is { } loop) TurnToAdmit(loop, entry);
        if (!PushingIn(next).TryVacate(entry, regions.IsIn(next))) return false;
        moves.Step(exit, entry);
        return true;
    }

    private Pushing PushingIn(int region) => new(_routes, moves, regions.IsIn(region));

    private bool TryMakeRoom(int region) => regions.Members(region).Any(moves.IsFree)
        || TryEnterNextRegion(regions.Members(region).Select(moves.Occupant).First(IsAway));

    /// <summary>On a bare loop, a newcomer must get in just behind the agent whose goal comes next after its own.</summary>
    /// <param name="loop">The loop, from the newcomer's goal on.</param>
    /// <param name="entry">Where the newcomer will get in. The other agent is brought here, to be pushed on from it.</param>
    private void TurnToAdmit(int[] loop, int entry)
    {
        var residents = loop.Where(vertex => !moves.IsFree(vertex)).Select(moves.Occupant).Where(agent => !IsAway(agent)).ToList();
        if (residents.Count < 2) return;
        int ahead = residents.MinBy(agent => Array.IndexOf(loop, goals[agent]));
        int turns = Array.IndexOf(loop, entry) - Array.IndexOf(loop, moves.PositionOf(ahead));
        moves.Turn(loop, (turns + loop.Length) % loop.Length);
    }
}
