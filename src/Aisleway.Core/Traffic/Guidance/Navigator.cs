using Aisleway.Topology;

namespace Aisleway.Traffic.Guidance;

/// <summary>Provides each route with the distance fields for its legs, under the guidance in force.</summary>
internal sealed class Navigator
{
    private const byte AgainstLaneSurcharge = Route.StepCost / 2;

    // The terrain on which slots whose shelves are away count as floor. Its tables are filled anew in every step.
    private const int Shortcuts = 4, LargestFloorForShortcuts = 16_384;

    // Effort, in places visited: on the guidance before the first step, with and without time to prepare; and for each robot
    // in each step, on the guidance and on the tables that follow it.
    private const long FirstWork = 5_000_000, PreparedWork = 200_000_000;
    private const int FewestFirstRounds = 100, MostFirstRounds = 400, MostPreparedRounds = 3000;
    private const int GuidanceWork = 20, TableWork = 60, RoundsPerRevision = 32;

    private readonly TrafficMap _roads;
    private readonly DistanceFields _fields;
    private readonly FlowGuidance? _flow;
    private readonly DistanceField[] _borrowed = new DistanceField[Route.MostLegs];
    private readonly int _robots;
    private WeightedGrid _unloaded, _loaded;
    private byte[] _guidedCosts = [];
    private bool _seeksShortcuts;
    private long _credit;

    /// <summary>Fixed lanes cost nothing to keep, so a planner follows the traffic only if meetings are dear to it.</summary>
    public Navigator(TrafficMap roads, int robots, int threads, bool followsTraffic, bool seeksShortcuts = false)
    {
        _unloaded =
            WeightedGrid.Even(roads.Grid, moveCost: Route.StepCost) with { TurnCost = roads.IsTurning ? Route.StepCost : default };
        (_roads, _loaded, _robots) = (roads, _unloaded with { Barriers = roads.ShelfHomes }, robots);
        _fields =
            new([_unloaded, _loaded, _unloaded, _loaded, _loaded with { Barriers = roads.ShelfStands }], Route.StepCost, threads);
        // Behind a slot there could be a pocket of floor, in which a robot would be shut once the shelf is back.
        _seeksShortcuts = seeksShortcuts && roads.Grid.Count <= LargestFloorForShortcuts && roads.Grid.IsTwoWay
            && Regions.Label(roads.Grid.ToGraph(), roads.ShelfHomes).Where((region, cell) => region != Regions.None && roads.Grid.IsOpen(cell))
                .Distinct().Count() == 1;
        _flow = followsTraffic ? new(roads, _unloaded, robots) : null;
        if (_flow is null) Guide(LaneGuidance.MoveCosts(roads, Route.StepCost, AgainstLaneSurcharge));
        else Settle(_flow, Math.Clamp(FirstWork / _flow.RoundSize, FewestFirstRounds, MostFirstRounds));
    }

    /// <summary>Settles the guidance further, and makes the tables for unloaded robots wherever their goals will be.</summary>
    public void Prepare()
    {
        if (_flow is not null) Settle(_flow, Math.Min(PreparedWork / _flow.RoundSize, MostPreparedRounds));
        _fields.Cover(TerrainOf(direct: false, loaded: false));
    }

    /// <summary>Lets the guidance follow the traffic for one step. Legs under way keep the costs that they began with.</summary>
    public void Adapt()
    {
        if (_flow is null) return;
        _fields.AllowRenewals((long)TableWork * _robots);
        for (_credit += (long)GuidanceWork * _robots; _credit >= _flow.RoundSize + 4096; _credit -= _flow.RoundSize + 4096)
        {
            _flow.RunRound();
            if (_flow.Rounds % RoundsPerRevision == 0) Guide(_flow.CopyCosts());
        }
    }

