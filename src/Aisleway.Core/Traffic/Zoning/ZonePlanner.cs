using Aisleway.Topology;
using Aisleway.Traffic.Guidance;
using Aisleway.Traffic.Progress;

namespace Aisleway.Traffic.Zoning;

/// <summary>
/// Plans zone by zone. The scheme gives each robot an aim, each zone in which something has changed plans anew, and the
/// rules of the borders and roads decide who moves. A robot that all this leaves blocked gets an escort.
/// </summary>
internal sealed class ZonePlanner : ReservationPlanner
{
    // Long enough for the zones' own rules to clear whatever they can.
    private const int Patience = 24;

    private readonly IScheme _scheme;
    private readonly ZoneMap _map;
    private readonly Traveller[] _robots;
    private readonly ZonePlans _plans;
    private readonly RightOfWay _rightOfWay;
    private int _turnedAway;

    public ZonePlanner(IScheme scheme, int[] poses, PlanningEffort effort, ZoneSolver? solver)
        : base(
            scheme.Roads, poses, window: 1, new(scheme.Roads, poses.Length, effort.Threads, followsTraffic: false),
            new(effort.Seed, stream: 3), Patience)
    {
        (_scheme, _map) = (scheme, scheme.Map);
        _robots = [.. poses.Select(Poses.CellOf).Select(cell => new Traveller { Cell = cell, Pull = cell })];
        _plans = new(Roads, _robots, Reservations, solver, effort.Threads);
        _rightOfWay = new(_robots, Roads.Grid.Count);
        foreach (var (index, robot) in _robots.Index()) _map[robot.Cell]?.Robots.Add(index);
    }

    public override int SolverCalls => _plans.SolverCalls;

    public override Rescues Rescues =>
        new() { Traps = _plans.Traps, FullZones = _turnedAway, Deadlocks = Escorts.Granted, SolverLimits = _plans.LimitsReached };

    public override void SetLegs(int robot, ReadOnlySpan<Leg> legs, int home, int hold)
    {
        base.SetLegs(robot, legs, home, hold);
        var traveller = _robots[robot];
        (traveller.Leg, traveller.LegStart) = (legs.IsEmpty ? null : legs[0], Reservations.Now);
        traveller.IsLoaded = legs.IsEmpty ? home >= 0 : legs[0].Loaded;
        traveller.Priority = legs.IsEmpty ? 0 : !legs[0].Loaded ? 1 : legs[0].Goal == home ? 2 : 3;
    }

    public override void NoteShelfPlaced(int cell) => _plans.MarkStale(_map[cell]);

    public override IEnumerable<int> RouteOf(int robot)
    {
        var (cell, aim) = (_robots[robot].Cell, _robots[robot].Aim);
        if (aim is null) yield break;
        foreach (int next in _map[cell]?.Route(cell, aim.Value.Goal, _robots[robot].IsLoaded) ?? []) yield return next;
        while (_map[cell] is null && _scheme.OneWay!.Next(cell, aim.Value.Goal) is var next && next != cell)
            yield return cell = next;
    }

    public override void PlanStep(Span<int> poses)
    {
        Steer();
        Watch.Observe();
        ArrangeEscorts();

        for (int robot = 0; robot < _robots.Length; robot++) Review(robot);
        _plans.Renew();
        for (int robot = 0; robot < _robots.Length; robot++) Wish(robot);
        _rightOfWay.Settle(Reservations);
        foreach (var (first, second) in _rightOfWay.HeadOn) Yield(_robots[first], _robots[second]);

        for (int robot = 0; robot < _robots.Length; robot++) poses[robot] = Poses.Of(Move(robot));
        Reservations.Advance();
        Escorts.ReleaseFinished(Changed);
    }

    private void Steer()
    {
        foreach (int robot in Changed)
        {
            Navigator.Prepare(Routes[robot], _robots[robot].Cell);
            (_robots[robot].Aim, _robots[robot].Closest) = (null, long.MaxValue);
        }
        Changed.Clear();
        foreach (var (index, robot) in _robots.Index())
        {
            if (robot.Aim is not { } aim || StepsLeft(robot, aim) >= Graph.Unreachable)
            {
                (robot.Aim, robot.Aside) = (aim = _scheme.Steer(robot.Cell, robot.Leg), null);
                _plans.MarkStale(_map[robot.Cell]);
            }
            // The scheme's way may lead away from the goal for long, and that is no sign of trouble.
            long left = (long)aim.Stage << 32 | (uint)StepsLeft(robot, aim);
            if (left < robot.Closest && robot.Leg is not null) Watch.NoteGain(index);
            robot.Closest = Math.Min(robot.Closest, left);
        }
    }

