using Aisleway.Floors;
using Aisleway.Model;
using Aisleway.Simulation;
using Aisleway.Simulation.State;

namespace Aisleway;

/// <summary>
/// Robots at work on a layout. Add tasks, then call <see cref="Step"/> in a loop or <see cref="Run"/>. Tasks may be added
/// and cancelled between steps. A fleet is for one thread at a time.
/// </summary>
public sealed class Fleet
{
    private readonly StallWatch _watch;
    private readonly FleetOrders? _orders;

    /// <summary>Puts robots on a layout.</summary>
    /// <exception cref="InputException">A robot or an option is invalid.</exception>
    public Fleet(Layout layout, IEnumerable<Robot> robots, FleetOptions? options = null)
        : this(new Warehouse(new(layout, [.. robots], options ?? new()), saved: null))
    {
    }

    internal Fleet(Warehouse warehouse)
    {
        Warehouse = warehouse;
        _watch = new(warehouse);
        _orders = warehouse.Fulfilment is null ? null : new(warehouse);
    }

    /// <summary>The floor.</summary>
    public Layout Layout => Warehouse.Layout;

    /// <summary>The robots. Moves and events refer to them by index in this list.</summary>
    public IReadOnlyList<Robot> Robots => Warehouse.Roster;

    /// <summary>The settings.</summary>
    public FleetOptions Options => Warehouse.Options;

    /// <summary>The fleet's orders, stock and receipts.</summary>
    /// <exception cref="InvalidOperationException">The fleet was made without <see cref="FleetOptions.Orders"/>.</exception>
    public FleetOrders Orders => _orders ?? throw new InvalidOperationException("The fleet's options have no Orders.");

    /// <summary>Whether every task, order and receipt is over, every shelf is back, and a step has reported it.</summary>
    public bool IsFinished => _watch.IsFinished;

    /// <summary>
    /// Null while the work can advance. Otherwise which robots and cells are stuck, or which tasks blocked, a line each.
    /// </summary>
    public string? Stall => _watch.IsStalled ? _watch.Describe() : null;

    /// <summary>The tasks that a broken robot or a closed cell makes impossible for now.</summary>
    public IReadOnlyList<BlockedTask> Blocked => Warehouse.BlockedTasks();

    internal Warehouse Warehouse { get; }

    internal int Now => Warehouse.Now;

    internal bool HasStepped => Warehouse.Loop.Now >= 0;

    internal int OpenTasks => Warehouse.Backlog.OpenCount;

    internal int TasksDone => Warehouse.Figures.Done;

    /// <inheritdoc cref="StallWatch.IsAtRest"/>
    internal bool IsAtRest => HasStepped && _watch.IsAtRest;

    /// <summary>How the run stands: finished, blocked if nothing else is left, stalled, or null while it can go on.</summary>
    internal RunStatus? Outcome => _watch switch
    {
        _ when Warehouse.PolicyFailure is not null => RunStatus.PolicyFailed,
        { IsFinished: true } => RunStatus.Finished,
        { IsStalled: true } => Warehouse.Backlog.Blocked.Count == OpenTasks ? RunStatus.Blocked : RunStatus.Stalled,
        _ => null,
    };

    /// <summary>
    /// Adds tasks, all of them or none. Each joins the queue at its release, or in the next step if that is later.
    /// </summary>
    /// <exception cref="InputException">A task is invalid or impossible, or its id is taken.</exception>
    public void Add(params IEnumerable<PickTask> tasks)
    {
        PickTask[] all = [.. tasks];
        var demands = Warehouse.Validator.DemandsOf(all);
        if (Array.Find(all, task => StateOf(task.Id) is not null) is { } repeated) throw TaskValidator.Duplicate(repeated);
        foreach (var demand in demands) Warehouse.Accept(demand);
    }

    /// <summary>Changes the priority of a waiting task: smaller goes first, and null last.</summary>
    /// <returns>False if there is no such task, or it no longer waits.</returns>
    public bool Reprioritise(string taskId, int? priority)
    {
        if (Warehouse.Tasks.Find(taskId) is not { State: TaskState.Waiting } demand) return false;
        Warehouse.Backlog.Reprioritise(demand, priority ?? Demand.NoPriority);
        return true;
    }

    /// <summary>Cancels a task. If its shelf has been lifted, the robot takes it back.</summary>
    /// <returns>False if there is no such task, or it has already been picked or cancelled.</returns>
    public bool Cancel(string taskId)
    {
        if (Warehouse.Tasks.Find(taskId) is not { State: < TaskState.Returning } demand) return false;
        Warehouse.Progress.Cancel(demand, Now);
        return true;
    }

