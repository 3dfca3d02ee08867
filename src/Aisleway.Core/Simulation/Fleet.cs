using Aisleway.Dispatch;
using Aisleway.Model;
using Aisleway.Simulation;
using Aisleway.Topology;
using Aisleway.Traffic;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Deadlocks;
using Aisleway.Traffic.Zones;

namespace Aisleway;

/// <summary>
/// Robots at work on a layout. Add tasks, then call <see cref="Step"/> in a loop or <see cref="Run"/>. Tasks may be added
/// and cancelled between steps. A fleet is for one thread at a time.
/// </summary>
public sealed partial class Fleet
{
    // No lift, pick or drop for this long means that robots are going round in circles, however busy they look.
    private const int LongestLull = 3 * Limits.PickTime;

    private readonly Layout _slots;
    private readonly TrafficMap _roads;
    private readonly Desk _desk;
    private readonly TaskSurvey _survey;
    private readonly TaskBook _tasks;
    private readonly Outlook _outlook;
    private readonly IDispatcher _dispatcher;
    private readonly ChargingRota? _rota;
    private readonly ITrafficPlanner _planner;
    private readonly Workflow _workflow;
    private readonly Tally _tally;
    private readonly RealTime? _realTime;
    private readonly StepTimer? _timer;
    private readonly int[] _cells, _poses, _nextPoses;
    private readonly char[] _moves;
    private int _now;

    /// <summary>Puts robots on a layout.</summary>
    /// <exception cref="InputException">A robot or an option is invalid.</exception>
    public Fleet(Layout layout, IEnumerable<Robot> robots, FleetOptions? options = null)
        : this(layout, robots, options, null)
    {
    }

    private Fleet(Layout layout, IEnumerable<Robot> robots, FleetOptions? options, FleetState? saved)
    {
        (Layout, Robots, Options) = (layout, [.. robots], options ?? new());
        Options.Check();
        (_now, _slots) = (saved?.Step ?? -1, Options.Reslot ? UsableSlots.Fill(layout) : layout);
        _poses = [.. saved?.Poses ?? RobotRules.StartCells(layout, Robots).Select(cell => Poses.Of(cell))];
        (_cells, _nextPoses, _moves) = (Array.ConvertAll(_poses, Poses.CellOf), [.. _poses], new char[_poses.Length]);

        _roads = RoadSurvey.Of(layout, _slots) with
        {
            IsTurning = Options.Turning,
            ForbidsRings = Options.Kinematics is not null || Options.DrivesRobots,
        };
        Scheme = Options.NewScheme(_roads);
        _roads = Scheme?.Roads ?? _roads;
        _timer = Options.StepBudget is { } budget ? new(Options.Clock!, budget) : null;
        var effort = new PlanningEffort(Options.Seed, Options.Threads, _timer);
        _planner = Scheme is null
            ? new WindowPlanner(_roads, _poses, effort)
            : new ZonePlanner(Scheme, _poses, effort, Options.ZoneSolver);

        _survey = NewSurvey();
        _desk = new(_survey.Geography, layout.ShelfCells, _cells, _survey.Pickers);
        (_tasks, _outlook, _tally) = (new(_desk), new(_desk), new(layout, _cells.Length, Options.PickTime));
        _dispatcher = Options.NewDispatcher(_desk, _outlook, layout.AisleCells);
        _desk.Batteries = Options.Battery is null ? null : NewBatteries();
        _rota = _desk.Batteries is null ? null : new(_desk, _desk.Batteries);
        _objectionToTrip = _rota is null ? (_, _) => null : CheckRange(NewBatteries());
        _workflow = new(_desk, _roads, _planner, _tally, _rota, Options.Reslot ? new(_desk, _slots.ShelfHomes) : null);
        _workflow.ExpectsDrives = Options.DrivesRobots;
        (_breakdowns, _obstructions, _downSince) =
            (new(Robots, Options, _now), new(_desk, _roads, _planner, _workflow, Robots), new int[_cells.Length]);
        _realTime = Options.Kinematics is { } limits ? new(new(layout.Grid, _poses, limits), _desk, _rota) : null;
    }

    /// <summary>The floor.</summary>
    public Layout Layout { get; }

    /// <summary>The robots. Moves and events refer to them by index in this list.</summary>
    public IReadOnlyList<Robot> Robots { get; }

