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

    /// <exception cref="InputException">The trace cannot be carried on from the checkpoint.</exception>
    public Journal(Store store, Fleet fleet, string? tracePath)
    {
        _store = store;
        _fleet = fleet;
        fleet.Warehouse.Events.Happened += RecordEvent;
        if (tracePath is null) return;
        _traceLength = fleet.HasStepped ? store.Checkpoint!.TraceLength ?? long.MaxValue : 0;
        if (_traceLength > (File.Exists(tracePath) ? new FileInfo(tracePath).Length : 0))
            throw new InputException(
                "a trace must cover the folder's whole run, and this file does not hold its steps so far", tracePath);
        _traceFile = new(tracePath, FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read, bufferSize: 0);
        _trace = fleet.HasStepped ? new(_newLines) : new(_newLines, fleet);
    }

    public bool HasChanges => _changedAt.Count > 0 || _newLines.Length > 0;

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

        OpenTask[] tasks = [.. store.Reader.Open().Select(Reopened)];
        return new(Checkpoints.Restore(new(setup.Layout, setup.Robots, setup.Options), state, tasks));
    }

    public void Touch(Demand demand) => _changedAt[demand] = _fleet.Now;

    public void Record(FleetStep step) => _trace?.Write(step);

    /// <exception cref="IOException">Nothing could be stored.</exception>
    public void Commit()
    {
        // The trace goes first, and the checkpoint says how much of it counts.
        if (_traceFile is not null)
        {
            _traceFile.Position = _traceLength;
            _traceFile.SetLength(_traceLength);
            _newLines.WriteTo(_traceFile);
            _traceFile.Flush(flushToDisk: true);
        }
        var checkpoint = new Checkpoint(Checkpoints.Save(_fleet.Warehouse), _traceFile?.Length);
        _store.Save(checkpoint, _changedAt.Select(entry => ChangeOf(entry.Key, entry.Value)), _events);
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

    private void RecordEvent(FleetEvent happening, Demand? demand)
    {
        if (demand is null) return;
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
