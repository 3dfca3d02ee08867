using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Steps;
using Aisleway.Traffic.Steps.Deadlocks;
using Aisleway.Traffic.Steps.Guidance;
using Aisleway.Traffic.Steps.Reservations;

namespace Aisleway.Traffic.Zones;

/// <summary>
/// Plans zone by zone. The scheme gives each robot a waypoint, each zone in which something has changed plans anew, and the
/// rules of the borders and roads decide who moves. A robot that all this leaves blocked gets an escort.
/// </summary>
internal sealed class ZonePlanner : ReservationPlanner
{
    // Long enough for the zones' own rules to clear whatever they can.
    private const int Patience = 24;

    private readonly IZoneScheme _scheme;
    private readonly ZoneMap _map;
    private readonly ZoneRobot[] _robots;
    private readonly ZoneReplanner _replanner;
    private readonly RightOfWay _rightOfWay;
    private int _turnedAway;

    public ZonePlanner(IZoneScheme scheme, int[] poses, PlanningEffort effort, ZoneSolver? solver)
        : base(
            scheme.Roads,
            poses,
            window: 1,
            new RouteHeuristics(scheme.Roads, poses.Length, effort with { Timer = null }, followsTraffic: false),
            EscortPolicyOf(scheme),
            effort.Seed)
    {
        _scheme = scheme;
        _map = scheme.Map;
        _robots = [.. poses.Select(Poses.CellOf).Select(cell => new ZoneRobot { Cell = cell, Target = cell })];
        _replanner = new ZoneReplanner(Roads, _robots, Reservations, solver, effort.Threads);
        _rightOfWay = new RightOfWay(_robots, Reservations, Roads.Grid.Count);
        foreach (var (index, robot) in _robots.Index()) _map[robot.Cell]?.Robots.Add(index);
    }

    public override int SolverCalls => _replanner.SolverCalls;

    public override Rescues Rescues => new()
    {
        Traps = _replanner.Traps,
        FullZones = _turnedAway,
        Deadlocks = Escorts.Granted,
        SolverLimits = _replanner.LimitsReached,
    };

    public override void SetLegs(int robot, ReadOnlySpan<Leg> legs, int home, int hold)
    {
        base.SetLegs(robot, legs, home, hold);
        var zoneRobot = _robots[robot];
        zoneRobot.Leg = legs.IsEmpty ? null : legs[0];
        zoneRobot.LegStart = Reservations.Now;
        zoneRobot.IsLoaded = legs.IsEmpty ? home >= 0 : legs[0].Loaded;
        zoneRobot.Priority = PriorityOf(legs, home);
    }

    public override void NoteShelfPlaced(int cell) => _replanner.MarkStale(_map[cell]);

    public override IEnumerable<int> RouteOf(int robot)
    {
        if (_robots[robot].Waypoint is not { Goal: var goal }) yield break;
        int cell = _robots[robot].Cell;
        foreach (int next in _map[cell]?.RoutesOf(_robots[robot]).Route(cell, goal) ?? []) yield return next;
        while (_map[cell] is null)
        {
            int next = _scheme.OneWay!.Next(cell, goal);
            if (next == cell) break;
            yield return next;
            cell = next;
        }
    }

    public override void PlanStep(Span<int> poses)
    {
        foreach (var zone in _map.Zones)
            if (zone.Robots.Count > 0) zone.SurveyShelves();
        UpdateWaypoints();
        Watch.Observe();
        ArrangeEscorts();

        for (int robot = 0; robot < _robots.Length; robot++) CheckZonePlan(robot);
        _replanner.Renew();
        for (int robot = 0; robot < _robots.Length; robot++) RequestMove(robot);
        _rightOfWay.Settle();
        foreach (var (first, second) in _rightOfWay.HeadOn) Yield(_robots[first], _robots[second]);

        for (int robot = 0; robot < _robots.Length; robot++) poses[robot] = Poses.Of(Move(robot));
        Reservations.Advance();
        Escorts.Scripts.ReleaseFinished(Changed);
    }

    private static EscortPolicy EscortPolicyOf(IZoneScheme scheme) => scheme.OneWay is null
        ? new(Patience)
        : new(Patience, NewRules: (reservations, routes) => new LaneEscortRules(scheme.Roads, scheme.Map, reservations, routes));

    private static ZonePriority PriorityOf(ReadOnlySpan<Leg> legs, int home) => legs switch
    {
        [] => ZonePriority.Idle,
        [{ Loaded: false }, ..] => ZonePriority.Fetching,
        [var first, ..] when first.Goal == home => ZonePriority.Returning,
        _ => ZonePriority.Delivering,
    };

    private void UpdateWaypoints()
    {
        foreach (int robot in Changed)
        {
            Heuristics.Prepare(Routes[robot], _robots[robot].Cell);
            _robots[robot].Waypoint = null;
            _robots[robot].Closest = (int.MaxValue, int.MaxValue);
        }
        Changed.Clear();
        foreach (var (index, robot) in _robots.Index())
        {
            if (robot.Waypoint is not { } waypoint || StepsLeft(robot, waypoint) >= Graph.Unreachable)
            {
                waypoint = _scheme.NextWaypoint(robot.Cell, robot.Leg);
                robot.Waypoint = waypoint;
                robot.Sidestep = null;
                _replanner.MarkStale(_map[robot.Cell]);
            }
            // The scheme's way may lead away from the goal for long, and that is no sign of trouble.
            var left = (waypoint.Stage, StepsLeft(robot, waypoint));
            if (left.CompareTo(robot.Closest) >= 0) continue;
            robot.Closest = left;
            if (robot.Leg is not null) Watch.NoteGain(index);
        }
    }