    /// <summary>The settings.</summary>
    public FleetOptions Options { get; }

    /// <summary>Whether every task is done or cancelled, every shelf is back, and a step has reported it.</summary>
    public bool IsFinished => _desk.OpenCount == 0 && _workflow.Unreported.Count == 0;

    /// <summary>
    /// Null while the work can advance. Otherwise which robots and cells are stuck, or which tasks blocked, a line each.
    /// </summary>
    public string? Stall => IsStalled ? StallReport.Describe(Robots, _desk) : null;

    internal bool IsStalled => _desk.OpenCount > 0 && !_tasks.HasUnreleased && !IsRepairDue && _workflow.Unreported.Count == 0
        && (_now - Math.Max(_workflow.LastAdvance, LastExcuse) > LongestLull || (NobodyWorks
            ? !_desk.HasNews && !Enumerable.Range(0, _cells.Length).Any(MayComeBack)
            : Math.Min(_planner.StepsWithoutProgress, _now - LastExcuse) > Escorts.GiveUpAfter));

    /// <summary>Whether further steps would change nothing that matters, until a task is added or an operator acts.</summary>
    internal bool IsAtRest => HasStepped && (IsFinished ? _rota?.IsActive != true && !IsRepairDue : IsStalled);

    /// <summary>How the run stands: finished, blocked if nothing else is left, stalled, or null while it can go on.</summary>
    internal string? Outcome =>
        IsFinished ? "finished" : !IsStalled ? null : _desk.Blocked.Count == _desk.OpenCount ? "blocked" : "stalled";

    internal IScheme? Scheme { get; }

    internal int Overruns => _timer?.Overruns ?? 0;

    internal int TasksDone => _tally.Done;

    internal bool HasStepped => _now >= 0;

    private int LastExcuse => Math.Max(_breakdowns.LastRepair, _workflow.LastWait);

    private bool NobodyWorks => _rota?.IsActive != true
        && (_desk.BusyCount == 0
            || (_desk.Blocked.Count > 0 && Array.TrueForAll(_desk.Jobs, job => job is not { Blockage: null })));

    /// <summary>
    /// Adds tasks, all of them or none. Each joins the queue at its release, or in the next step if that is later.
    /// </summary>
    /// <exception cref="InputException">A task is invalid or impossible, or its id is taken.</exception>
    public void Add(params IEnumerable<PickTask> tasks)
    {
        PickTask[] all = [.. tasks];
        var jobs = _survey.Measure(all);
        if (Array.Find(all, task => _tasks.Find(task.Id) is not null) is { } repeated) throw TaskSurvey.Duplicate(repeated);
        foreach (var job in jobs) Accept(job);
    }

    /// <summary>Changes the priority of a waiting task: smaller goes first, and null last.</summary>
    /// <returns>False if there is no such task, or it no longer waits.</returns>
    public bool Reprioritise(string taskId, int? priority)
    {
        if (_tasks.Find(taskId) is not { State: TaskState.Waiting } job) return false;
        _desk.Reprioritise(job, priority ?? Job.NoPriority);
        return true;
    }

    /// <summary>Cancels a task. If its shelf has been lifted, the robot takes it back.</summary>
    /// <returns>False if there is no such task, or it has already been picked or cancelled.</returns>
    public bool Cancel(string taskId)
    {
        if (_tasks.Find(taskId) is not { State: < TaskState.Returning } job) return false;
        _workflow.Cancel(job, _now);
        return true;
    }

    /// <summary>How far a task has got; null if there is no such task.</summary>
    public TaskState? StateOf(string taskId) => _tasks.Find(taskId)?.State;

    /// <summary>Where the robot with this index is.</summary>
    public Cell PositionOf(int robot) => Layout.Grid.Locate(_cells[robot]);

    /// <summary>The charge of the robot with this index; null without batteries.</summary>
    public int? ChargeOf(int robot) => _desk.Batteries?.Charges[robot];