    private int StepsLeft(Traveller robot, Aim aim) =>
        _map[robot.Cell]?.Steps(robot.Cell, aim.Goal, robot.IsLoaded) ?? _scheme.OneWay!.Cost(robot.Cell, aim.Goal);

    /// <summary>Has a robot's zone plan again if its plan no longer fits, and clears the cell beyond its gate.</summary>
    private void Review(int index)
    {
        var robot = _robots[index];
        bool isFrozen = Reservations.IsScripted[index] || Reservations.StopOf(index, Reservations.Now).Hold > 0;
        bool hasArrived = robot.Cell == robot.Aside || (robot.IsOnDetour && robot.Cell == robot.Pull);
        bool hasRunOut = Reservations.Now - robot.PathStart >= robot.Path.Length - 1
            && robot.Cell != (robot.Aside ?? (robot.Leg is null ? robot.Cell : robot.Aim!.Value.Goal));
        if (isFrozen != robot.IsFrozen || (!isFrozen && (hasArrived || hasRunOut))) _plans.MarkStale(_map[robot.Cell]);
        robot.IsFrozen = isFrozen;
        if (robot.Cell == robot.Aside) robot.Aside = null;

        if (GateAhead(robot) is not { } beyond || _map[beyond] is not { } zone) return;
        int there = Reservations.Occupant(beyond, Reservations.Now);
        if (there != ReservationTable.Nobody && _robots[there] is { Leg: null, Aside: null } idle) _plans.StepAside(zone, idle);
    }

    private static int? GateAhead(Traveller robot) =>
        robot is { IsFrozen: false, Aside: null, Aim: { } aim } && robot.Cell == aim.Goal ? aim.Beyond : null;

    private void Wish(int index)
    {
        var robot = _robots[index];
        if (Reservations.IsScripted[index])
        {
            _rightOfWay.Wish(index, null, Reservations.StopOf(index, Reservations.End).Cell);
            return;
        }
        int? crossing = GateAhead(robot) is { } beyond ? (IsAdmitted(robot, beyond) ? beyond : null)
            : _map[robot.Cell] is null ? _scheme.OneWay!.Next(robot.Cell, robot.Aim!.Value.Goal)
            : null;
        int planned = robot.PlannedCell(Reservations.End);
        _rightOfWay.Wish(index, crossing is { } cell && MayEnter(index, cell) ? cell : null, MayEnter(index, planned)
            ? planned
            : robot.Cell);
    }

    private bool MayEnter(int robot, int cell) => cell != _robots[robot].Cell && Reservations.ClosedUntil[cell] < Reservations.End
        && Routes[robot].TryStep(Reservations.StopOf(robot, Reservations.Now), Poses.Of(cell), out _);

    private bool IsAdmitted(Traveller robot, int beyond)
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
    private void Yield(Traveller first, Traveller second)
    {
        (bool, bool, int) Readiness(Traveller robot) => (_map[robot.Cell] is not null, robot.Priority == 2, -robot.Priority);
        var yielder = Readiness(first).CompareTo(Readiness(second)) >= 0 ? first : second;
        if (_map[yielder.Cell] is { } zone) _plans.StepAside(zone, yielder);
    }

    private int Move(int index)
    {
        var (robot, cell) = (_robots[index], _rightOfWay.NextCell(index));
        var (from, to) = (_map[robot.Cell], _map[cell]);
        if (!Reservations.IsScripted[index])
        {
            Routes[index].TryStep(Reservations.StopOf(index, Reservations.Now), Poses.Of(cell), out var stop);
            Reservations.Append(index, Reservations.End, stop);
            if (cell != robot.PlannedCell(Reservations.End)) _plans.MarkStale(from);
        }
        if (from == to) return robot.Cell = cell;
        from?.Robots.Remove(index);
        to?.Robots.Add(index);
        (robot.Aim, robot.Path) = (null, []);
        return robot.Cell = cell;
    }
}
