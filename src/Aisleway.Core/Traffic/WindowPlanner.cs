using Aisleway.Graphs;

namespace Aisleway.Traffic;

/// <summary>
/// The default planner. It keeps a collision-free timetable of every robot's next steps. Each step it mends what events
/// have broken, escorts robots that are blocked, extends the timetable by PIBT and improves it by local search.
/// </summary>
internal sealed class WindowPlanner : ITrafficPlanner
{
    private const int Patience = 12;
    private const float DensestForEscorts = 0.35f;
    private const int MostRobotsForEscorts = 4000;

    // A robot's losses count for more the longer it has been stalled, and the more urgent it is.
    private const int PlainWeight = 16, WeightPerStalledStep = 2, LongestCountedStall = 64, UrgentWeightFactor = 16;

    private readonly Route[] _routes;
    private readonly Timetable _timetable;
    private readonly Navigator _navigator;
    private readonly ProgressWatch _watch;
    private readonly Escorts _escorts;
    private readonly Pibt _pibt;
    private readonly IImprover _improver;
    private readonly StepTimer? _timer;
    private readonly List<int> _toRecheck = [];

    public WindowPlanner(Roads roads, int[] poses, PlanningEffort effort)
    {
        var random = new SeededRandom(effort.Seed, stream: 3);
        _routes = [.. poses.Select(_ => new Route(roads))];
        float density = roads.DensityOf(poses.Length);
        _timetable = new(roads.Grid.Count, poses, WindowFor(roads.IsTurning, density));
        _navigator =
            new(roads, poses.Length, effort.Threads, followsTraffic: roads.IsTurning, seeksShortcuts: effort.Timer is not null);
        _watch = new(_timetable, _routes, roads.Grid.Count);
        _escorts = new(roads.Grid, _timetable, _routes, _watch, random, roads.IsTurning ? 2 * Patience : Patience)
        {
            WaitsForStandstill = roads.IsTurning && (density > DensestForEscorts || poses.Length > MostRobotsForEscorts),
        };
        _pibt = new(_timetable, _routes, _watch, random);
        _timer = effort.Timer;
        _improver = _timer is null
            ? new BandImprover(roads.Grid, _timetable, _routes, effort)
            : new AnytimeImprover(_timetable, _routes, effort);
    }

    public int SolverCalls { get; private set; }

    public int StepsWithoutProgress => _watch.StepsWithoutProgress;

    public Rescues Rescues => new() { Deadlocks = _escorts.Granted };

    /// <summary>Does ahead of time what the first steps would otherwise have to.</summary>
    public void Prepare() => _navigator.Prepare();

    public void SetLegs(int robot, ReadOnlySpan<Leg> legs, int home, int hold)
    {
        ref var here = ref _timetable.StopOf(robot, _timetable.Now);
        _navigator.SetLegs(_routes[robot], here.Cell, legs);
        _routes[robot].Home = home;
        here = new(here.Pose, (ushort)hold, 0, 0);
        _watch.StartLeg(robot);
        _escorts.StartLeg(robot);
        _toRecheck.Add(robot);
    }

    public void SetUrgency(int robot, float urgency) => _routes[robot].Urgency = urgency;

    public void NoteShelfPlaced(int cell)
    {
        for (int time = _timetable.Now + 1; time <= _timetable.End; time++)
            if (_timetable.Occupant(cell, time) is var robot and not Timetable.Nobody) _toRecheck.Add(robot);
    }

    public bool IsCommitted(int robot) => _timetable.IsScripted[robot];

    public int StepsStalled(int robot) => _watch.StepsStalled(robot);

    public IEnumerable<int> RouteOf(int robot)
    {
        var (route, stop) = (_routes[robot], _timetable.StopOf(robot, _timetable.Now));
        if (route.IsIdle) yield break;
        _navigator.Prepare(route, stop.Cell);
        int until = _toRecheck.Contains(robot) ? 0 : _timetable.PlannedUntil[robot];
        for (int time = _timetable.Now + 1; time <= until && stop.Cell != route.GoalOf(0); time++)
            yield return (stop = _timetable.StopOf(robot, time)).Cell;
        for (int cell = stop.Cell; route.RemainingFrom(cell) is > 0 and < Terrain.Unreachable;)
            yield return cell = route.Downhill(cell);
    }

    public void PlanStep(Span<int> poses)
    {
        SolverCalls++;
        Mend();
        _navigator.Adapt();
        _watch.Observe();
        Weigh();
        _escorts.Arrange();

        _timetable.Lengthen();
        _escorts.BookScripts();
        _pibt.FillGaps();
        _improver.Improve();
        _timer?.EndPlanning();

        _timetable.Advance();
        for (int robot = 0; robot < poses.Length; robot++) poses[robot] = _timetable.StopOf(robot, _timetable.Now).Pose;
        _escorts.ReleaseFinished(_toRecheck);
    }

    // In a dense crowd of turning robots a long path is too hard to change, and nothing is foreseeable that far anyway.
    private static int WindowFor(bool isTurning, float density) => !isTurning ? 12 : density < 0.55 ? 10 : density < 0.8 ? 8 : 6;

    private void Mend()
    {
        for (int robot = 0; _timer is not null && robot < _routes.Length; robot++)
            if (_navigator.RenewShortcuts(_routes[robot])) _toRecheck.Add(robot);
        foreach (int robot in _toRecheck)
        {
            _navigator.Prepare(_routes[robot], _timetable.StopOf(robot, _timetable.Now).Cell);
            if (!_timetable.IsScripted[robot]) Recheck(robot);
        }
        _toRecheck.Clear();
    }

    /// <summary>Works out a robot's stops again under its present legs, and drops them from the first now forbidden.</summary>
    private void Recheck(int robot)
    {
        for (int time = _timetable.Now + 1; time <= _timetable.PlannedUntil[robot]; time++)
        {
            ref var stop = ref _timetable.StopOf(robot, time);
            if (_routes[robot].TryStep(_timetable.StopOf(robot, time - 1), stop.Pose, out var rechecked)) stop = rechecked;
            else _timetable.CutShort(robot, time);
        }
    }

    private void Weigh()
    {
        for (int robot = 0; robot < _routes.Length; robot++)
        {
            var route = _routes[robot];
            int stalled = route.IsIdle ? 0 : Math.Min(_watch.StepsStalled(robot), LongestCountedStall);
            route.Weight = (int)((PlainWeight + WeightPerStalledStep * stalled) * (1 + UrgentWeightFactor * route.Urgency));
        }
    }
}
