using Aisleway.Common;
using Aisleway.Model;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Traffic.Timed;

/// <summary>
/// The default planner in real time. Robots get their paths one after another, each round those already booked. A loaded
/// robot's path runs through its station and back to its slot, so nobody enters a dead end without a way out, and nobody
/// stays for good in an aisle. A robot that finds no path retreats to a slot, and in the end gets an escort.
/// </summary>
internal sealed class TimedPlanner : DrivenPlanner
{
    // In seconds. A robot that has found no path tries again after the first, and later each time, up to the second.
    private const double FirstRetry = 0.5, LatestRetry = 4, ParkingRetry = 10;

    // What is in the way is often about to leave, so the first failures bring no escort.
    private const int FailuresBeforeEscort = 2, GreatestEffort = 7;

    private readonly TimedRoute[] _routes;
    private readonly TimedPathfinder _pathfinder;
    private readonly TimedEscorts _escorts;
    private readonly GroupReplanner _improver;
    private readonly StationAdmission _admission;
    private readonly IndexSet _mustReplan;
    private double _lastProgress;

    public TimedPlanner(TimedMap map, RunClock clock, int[] poses, bool reportsTurns, long seed)
        : base(map, clock, poses, reportsTurns)
    {
        _routes = Array.ConvertAll(poses, _ => new TimedRoute());
        _pathfinder = new(map, clock, Schedule, Drives, reportsTurns);
        _escorts = new(map, Schedule, Drives, _routes, new(seed, RandomStreams.Planner));
        _improver = new(Schedule, Drives, _routes, _pathfinder, clock, new(seed, RandomStreams.FirstChainSearch));
        _admission = new(Schedule);
        _mustReplan = new(poses.Length);
        _lastProgress = Now;
    }

    public override int SolverCalls => _pathfinder.Searches;

    public override int StepsWithoutProgress => (int)(Now - _lastProgress);

    public override Rescues Rescues => new() { Deadlocks = _escorts.Granted };

    public override void SetLegs(int robot, ReadOnlySpan<Leg> legs, int home, int hold)
    {
        var route = _routes[robot];
        bool isHeld = legs.IsEmpty && hold > 0;
        // After a restart, a pick is under way that these drives did not see begin.
        if (!legs.IsEmpty && hold > 0 && Drives.WorkEndOf(robot) < Now) Drives.Work(robot, Now + hold * Clock.Tick);
        if (isHeld != route.IsHeld || !legs.SequenceEqual([.. route.Legs])) _mustReplan.Add(robot);
        route.Home = home;
        route.IsHeld = isHeld;
        route.Legs.Clear();
        route.Legs.AddRange(legs);
    }

    public override void Hold(int robot, int steps) => Drives.Pause(robot, Now + steps * Clock.Tick);

    public override void SetRange(int robot, int[] stepsToCharger, int range, int kept) =>
        _routes[robot].Range = (stepsToCharger, range + 1, kept);

    public override bool IsAtRest(int robot) => !Drives.IsMoving(robot);

    public override void NoteObstacles()
    {
        for (int robot = 0; robot < _routes.Length; robot++)
        {
            foreach (var visit in Schedule.PathOf(robot)[(Schedule.Granted[robot] + 1)..])
                if (Map.Shut[visit.Vertex]) _mustReplan.Add(robot);
        }
    }

    protected override void NoteWork(int robot, double ends)
    {
        var (route, here) = (_routes[robot], Schedule.PathOf(robot)[0]);
        if (route.Legs is [var leg, ..] && leg.Goal == here.Vertex) route.Legs.RemoveAt(0);
        route.LegsPlanned = Math.Max(0, route.LegsPlanned - 1);
        route.NextTry = Now;
        if (CorrectForWork(robot, ends)) _improver.Suggest(robot);
    }

    protected override void Plan()
    {
        for (int robot = 0; robot < _routes.Length; robot++) CorrectForecast(robot);
        ReplanChanged();
        bool isAnyStuck = false, isAnyBusy = false;
        for (int robot = 0; robot < _routes.Length; robot++)
        {
            var route = _routes[robot];
            if (route.NextTry <= Now && !route.IsHeld) Reconsider(robot, route);
            isAnyStuck |= route.LacksPath;
            isAnyBusy |= route.LegsPlanned > 0 || Drives.WorkEndOf(robot) > Now;
        }
        _improver.Improve();
        if (isAnyBusy || !isAnyStuck) _lastProgress = Now;
    }

    /// <summary>Replaces the paths that can no longer stand. A robot that has to stop where it is may end more of them.</summary>
    private void ReplanChanged()
    {
        while (_mustReplan.Count > 0)
        {
            int robot = _mustReplan.Members[0];
            var route = _routes[robot];
            ClearGoals(robot, route);
            Schedule.CutTail(robot);
            route.LegsPlanned = 0;
            route.Failures = 0;
            route.NextTry = Now + FirstRetry;
            bool hasPath = !route.IsHeld && (TryGoals(robot, route) || TryStandBy(robot, route) || TryPark(robot, route));
            if (!hasPath) StopWhereItIs(robot);
            _mustReplan.Remove(robot);
        }
    }