    /// <summary>Runs one step. The first is step 0, in which tasks are given out and nobody moves yet.</summary>
    public FleetStep Step()
    {
        long began = Options.Clock?.GetTimestamp() ?? 0;
        _timer?.BeginStep();
        if (++_now > 0)
        {
            Plan();
            Move();
            Settle();
        }
        TakeIncidents();
        TakeDueTasks();
        Dispatch();
        if (Options.Clock is { } clock) _tally.CountStepTime(_timer?.EndStep() ?? clock.GetElapsedTime(began));
        var events = _workflow.TakeEvents();
        _realTime?.TakeEvents(_now, events);
        return new(_now, _now > 0 ? _moves : [], events);
    }

    /// <summary>Steps until the fleet <see cref="IsFinished"/>, has a <see cref="Stall"/> or is told to stop.</summary>
    /// <param name="onStep">Sees each step; for example <see cref="TraceWriter.Write"/>. It may add and cancel tasks.</param>
    /// <param name="lastStep">The number of the last step to run.</param>
    /// <param name="cancellation">Ends the run after the present step, without an exception.</param>
    public RunSummary Run(Action<FleetStep>? onStep = null, int lastStep = int.MaxValue, CancellationToken cancellation = default)
    {
        while (!HasStepped || (_now < lastStep && !IsFinished && !IsStalled && !cancellation.IsCancellationRequested))
        {
            var step = Step();
            onStep?.Invoke(step);
        }
        _realTime?.CatchUp();
        return Summarise();
    }

    /// <summary>The figures so far.</summary>
    public RunSummary Summarise()
    {
        if (IsFinished) _realTime?.CatchUp();
        return _tally.Summarise(Now, _tasks.Count) with
        {
            Blocked = Blocked,
            SolverCalls = _planner.SolverCalls,
            Rescues = _planner.Rescues,
            Overruns = Overruns,
            Seconds = _realTime?.Floor.Seconds,
            PicksPerHour = PicksPerHour,
        };
    }

    private bool MayComeBack(int robot) => _desk.Is(robot, Absence.Down)
        && (!_desk.Is(robot, Absence.Dead) || _now - _downSince[robot] <= Obstructions.Patience);

    private void Plan()
    {
        if (_workflow.Drives is { } drives) WaitForDrives(drives);
        if (_desk.Batteries is { } batteries) LimitRanges(batteries);
        _planner.PlanStep(_nextPoses);
    }

    private void Move()
    {
        int moved = 0, awayCharging = 0;
        for (int robot = 0; robot < _cells.Length; robot++)
        {
            int pose = _nextPoses[robot];
            _moves[robot] = Poses.Letter(Layout.Roadmap, _poses[robot], pose);
            _desk.Batteries?.Use(robot, acted: pose != _poses[robot], isOnCharger: Layout.TileAt(_cells[robot]) == Tile.Charger);
            moved += Poses.CellOf(pose) == _cells[robot] ? 0 : 1;
            awayCharging += _desk.Is(robot, Absence.Charging) ? 1 : 0;
            if (_rota?.Errands[robot] == Errand.Charging) _tally.CountChargerStep();
            (_poses[robot], _cells[robot]) = (pose, Poses.CellOf(pose));
        }
        _tally.CountStep(moved, awayCharging, _desk);
        if (_workflow.Drives is { } drives) SendMoves(drives);
        _realTime?.TakeMoves(_now, _moves);
    }

    private void Settle()
    {
        for (int robot = 0; robot < _cells.Length; robot++) _workflow.Settle(robot, _now);
    }

    private void TakeDueTasks()
    {
        while (_tasks.TakeDue(_now) is { } job)
        {
            _workflow.Release(job, _now);
            _obstructions.Admit(job);
        }
    }

    private void Dispatch()
    {
        for (int robot = 0; _rota is not null && robot < _cells.Length; robot++) _workflow.TendBattery(robot);
        _outlook.Update();
        if (_desk.HasNews) Match();
        if (_desk.HasNews && _desk.Offers.Count > 0 && _rota?.OfferToppingUp() == true) Match();
        _desk.HasNews = false;
        _rota?.Arrange();
        for (int robot = 0; robot < _cells.Length; robot++)
            _planner.SetUrgency(robot, Math.Max(_outlook.Urgency(robot), _rota?.Urgency(robot) ?? 0));
        _workflow.SendReassigned(_now);
    }

    private void Match()
    {
        if (_desk.Idle.Count == 0) return;
        _dispatcher.Match(_now);
        _outlook.Update();
    }
}
