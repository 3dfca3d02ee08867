using Aisleway.Common;
using Aisleway.Model;
using Aisleway.Topology;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.RealTime;

namespace Aisleway.Traffic.Sites;

/// <summary>
/// Decides when robots on a site get which path. The search, the schedule, the drives and the replanning of groups are those of a
/// grid in real time. But a site has no slots to wait in, so a robot that is in the way at the end of its path is pushed on.
/// </summary>
internal sealed class SitePlanner : DrivenPlanner
{
    // In seconds. A robot that has found no path tries again after the first, and later each time, up to the second.
    private const double FirstRetry = 0.5, LatestRetry = 4, ParkingRetry = 3;

    private const int GreatestEffort = 4, StuckSecondsPerEffort = 30;

    // For each second of the run. Without a limit, a crowded fleet would spend most of its time on escorts that fail.
    private const double EscortWorkPerSecond = 30_000;

    // Search states a second for each other robot. Five times as many gained nothing on public sites with 4 and 10 robots.
    private const double ReplanningPerRobot = 20;

    private readonly TimedRoute[] _routes;
    private readonly SitePathfinder _pathfinder;
    private readonly GroupReplanner _improver;
    private readonly SeededRandom _random;
    private double _lastProgress, _nextEscort;
    private int _escorts;

    public SitePlanner(SiteMap map, RunClock clock, int[] starts, double liftTime, long seed)
        : base(map.Timed, clock, Array.ConvertAll(starts, start => Poses.Of(start)), reportsTurns: false)
    {
        _routes = Array.ConvertAll(starts, _ => new TimedRoute());
        _random = new(seed, RandomStreams.Planner);
        _pathfinder = new(map, Schedule, Drives, stopSeconds: Math.Max(clock.Tick, liftTime));
        _improver = new(Schedule, Drives, _routes, _pathfinder, clock, new(seed, RandomStreams.FirstChainSearch))
        {
            WorkPerSecond = Math.Min(GroupReplanner.UsualWorkPerSecond, ReplanningPerRobot * (starts.Length - 1)),
        };
    }

    public override int SolverCalls => _pathfinder.Searches;

    public override int StepsWithoutProgress => (int)(Now - _lastProgress);

    public override Rescues Rescues => new() { Deadlocks = _escorts };

    /// <summary>A robot takes new legs once it has begun its last stop, or if it has no path for its old ones.</summary>
    public override void SetLegs(int robot, ReadOnlySpan<Leg> legs, int home, int hold)
    {
        var route = _routes[robot];
        if (route.LegsPlanned > 0) throw new InvalidOperationException("The robot is on its way to a goal.");
        route.Legs.Clear();
        route.Legs.AddRange(legs);
        route.Failures = 0;
        route.NextTry = Now;
    }

    public override void Hold(int robot, int steps) => Drives.Pause(robot, Now + steps * Clock.Tick);

    public override void SetRange(int robot, int[] stepsToCharger, int range, int kept) =>
        throw new NotSupportedException("Robots on a site have no batteries.");

    public override void NoteObstacles() => throw new NotSupportedException("Nothing on a site can be closed during a run.");

    public override bool IsAtRest(int robot) => !Drives.IsMoving(robot);

    /// <summary>Whether a robot stands on its next goal, and waits to be told how long it has to work there.</summary>
    public bool IsAtGoal(int robot) => Schedule.PathOf(robot)[0].IsStop && IsAtRest(robot);

    /// <summary>The nearest vertex on which a robot could stop.</summary>
    public int NextVertexOf(int robot) => Schedule.LastGranted(robot).Vertex;

    public int LastVertexOf(int robot) => Schedule.PathOf(robot)[^1].Vertex;

    /// <summary>How many searches in a row have found a robot no path to its goals.</summary>
    public int FailuresOf(int robot) => _routes[robot].Failures;

    protected override void NoteWork(int robot, double ends)
    {
        _routes[robot].Legs.RemoveAt(0);
        _routes[robot].LegsPlanned--;
        _routes[robot].NextTry = Now;
        if (CorrectForWork(robot, ends)) _improver.Suggest(robot);
    }

    protected override void Plan()
    {
        for (int robot = 0; robot < _routes.Length; robot++) CorrectForecast(robot);
        foreach (var (robot, route) in _routes.Index())
        {
            if (route.NextTry > Now || route.LegsPlanned > 0) continue;
            if (route.LacksPath) FindPath(robot, route);
            else Park(robot, route);
        }
        _improver.Improve();
        if (!Array.Exists(_routes, route => route.LacksPath) || Array.Exists(_routes, route => route.LegsPlanned > 0))
            _lastProgress = Now;
    }

    private void FindPath(int robot, TimedRoute route)
    {
        bool mayEscort = Now >= _nextEscort;
        if (TryInPlaceOfTail(robot, () => _pathfinder.TryGoals(robot, route)) || (mayEscort && TryEscort(robot, route)))
        {
            route.LegsPlanned = route.Legs.Count;
            route.Failures = 0;
            return;
        }
        if (mayEscort) route.Failures++;
        // Robots take turns at random, or the first would use up all the work for escorts.
        route.NextTry = Now + Math.Min(LatestRetry, FirstRetry * (1 + route.Failures)) * (0.5 + _random.NextShare());
    }

    // An escort has the leader wait for everyone. Once the others' moves are booked, a search often finds it a better time.
    private bool TryEscort(int robot, TimedRoute route)
    {
        int effort = Math.Min(GreatestEffort, route.Failures + StepsWithoutProgress / StuckSecondsPerEffort);
        long before = _pathfinder.EscortWork;
        if (!_pathfinder.TryEscort(robot, _routes, effort, _random))
        {
            _nextEscort = Now + (_pathfinder.EscortWork - before) / EscortWorkPerSecond;
            return false;
        }
        _escorts++;
        TryInPlaceOfTail(robot, () => _pathfinder.TryGoals(robot, route));
        return true;
    }

    private void Park(int robot, TimedRoute route)
    {
        route.NextTry = Now + ParkingRetry;
        var path = Schedule.PathOf(robot);
        bool isSettled = path.Length == 1;
        // Cutting a path short would make a moving robot halt.
        if ((isSettled && Map.IsParking[path[0].Vertex]) || Drives.IsMoving(robot)) return;
        TryInPlaceOfTail(robot, () => _pathfinder.TryPark(robot, mayGoAnywhere: !isSettled));
    }

    private bool TryInPlaceOfTail(int robot, Func<bool> tryBook)
    {
        var tail = Schedule.CutTail(robot);
        if (tryBook()) return true;
        Schedule.Restore(tail);
        return false;
    }
}