    private void StopWhereItIs(int robot)
    {
        _pathfinder.Book(robot, [], endsInStop: false);
        int vertex = Schedule.LastGranted(robot).Vertex;
        while (Schedule.VisitsTo(vertex) is [_, .., var later])
        {
            var tail = Schedule.CutTail(later.Robot);
            // Until its turn comes, it keeps its last vertex for as long as it was to have it.
            Schedule.LastGranted(later.Robot).Release = tail.Last.Release;
            _mustReplan.Add(later.Robot);
        }
    }

    /// <summary>Looks for a path where a robot lacks one, or could have a better. It keeps the old one otherwise.</summary>
    private void Reconsider(int robot, TimedRoute route)
    {
        bool isFree = route.Legs.Count == 0 && Drives.WorkEndOf(robot) < Now - Clock.Tick;
        if (route.LacksPath) Retry(robot, route);
        else if (isFree && Schedule.PathOf(robot) is [var only] && !IsParked(route, only.Vertex)) Park(robot, route);
    }

    private bool IsParked(TimedRoute route, int vertex) => route.IsLoaded ? vertex == route.Home : _pathfinder.IsParking(vertex);

    private void Retry(int robot, TimedRoute route)
    {
        if (IsKeptWaiting(robot, route)) return;
        ClearGoals(robot, route);
        var tail = Schedule.CutTail(robot);
        if (TryGoals(robot, route)) return;
        Schedule.Restore(tail);
        if (IsKeptWaiting(robot, route)) return;
        route.Failures++;
        route.NextTry = Now + Math.Min(LatestRetry, FirstRetry * route.Failures);
        if (route.Failures < FailuresBeforeEscort) return;

        int effort = Math.Min(route.Failures - FailuresBeforeEscort, Math.Min(GreatestEffort, 2 + StepsWithoutProgress / 4));
        bool IsAffordable(int moved, IEnumerable<int> edges) => _pathfinder.IsAffordable(moved, _routes[moved], edges, kept: 0);
        if (!_escorts.TryEscort(robot, effort, IsAffordable)) return;
        route.LegsPlanned = 1;
        route.Failures = 0;
        _improver.Suggest(robot);
    }

    private bool MayWaitInSlot(int robot, TimedRoute route) => route is { IsLoaded: true, Legs.Count: > 1 }
        && Schedule.PathOf(robot)[^1].Vertex == route.Home && _admission.Booked(route.Legs[0].Goal) > 0;

    private bool IsKeptWaiting(int robot, TimedRoute route) => MayWaitInSlot(robot, route) && _admission.IsFull(route.Legs[0].Goal);

    private void Park(int robot, TimedRoute route, Func<int, bool>? mayPark = null)
    {
        var tail = Schedule.CutTail(robot);
        if (!TryPark(robot, route, mayPark)) Schedule.Restore(tail);
        route.NextTry = Now + ParkingRetry;
    }

    /// <summary>Sends idle robots away from a robot's goals.</summary>
    private void ClearGoals(int robot, TimedRoute route)
    {
        foreach (var leg in route.Legs)
        {
            if (Schedule.RestingOn(leg.Goal) is not { } other || other == robot || _mustReplan.Contains(other)) continue;
            if (_routes[other] is { Legs: [], IsLoaded: false, IsHeld: false } idle)
                Park(other, idle, vertex => vertex != leg.Goal && _pathfinder.IsParking(vertex));
        }
    }

    private bool TryGoals(int robot, TimedRoute route)
    {
        if (route.Legs.Count == 0) return false;
        bool mayWait = MayWaitInSlot(robot, route);
        var runs = _pathfinder.ToGoals(robot, route, mayWait ? SearchEffort.Usual : SearchEffort.Full);
        if (mayWait) _admission.Learn(route.Legs[0].Goal, isCrowded: _pathfinder.GaveUp);
        if (runs is null) return false;
        _pathfinder.Book(robot, runs, endsInStop: true);
        route.LegsPlanned = TimedPathfinder.LegsInOnePath(route);
        route.Failures = 0;
        return true;
    }

    // No path can end on a charger until its robot has one that leaves, so the next robot comes as near as it can.
    private bool TryStandBy(int robot, TimedRoute route)
    {
        if (route is not { IsLoaded: false, Legs: [var leg] } || !Map.NoParking[leg.Goal]) return false;
        if (_pathfinder.ToStandby(robot, route) is not { } runs) return false;
        _pathfinder.Book(robot, runs, endsInStop: false);
        return true;
    }

    // Where no shelf is free to stand under, the stations and chargers must still be left.
    private bool TryPark(int robot, TimedRoute route, Func<int, bool>? mayPark = null)
    {
        var runs = _pathfinder.ToParking(robot, route, mayPark);
        if (runs is null && !route.IsLoaded && Map.NoParking[Schedule.LastGranted(robot).Vertex])
            runs = _pathfinder.ToParking(robot, route, vertex => !Map.NoParking[vertex]);
        if (runs is not null) _pathfinder.Book(robot, runs, endsInStop: false);
        return runs is not null;
    }
}