    private int StepsLeft(ZoneRobot robot, Waypoint waypoint) =>
        _map[robot.Cell]?.RoutesOf(robot).Steps(robot.Cell, waypoint.Goal) ?? _scheme.OneWay!.Cost(robot.Cell, waypoint.Goal);

    /// <summary>Has a robot's zone plan again if its plan no longer fits, and clears the cell beyond its gate.</summary>
    private void CheckZonePlan(int index)
    {
        var robot = _robots[index];
        bool isFrozen = Reservations.IsScripted[index] || Reservations.StopOf(index, Reservations.Now).Hold > 0;
        bool hasArrived = robot.Cell == robot.Sidestep || (robot.IsOnDetour && robot.Cell == robot.Target);
        bool hasRunOut = Reservations.Now - robot.PathStart >= robot.Path.Length - 1 && robot.Cell != robot.LocalGoal;
        if (isFrozen != robot.IsFrozen || (!isFrozen && (hasArrived || hasRunOut))) _replanner.MarkStale(_map[robot.Cell]);
        robot.IsFrozen = isFrozen;
        if (robot.Cell == robot.Sidestep) robot.Sidestep = null;

        if (GateAhead(robot) is not { } beyond || _map[beyond] is not { } zone) return;
        int there = Reservations.Occupant(beyond, Reservations.Now);
        if (there != ReservationTable.Nobody && _robots[there] is { Leg: null, Sidestep: null } idle)
            _replanner.StepAside(zone, idle);
    }

    private static int? GateAhead(ZoneRobot robot) =>
        robot is { IsFrozen: false, Sidestep: null, Waypoint: { } next } && robot.Cell == next.Goal ? next.Beyond : null;

    private void RequestMove(int index)
    {
        var robot = _robots[index];
        if (Reservations.IsScripted[index])
        {
            _rightOfWay.Request(index, null, Reservations.StopOf(index, Reservations.End).Cell);
            return;
        }
        int? crossing = CrossingOf(robot);
        if (crossing is { } cell && !MayEnter(index, cell)) crossing = null;
        int planned = robot.PlannedCell(Reservations.End);
        _rightOfWay.Request(index, crossing, MayEnter(index, planned) ? planned : robot.Cell);
    }

    /// <summary>The robot's next cell if that is over a border or along a road, where no zone plans for it.</summary>
    private int? CrossingOf(ZoneRobot robot)
    {
        if (GateAhead(robot) is { } beyond) return IsAdmitted(robot, beyond) ? beyond : null;
        return _map[robot.Cell] is null ? _scheme.OneWay!.Next(robot.Cell, robot.Waypoint!.Value.Goal) : null;
    }

    private bool MayEnter(int robot, int cell) => cell != _robots[robot].Cell && Reservations.ClosedUntil[cell] < Reservations.End
        && Routes[robot].TryStep(Reservations.StopOf(robot, Reservations.Now), Poses.Of(cell), out _);

    private bool IsAdmitted(ZoneRobot robot, int beyond)
    {
        int Excess(Zone zone) => zone.Robots.Count(other => _robots[other].Leg is not null) - zone.Capacity;
        // Two full zones would wait for each other, so a robot may always go to one that is no fuller than its own.
        bool isFull = robot.Leg is { } leg && leg.Goal != beyond && _map[beyond] is { } zone
            && Excess(zone) >= 0 && (_map[robot.Cell] is not { } own || Excess(zone) > Excess(own));
        if (isFull && !robot.IsTurnedAway) _turnedAway++;
        robot.IsTurnedAway = isFull;
        return !isFull;
    }

    /// <summary>Of two robots head-on at a border, one that is bringing its shelf back gives way. One on a road cannot.</summary>
    private void Yield(ZoneRobot first, ZoneRobot second)
    {
        (bool, bool, int) Readiness(ZoneRobot robot) =>
            (_map[robot.Cell] is not null, robot.Priority == ZonePriority.Returning, -(int)robot.Priority);
        var yielder = Readiness(first).CompareTo(Readiness(second)) >= 0 ? first : second;
        if (_map[yielder.Cell] is { } zone) _replanner.StepAside(zone, yielder);
    }

    private int Move(int index)
    {
        var robot = _robots[index];
        int cell = _rightOfWay.NextCell(index);
        var (from, to) = (_map[robot.Cell], _map[cell]);
        if (!Reservations.IsScripted[index])
        {
            Routes[index].TryStep(Reservations.StopOf(index, Reservations.Now), Poses.Of(cell), out var stop);
            Reservations.Append(index, Reservations.End, stop);
            if (cell != robot.PlannedCell(Reservations.End)) _replanner.MarkStale(from);
        }
        robot.Cell = cell;
        if (from == to) return cell;
        _replanner.MarkStale(from);
        from?.Robots.Remove(index);
        to?.Robots.Add(index);
        robot.Waypoint = null;
        robot.Path = [];
        return cell;
    }
}
