using Aisleway.Execution;
using Aisleway.Floors.Graphs;
using Aisleway.Server.Common;
using Aisleway.Server.Storage;
using Aisleway.Server.Vda5050;
using Aisleway.Simulation;

namespace Aisleway.Server.Running;

/// <summary>Serves a fleet on a layout.</summary>
internal sealed class WarehouseService : FleetService
{
    private readonly NewTaskWriter _newTasks;
    private readonly DemoFeed? _demo;
    private int _floorNumber;

    /// <summary>Starts a fleet in a new folder, or carries on with the one in an old folder.</summary>
    public WarehouseService(Store store, FleetSetup setup, ServerOptions options)
        : base(store, options)
    {
        Fleet = store.Setup is null ? setup.NewFleet() : Journal.Restore(store, setup, store.Checkpoint!.Fleet);
        Journal = new(store, Fleet, options.TracePath, isNew: store.Setup is null);
        if (store.Setup is null) Journal.Begin(setup.Tasks);
        else store.UpdateSetup(Fleet);
        Heat = new(Fleet.Layout.Grid.Count);
        _newTasks = new(store, Fleet.Warehouse.NewValidator(), Wake);
        _demo = options.IsDemo ? new(this) : null;
        Start(file => new GridRobotMap(file, Fleet.Layout, Fleet.Options), new DrivenWarehouse(Fleet.Warehouse));
    }

    public override WarehouseSnapshot Snapshot => (WarehouseSnapshot)base.Snapshot;

    public Fleet Fleet { get; private set; }

    public Journal Journal { get; private set; }

    public HeatMap Heat { get; private set; }

    public override TaskTable<TaskView> StoredTasks => Store.Reader.Tasks;

    public override IReadOnlyList<string> RobotIds => [.. Fleet.Robots.Select(robot => robot.Id)];

    public override IReadOnlyList<BlockedTask> Blocked => Fleet.Blocked;

    protected override int Now => Fleet.Now;

    protected override bool IsAtRest => Fleet.IsAtRest && _demo is null;

    protected override bool HasChangesToStore => Journal.HasChanges;

    protected override string? Stall => Fleet.Stall;

    protected override IEnumerable<Stoppage> Stoppages => Stoppage.AllIn(Fleet);

    public Task<int> Add(IReadOnlyList<PickTask> tasks) => _newTasks.Add(tasks);

    /// <summary>Puts a new fleet on a new floor. Open tasks are cancelled, if that is allowed.</summary>
    public void Replace(FleetSetup setup, bool mayCancel)
    {
        if (Options.TracePath is not null)
            throw RefusalException.Conflict("the floor cannot change while a trace is being written");
        if (Link is not null) throw RefusalException.Conflict("the floor cannot change under real robots");
        if (Fleet.Options.Orders is not null)
            throw RefusalException.Conflict("the floor cannot change while its shelves hold stock");
        var fleet = setup.NewFleet();
        lock (_newTasks.Gate)
        {
            TakeArrivals();
            Journal.Commit();
            if (!mayCancel && _demo is null && Fleet.OpenTasks > 0)
                throw RefusalException.Conflict(
                    $"{Fleet.OpenTasks} tasks are open; a new floor would cancel them, so it needs force");
            Store.Begin(fleet, setup.Tasks, Fleet.Now);
            Journal.Dispose();
            Fleet = fleet;
            Journal = new(Store, fleet, tracePath: null);
            History = new();
            Heat = new(fleet.Layout.Grid.Count);
            Alarms = new(Stoppages);
            _newTasks.Validator = fleet.Warehouse.NewValidator();
            _floorNumber++;
        }
    }

    public override TaskState? StateInFleet(string taskId) => Fleet.StateOf(taskId);

    public override void SetPriority(string taskId, int? priority)
    {
        Journal.Touch(Fleet.Warehouse.Tasks.Find(taskId)!);
        Fleet.Reprioritise(taskId, priority);
    }

    public override bool TryCancel(string taskId)
    {
        var demand = Fleet.Warehouse.Tasks.Find(taskId)!;
        // On a shared trip it has counted as done since its pick.
        if (demand.State == TaskState.Returning && Fleet.Options.HasSharedTrips)
            throw RefusalException.Conflict($"task '{taskId}' has been picked");
        if (demand.State == TaskState.Fetching && Link?.IsActing(demand.Robot) == true) return false;
        Fleet.Warehouse.Progress.Cancel(demand, Fleet.Now);
        return true;
    }

    public override void BreakDown(int robot, int? steps) => Fleet.BreakDown(robot, steps);

    public override void Repair(int robot) => Fleet.Repair(robot);

    public override void Commit()
    {
        Journal.Commit();
        _newTasks.OpenInFleet = Fleet.OpenTasks;
    }

    protected override void StepFleet()
    {
        var step = Fleet.Step();
        Journal.Record(step);
        Heat.Record(Fleet, step);
        History.Record(step.Number, Fleet.TasksDone + (Fleet.Warehouse.OrderFigures?.Done ?? 0));
    }

    protected override IDrivenFleet Relocate(int[] cells)
    {
        lock (_newTasks.Gate)
        {
            TakeArrivals();
            Journal.Commit();
            var state = Checkpoints.Save(Fleet.Warehouse);
            state = state with
            {
                Poses = [.. cells.Zip(state.Poses, (cell, pose) => Poses.Of(cell, Poses.HeadingOf(pose)))],
                Unreported = [],
            };
            Fleet = Journal.Restore(Store, new(Fleet.Layout, Fleet.Robots, [], Fleet.Options), state);
            Journal = new(Store, Fleet, tracePath: null);
            // Demands point at the shelves of the warehouse whose validator made them.
            _newTasks.Validator = Fleet.Warehouse.NewValidator();
            return new DrivenWarehouse(Fleet.Warehouse);
        }
    }

    protected override void TakeArrivals()
    {
        while (_newTasks.Arrivals.TryDequeue(out var demand)) Fleet.Warehouse.Accept(demand);
        _newTasks.OpenInFleet = Fleet.OpenTasks;
    }

    protected override void BeforeStoring() => Journal.Orders?.NamePicks();

    protected override void AfterRound() => _demo?.TopUp();

    protected override WarehouseSnapshot NewSnapshot(ServiceStatus status) =>
        new(Fleet, Journal.Orders, Link, _floorNumber, status);

    protected override void DisposeParts()
    {
        _newTasks.Dispose();
        Journal.Dispose();
    }
}