    /// <summary>Has all fields that are lent from now on lead round the cells that are shut.</summary>
    public void AvoidObstacles()
    {
        _unloaded = _unloaded with { Barriers = [.. _roads.Shut] };
        _loaded = _loaded with { Barriers = [.. _roads.Shut.Zip(_roads.ShelfHomes, (isShut, isHome) => isShut || isHome)] };
        _seeksShortcuts = false;
        _fields.Revise(TerrainOf(direct: true, loaded: false), _unloaded);
        _fields.Revise(TerrainOf(direct: true, loaded: true), _loaded);
        Guide(_guidedCosts);
    }

    /// <summary>Gives a route new fields if its way is shut, and says whether it did.</summary>
    public bool Reroute(Route route, int cell)
    {
        _fields.FillTables();
        if (route.IsIdle || IsClear(route, cell)) return false;
        SetLegs(route, cell, [.. Enumerable.Range(0, route.LegCount).Select(route.LegAt)]);
        return true;
    }

    /// <summary>Gives a route new legs. Their fields are ready after <see cref="Prepare(Route, int)"/>.</summary>
    public void SetLegs(Route route, int start, ReadOnlySpan<Leg> legs)
    {
        bool direct = route.IsUrgent && _fields.HasRoomForExact;
        if (!legs.IsEmpty) _flow?.NoteTrip(start, legs[0]);
        // Borrows before it returns, so that a field which the old and new legs share is not made twice.
        for (int leg = 0; leg < legs.Length; leg++)
        {
            int terrain = direct && legs[leg].Loaded && _seeksShortcuts ? Shortcuts : TerrainOf(direct, legs[leg].Loaded);
            _borrowed[leg] = _fields.Borrow(terrain, legs[leg].Goal, exact: direct);
        }
        for (int leg = 0; leg < route.LegCount; leg++) _fields.Return(route.FieldOf(leg));
        route.SetLegs(start, legs, _borrowed);
    }

    /// <summary>Marks a route's fields that count on empty slots as out of date, and says whether it has any.</summary>
    public bool RenewShortcuts(Route route)
    {
        bool hasAny = false;
        for (int leg = 0; _seeksShortcuts && leg < route.LegCount; leg++)
        {
            if (route.FieldOf(leg).Table!.Kind != Shortcuts) continue;
            _fields.Refill(route.FieldOf(leg));
            hasAny = true;
        }
        return hasAny;
    }

    /// <summary>Makes a route's fields fit to read, for a robot that stands on <paramref name="cell"/>.</summary>
    public void Prepare(Route route, int cell)
    {
        _fields.FillTables();
        for (int index = 0; index < route.LegCount; cell = route.GoalOf(index++))
        {
            if (route.RemainingFrom(cell, index) < Graph.Unreachable) continue;
            // The hub lies on a side of the goal that this robot cannot get to.
            var shared = route.FieldOf(index);
            route.FieldOf(index) = _fields.Borrow(shared.Table!.Kind, route.GoalOf(index), exact: true);
            _fields.Return(shared);
            _fields.FillTables();
        }
    }

    // The later legs get new fields anyway, when they begin.
    private bool IsClear(Route route, int cell)
    {
        if (route.FieldOf(0).Table!.Kind == Shortcuts || route.RemainingFrom(cell) >= Graph.Unreachable) return false;
        while (route.RemainingFrom(cell) > 0)
            if (_roads.Shut[cell = route.Downhill(cell)]) return false;
        return true;
    }

    private static int TerrainOf(bool direct, bool loaded) => (direct ? 2 : 0) + (loaded ? 1 : 0);

    private void Settle(FlowGuidance flow, long rounds)
    {
        while (flow.Rounds < rounds) flow.RunRound();
        Guide(flow.CopyCosts());
    }

    private void Guide(byte[] costs)
    {
        _guidedCosts = costs;
        _fields.Revise(TerrainOf(direct: false, loaded: false), _unloaded with { MoveCosts = costs });
        _fields.Revise(TerrainOf(direct: false, loaded: true), _loaded with { MoveCosts = costs });
    }
}