    /// <summary>How far a task has got; null if there is no such task.</summary>
    public TaskState? StateOf(string taskId) => Warehouse.Tasks.Find(taskId)?.State;

    /// <summary>Where the robot with this index is.</summary>
    public Cell PositionOf(int robot) => Layout.Roadmap.PositionOf(Warehouse.Poses.Vertices[robot]);

    /// <summary>The charge of the robot with this index; null without batteries.</summary>
    public int? ChargeOf(int robot) => Warehouse.Batteries?.Charges[robot];

    /// <summary>Stops the robot with this index, for some steps or, with null, until <see cref="Repair"/>.</summary>
    /// <exception cref="InputException">The number of steps is out of range.</exception>
    public void BreakDown(int robot, int? steps = null)
    {
        if (steps is < 1 or > Limits.Release) throw new InputException($"a fault's duration must be from 1 to {Limits.Release}");
        Warehouse.Breakdowns.Break(robot, steps is null ? FaultSchedule.ForGood : Warehouse.Clock.After(Now, steps.Value), Now);
    }

    /// <summary>Lets a stopped robot go on, after the next step.</summary>
    public void Repair(int robot) => Warehouse.Breakdowns.Schedule.Repair(robot, Warehouse.Loop.Now + 1);

    /// <summary>Closes a cell: no robot enters it, and one that is on it may leave.</summary>
    /// <exception cref="InputException">The cell is a wall, or outside the floor.</exception>
    public void Close(Cell cell)
    {
        Warehouse.Obstructions.Close(VertexAt(cell));
        Warehouse.Blockages.Review(Now);
    }

    /// <summary>Opens a closed cell again, after the next step.</summary>
    /// <exception cref="InputException">The cell is a wall, or outside the floor.</exception>
    public void Reopen(Cell cell) => Warehouse.Obstructions.Reopen(VertexAt(cell));

    /// <summary>Runs one step. The first is step 0, in which tasks are given out and nobody moves yet.</summary>
    /// <exception cref="PolicyException">A custom policy failed in the step before, which went on without its answer.</exception>
    public FleetStep Step()
    {
        if (Warehouse.PolicyFailure is { } failure) throw failure;
        Warehouse.Loop.Step();
        return new(Now, Now > 0 ? Warehouse.Poses.Moves : [], Warehouse.Events.Take());
    }

    /// <summary>Steps until the fleet <see cref="IsFinished"/>, has a <see cref="Stall"/> or is told to stop.</summary>
    /// <param name="onStep">Sees each step; for example <see cref="TraceWriter.Write"/>. It may add and cancel tasks.</param>
    /// <param name="lastStep">The number of the last step to run.</param>
    /// <param name="cancellation">Ends the run after the present step, without an exception.</param>
    /// <exception cref="PolicyException">A custom policy has failed. Every step up to then has been seen.</exception>
    public RunSummary Run(Action<FleetStep>? onStep = null, int lastStep = int.MaxValue, CancellationToken cancellation = default)
    {
        while (!HasStepped || (Now < lastStep && Outcome is null && !cancellation.IsCancellationRequested))
        {
            var step = Step();
            onStep?.Invoke(step);
        }
        return Warehouse.PolicyFailure is { } failure ? throw failure : Summarise();
    }

    /// <summary>The figures so far.</summary>
    public RunSummary Summarise()
    {
        var summary =
            Warehouse.Figures.Summarise(Now, Warehouse.Tasks.Count, Warehouse.Floor.LeastVisit, Warehouse.Stopwatch.Microseconds);
        summary = summary with
        {
            Blocked = Blocked,
            SolverCalls = Warehouse.Planner.SolverCalls,
            ProvenShare = Options.Planner != PlannerKind.Auto && Warehouse.Planner is { SolverCalls: > 0 } planner
                ? 1 - (double)planner.Rescues.SolverLimits / planner.SolverCalls
                : null,
            Rescues = Warehouse.Planner.Rescues,
            Overruns = Warehouse.Stopwatch.Overruns,
            Metres = summary.TotalDistance * Options.Kinematics?.CellSize,
        };
        return Warehouse.OrderFigures?.AddTo(summary, Warehouse.Fulfilment!.Register.Count) ?? summary;
    }

    private int VertexAt(Cell cell) => Layout.Require(cell, tile => tile != Tile.Wall, fact => new(fact));
}
