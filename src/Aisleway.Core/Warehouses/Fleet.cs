using Aisleway.Dispatch;
using Aisleway.Graphs;
using Aisleway.Traffic;
using Aisleway.Traffic.Zoning;
using Aisleway.Warehouses;

namespace Aisleway;

/// <summary>
/// Robots at work on a layout. Add tasks, then call <see cref="Step"/> in a loop or <see cref="Run"/>. Tasks may be added
/// and cancelled between steps. A fleet is for one thread at a time.
/// </summary>
public sealed partial class Fleet
{
    private readonly Desk _desk;
    private readonly TaskSurvey _survey;
    private readonly TaskBook _tasks;
    private readonly Outlook _outlook;
    private readonly IDispatcher _dispatcher;
    private readonly ITrafficPlanner _planner;
    private readonly Workflow _workflow;
    private readonly Tally _tally;
    private readonly int[] _cells, _poses, _nextPoses;
    private readonly StepTimer? _timer;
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
        (_now, _survey) = (saved?.Step ?? -1, NewSurvey());
        _poses = [.. saved?.Poses ?? Roster.StartCells(layout, Robots).Select(cell => Poses.Of(cell))];
        _cells = Array.ConvertAll(_poses, Poses.CellOf);
        (_nextPoses, _moves) = ([.. _poses], new char[_cells.Length]);

        _desk = new(_survey.Geography, _cells, Options.PickTime);
        (_tasks, _outlook, _tally) = (new(_desk), new(_desk), new(layout, _cells.Length, Options.PickTime));
        if (saved is not null) _tally.Totals = saved.Totals;
        _dispatcher =
            (Options.Dispatch ?? (Options.Planner == PlannerKind.Auto ? DispatchPolicy.Auto : DispatchPolicy.Nearest)) switch
        {
            DispatchPolicy.Nearest => new NearestDispatcher(_desk),
            DispatchPolicy.Hungarian => new HungarianDispatcher(_desk),
            _ => new AutoDispatcher(_desk, _outlook, layout.AisleCells),
        };
        var roads = RoadSurvey.Of(layout) with { IsTurning = Options.Turning };
        Scheme = Options.Planner switch
        {
            PlannerKind.Zones => new TouchingScheme(roads, Options.ZoneSize),
            PlannerKind.Lanes => new LaneScheme(roads, Options.ZoneSize),
            _ => null,
        };
        _timer = Options.StepBudget is { } budget ? new(Options.Clock!, budget) : null;
        var effort = new PlanningEffort(Options.Seed, Options.Threads, _timer);
        _planner = Scheme is null
            ? new WindowPlanner(roads, _poses, effort)
            : new ZonePlanner(Scheme, _poses, effort, Options.ZoneSolver);
        _workflow = new(_desk, roads, _planner, _tally);
    }

    /// <summary>The floor.</summary>
    public Layout Layout { get; }

    /// <summary>The robots. Moves and events refer to them by index in this list.</summary>
    public IReadOnlyList<Robot> Robots { get; }

    /// <summary>The settings.</summary>
    public FleetOptions Options { get; }

    /// <summary>Whether every task is done or cancelled, every shelf is back, and a step has reported it.</summary>
    public bool IsFinished => _desk.WaitingCount == 0 && NobodyWorks && !_tasks.HasUnreleased && !_workflow.HasEvents;

    /// <summary>Null while the work can advance. Otherwise which robots and cells are stuck, a line each.</summary>
    public string? Stall => IsStalled ? StallReport.Describe(Robots, _desk) : null;

    internal bool IsStalled => !_tasks.HasUnreleased
        && (NobodyWorks ? _desk.WaitingCount > 0 && !_desk.HasNews : _planner.StepsWithoutProgress > Escorts.GiveUpAfter);

    internal IScheme? Scheme { get; }

    internal int Overruns => _timer?.Overruns ?? 0;

    internal int TasksDone => _tally.Done;

    internal bool HasStepped => _now >= 0;

    private bool NobodyWorks => _desk.Idle.Count == _cells.Length;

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
        TakeDueTasks();
        Dispatch();
        if (Options.Clock is { } clock) _tally.CountStepTime(_timer?.EndStep() ?? clock.GetElapsedTime(began));
        return new(_now, _now > 0 ? _moves : [], _workflow.TakeEvents());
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
        return Summarise();
    }

    /// <summary>The figures so far.</summary>
    public RunSummary Summarise() =>
        _tally.Summarise(Math.Max(_now, 0), _tasks.Count) with { SolverCalls = _planner.SolverCalls, Rescues =
            _planner.Rescues, Overruns = Overruns };

    private void Plan() => _planner.PlanStep(_nextPoses);

    private void Move()
    {
        int moved = 0;
        for (int robot = 0; robot < _cells.Length; robot++)
        {
            int pose = _nextPoses[robot];
            _moves[robot] = Poses.Letter(Layout.Grid, _poses[robot], pose);
            moved += Poses.CellOf(pose) == _cells[robot] ? 0 : 1;
            (_poses[robot], _cells[robot]) = (pose, Poses.CellOf(pose));
        }
        _tally.CountMoves(moved, busy: _cells.Length - _desk.Idle.Count);
    }

    private void Settle()
    {
        for (int robot = 0; robot < _cells.Length; robot++) _workflow.Settle(robot, _now);
    }

    private void TakeDueTasks()
    {
        while (_tasks.TakeDue(_now) is { } job) _workflow.Release(job);
    }

    private void Dispatch()
    {
        _outlook.Update();
        if (_desk.HasNews && _desk.Idle.Count > 0)
        {
            _dispatcher.Match(_now);
            _outlook.Update();
        }
        _desk.HasNews = false;
        for (int robot = 0; robot < _cells.Length; robot++) _planner.SetUrgency(robot, _outlook.Urgency(robot));
        _workflow.SendReassigned(_now);
    }
}
