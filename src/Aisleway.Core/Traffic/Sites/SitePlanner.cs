using Aisleway.Common;
using Aisleway.Execution;
using Aisleway.Floors.Graphs;
using Aisleway.Model;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Timed;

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

    // When all are planned anew, one that stands in another's way may well have a path by the next round.
    private const int RoundsWithoutEscorts = 3;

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
    private bool _isPlanningAnew;

    public SitePlanner(SiteMap map, RunClock clock, int[] starts, double[] headings, double liftTime, long seed, bool drivesRobots)
        : base(map.Timed, clock, Array.ConvertAll(starts, start => Poses.Of(start)), reportsTurns: false, headings)
    {
        _lastProgress = Now;
        _routes = Array.ConvertAll(starts, _ => new TimedRoute());
        _random = new(seed, RandomStreams.Planner);
        _pathfinder = new(map, Schedule, Drives, stopSeconds: Math.Max(clock.Tick, liftTime));
        _improver = new(Schedule, Drives, _routes, _pathfinder, clock, new(seed, RandomStreams.FirstChainSearch))
        {
            WorkPerSecond = Math.Min(GroupReplanner.UsualWorkPerSecond, ReplanningPerRobot * (starts.Length - 1)),
            KeepsGivenStops = drivesRobots,
        };
    }

    /// <inheritdoc cref="VisitSchedule.Given"/>
    public event Action<Visit> Given
    {
        add => Schedule.Given += value;
        remove => Schedule.Given -= value;
    }

    public override int SolverCalls => _pathfinder.Searches;

    public override int StepsWithoutProgress => (int)(Now - _lastProgress);

    public override Rescues Rescues => new() { Deadlocks = _escorts };

    /// <summary>With a home, the path ends there. Legs that replace planned ones make all robots be planned anew.</summary>
    public override void SetLegs(int robot, ReadOnlySpan<Leg> legs, int home, int hold)
    {
        var route = _routes[robot];
        if (route.LegsPlanned > 0) PlanAnew();
        route.Home = home;
        route.Legs.Clear();
        route.Legs.AddRange(legs);
        route.Failures = 0;
        route.NextTry = Now;
    }

    public override void Hold(int robot, int steps) => Drives.Pause(robot, Now + steps * Clock.Tick);

    public override void SetRange(int robot, int[] stepsToCharger, int range, int kept) =>
        throw new NotSupportedException("Robots on a site are sent to charge between tasks, and have no range.");

    public override void NoteObstacles()
    {
        _pathfinder.NoteShutTracks();
        PlanAnew();
    }

    /// <summary>Keeps a robot that has no path ahead where it is, or lets it go again.</summary>
    public void SetHeld(int robot, bool isHeld) => _routes[robot].IsHeld = isHeld;

    /// <summary>Takes away all of every path that has not been given to its robot.</summary>
    public void PlanAnew()
    {
        foreach (var (robot, route) in _routes.Index())
        {
            Schedule.CutTail(robot);
            PathRun.Book(Schedule, robot, []);
            route.LegsPlanned = 0;
            route.Failures = 0;
            route.NextTry = Now;
        }
        _isPlanningAnew = true;
    }

    public bool HasPathToGoal(int robot) => _routes[robot].LegsPlanned > 0;

    public bool IsAtEndOfPath(int robot) => Schedule.PathOf(robot).Length == 1 && IsAtRest(robot);

    /// <summary>The vertex that a robot has reached last.</summary>
    public int VertexOf(int robot) => Schedule.PathOf(robot)[0].Vertex;

    /// <summary>The edges to a robot's next stop, or else to the end of its path.</summary>
    public IEnumerable<int> EdgesAhead(int robot) =>
        Schedule.PathOf(robot)[1..].ToArray().Take(RouteOf(robot).Count()).Select(visit => visit.Edge);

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
        _routes[robot].LegsPlanned = Math.Max(0, _routes[robot].LegsPlanned - 1);
        _routes[robot].NextTry = Now;
        if (CorrectForWork(robot, ends)) _improver.Suggest(robot);
    }

    protected override void Plan()
    {
        for (int robot = 0; robot < _routes.Length; robot++) CorrectForecast(robot);
        if (_isPlanningAnew) FindPathsWithoutEscorts();
        foreach (var (robot, route) in _routes.Index())
        {
            if (route.NextTry > Now || route.LegsPlanned > 0 || route.IsHeld) continue;
            if (route.LacksPath) FindPath(robot, route);
            else Park(robot, route);
        }
        _improver.Improve();
        if (!Array.Exists(_routes, route => route.LacksPath) || Array.Exists(_routes, route => route.LegsPlanned > 0))
            _lastProgress = Now;
    }

    private void FindPathsWithoutEscorts()
    {
        _isPlanningAnew = false;
        for (int round = 0; round < RoundsWithoutEscorts; round++)
        {
            foreach (var (robot, route) in _routes.Index().Where(robot => robot.Item is { LacksPath: true, IsHeld: false }))
                if (TryInPlaceOfTail(robot, () => _pathfinder.TryGoals(robot, route))) route.LegsPlanned = route.Legs.Count;
        }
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
