using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Steps.Deadlocks;
using Aisleway.Traffic.Steps.Reservations;

namespace Aisleway.Traffic.Zones;

/// <summary>
/// Keeps escorts to the promise of the lanes: a working robot enters no zone but that of its goal. The one exception is an escort
/// whose leader has no such way, because the road is shut.
/// </summary>
internal sealed class LaneEscortRules(TrafficMap roads, ZoneMap map, ReservationTable reservations, Route[] routes)
    : StepEscortRules(roads.Grid, reservations, routes)
{
    private readonly Dijkstra _dijkstra = new();
    private readonly WeightedGrid _open = WeightedGrid.Uniform(roads.Grid, moveCost: Route.StepCost);

    // The present leader's floor, and its cost from each cell.
    private readonly int[] _remaining = new int[roads.Grid.Count];
    private WeightedGrid? _floor;

    // The least cost so far was measured with short cuts through the zones, so an escort counts from where its leader stands.
    public override int Prepare(int leader, int closest)
    {
        var leg = Routes[leader].LegAt(0);
        bool[] barriers = [.. roads.Shut.Select((isShut, cell) => isShut || (leg.Loaded && roads.ShelfHomes[cell]))];
        var floor = _open with { Grid = roads.Grid.Where((from, _, to) => HasBusiness(leader, from, to)), Barriers = barriers };
        _dijkstra.Fill(floor, [leg.Goal], _remaining);
        int remaining = _remaining[CellOf(leader)];
        _floor = remaining < Graph.Unreachable ? floor : null;
        return _floor is null ? closest : remaining;
    }

    public override bool MayMove(int robot, int from, int side) =>
        base.MayMove(robot, from, side) && (_floor is null || HasBusiness(robot, from, roads.Grid.Neighbour(from, side)));

    public override int Remaining(int leader, int cell) => _floor is null ? base.Remaining(leader, cell) : _remaining[cell];

    protected override int NextCell(int leader, int cell) => _floor?.Downhill(_remaining, cell) ?? base.NextCell(leader, cell);

    // An idle robot has to park somewhere.
    private bool HasBusiness(int robot, int from, int to) =>
        map[to] is not { } zone || zone == map[from] || Routes[robot].IsIdle || zone == map[Routes[robot].GoalOf(0)];
}
