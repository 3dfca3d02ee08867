using Aisleway.Model;
using Aisleway.Simulation;

namespace Aisleway.Server.Storage;

/// <summary>
/// Collects what a fleet does, and puts it on disk together with a checkpoint. What fails to go stays for the next try.
/// </summary>
internal sealed class Journal : IDisposable
{
    private readonly Store _store;
    private readonly Fleet _fleet;
    private readonly Dictionary<Demand, int> _changedAt = [];
    private readonly List<TaskEvent> _events = [];
    private readonly MemoryStream _newLines = new();
    private readonly FileStream? _traceFile;
    private readonly TraceWriter? _trace;
    private long _traceLength;
    private bool _hasVisitNews;

    /// <exception cref="InputException">The trace cannot be carried on from the checkpoint.</exception>
    public Journal(Store store, Fleet fleet, string? tracePath, bool isNew = false)
    {
        _store = store;
        _fleet = fleet;
        fleet.Warehouse.Events.Happened += RecordEvent;
        Orders = fleet.Options.Orders is null ? null : new(fleet, isNew);
        if (tracePath is null) return;
        _traceLength = fleet.HasStepped ? store.Checkpoint!.TraceLength ?? long.MaxValue : 0;
        if (_traceLength > (File.Exists(tracePath) ? new FileInfo(tracePath).Length : 0))
            throw new InputException(
                "a trace must cover the folder's whole run, and this file does not hold its steps so far", tracePath);
        _traceFile = new(tracePath, FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read, bufferSize: 0);
        _trace = fleet.HasStepped ? new(_newLines) : new(_newLines, fleet);
    }

    /// <summary>Null unless the fleet has stock.</summary>
    public OrderJournal? Orders { get; }

    public bool HasChanges => _changedAt.Count > 0 || _newLines.Length > 0 || _hasVisitNews || Orders?.HasChanges == true;

    /// <summary>The fleet in a data folder, under settings that may differ from those stored.</summary>
    public static Fleet Restore(Store store, FleetSetup setup, FleetState state)
    {
        var robots = setup.Robots.Index().ToDictionary(robot => robot.Item.Id, robot => robot.Index);
        OpenTask Reopened(TaskView task)
        {
            var request = new PickTask(task.Id, task.Request.Shelf)
            {
                Station = task.Request.Station,
                Release = task.Request.Release,
                Priority = task.Priority,
                PickTime = task.Request.PickTime,
            };
            return new(request, task.ReleasedAt, task.State, task.Robot is null ? null : robots[task.Robot], task.Station);
        }

        OpenTask[] tasks = [.. store.Reader.Tasks.Open().Select(Reopened)];
        var options = setup.Options;
        if (options.Orders is { } rules) options = options with { Orders = rules with { Stock = store.Reader.AllStock() } };
        var orders = options.Orders is null ? null : store.Reader.UnfinishedOrders();
        return new(Checkpoints.Restore(new(setup.Layout, setup.Robots, options), state, tasks, orders));
    }

    /// <summary>Fills a new folder, in one write.</summary>
    public void Begin(IEnumerable<PickTask> tasks)
    {
        _store.Begin(_fleet, tasks, lastStep: 0, Orders?.Changes);
        Orders?.NoteStored();
    }

    public void Touch(Demand demand) => _changedAt[demand] = _fleet.Now;

    public void Record(FleetStep step) => _trace?.Write(step);

    /// <exception cref="IOException">Nothing could be stored.</exception>
    public void Commit()
    {
        TouchSharedStops();
        // The trace goes first, and the checkpoint says how much of it counts.
        if (_traceFile is not null)
        {
            _traceFile.Position = _traceLength;
            _traceFile.SetLength(_traceLength);
            _newLines.WriteTo(_traceFile);
            _traceFile.Flush(flushToDisk: true);
        }
        var checkpoint = new Checkpoint(Checkpoints.Save(_fleet.Warehouse), _traceFile?.Length);
        _store.Save(checkpoint, _changedAt.Select(entry => ChangeOf(entry.Key, entry.Value)), _events, Orders?.Changes);
        Orders?.NoteStored();
        _hasVisitNews = false;
        _traceLength += _newLines.Length;
        foreach (var demand in _changedAt.Keys.Where(demand => demand.IsClosed)) _fleet.Warehouse.Tasks.Forget(demand);
        _newLines.SetLength(0);
        _changedAt.Clear();
        _events.Clear();
    }

    public void Dispose()
    {
        _trace?.Dispose();
        _traceFile?.Dispose();
    }

    // A task that joins a stay as it begins has no event until its own pick does, yet the checkpoint has it on the trip.
    private void TouchSharedStops()
    {
        foreach (var trip in _fleet.Warehouse.Robots.Trips)
        {
            if (trip is not { Stops.Length: > 1 }) continue;
            foreach (var stop in trip.Stops)
                if (!stop.IsVisit) _changedAt.TryAdd(stop, _fleet.Now);
        }
    }

    private void RecordEvent(FleetEvent happening, Demand? demand)
    {
        // A visit has no row. The checkpoint says which shelf its robot has, which must be stored before a real one lifts it.
        _hasVisitNews |= demand is { IsVisit: true };
        if (demand is not { IsVisit: false }) return;
        Touch(demand);
        // A cancelled task's shelf coming back is no new state.
        if (happening.Kind == FleetEventKind.Drop && demand.State == TaskState.Cancelled) return;
        _events.Add(new(0, _fleet.Now, demand.Id, demand.State, RobotOf(demand), demand.Blockage));
    }

    private string? RobotOf(Demand demand) => demand.Robot < 0 ? null : _fleet.Robots[demand.Robot].Id;

    private TaskChange ChangeOf(Demand demand, int step) => new(
        demand.Id,
        demand.State,
        Priority: demand.Priority == Demand.NoPriority ? null : (int)demand.Priority,
        RobotOf(demand),
        Station: demand.Robot < 0 ? null : _fleet.Layout.Grid.Locate(demand.Station),
        ReleasedAt: demand.IsReleased ? demand.Release : null,
        ClosedAt: demand.IsClosed ? step : null,
        demand.Blockage);
}
