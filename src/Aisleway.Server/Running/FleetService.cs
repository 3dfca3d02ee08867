using System.Collections.Concurrent;
using System.Diagnostics;
using Aisleway.Server.Common;
using Aisleway.Server.Storage;
using Aisleway.Server.Vda5050;
using Aisleway.Simulation;
using Aisleway.Topology;

namespace Aisleway.Server.Running;

/// <summary>
/// Drives a fleet in real time, on one thread: take commands, run the steps that are due, store, and only then answer and
/// publish. Other threads send it commands, and read its latest <see cref="FleetSnapshot"/>.
/// </summary>
internal sealed class FleetService : IDisposable
{
    // At high speeds, the steps of this long share one write and one snapshot.
    private static readonly TimeSpan _slice = TimeSpan.FromMilliseconds(20);

    // How often messages to real robots are checked for being overdue.
    private const int LinkMilliseconds = 100;

    // How often a write that has failed is tried again.
    private const int DiskRetryMilliseconds = 1000;

    private readonly ServerOptions _options;
    private readonly ConcurrentQueue<Command> _commands = new();
    private readonly AutoResetEvent _wake = new(false);
    private readonly NewTaskWriter _newTasks;
    private readonly Meters _meters;
    private readonly DemoFeed? _demo;
    private FleetSnapshot _snapshot;
    private volatile bool _isStopping;
    private string? _diskTrouble;
    private int _floorNumber;

    /// <summary>Starts a fleet in a new folder, or carries on with the one in an old folder.</summary>
    public FleetService(Store store, FleetSetup setup, ServerOptions options)
    {
        Store = store;
        _options = options;
        double speed = options.Speed > 0 ? options.Speed : ServerOptions.DefaultSpeed;
        Clock = new(speed, isPaused: options.Speed == 0 || store.WasPaused);
        Fleet = store.Setup is null ? setup.NewFleet() : Journal.Restore(store, setup, store.Checkpoint!.Fleet);
        Journal = new(store, Fleet, options.TracePath, isNew: store.Setup is null);
        if (store.Setup is null) Journal.Begin(setup.Tasks);
        else store.UpdateSetup(Fleet);
        History = new(Fleet.Layout.Grid.Count);
        Alarms = new(Fleet);
        _newTasks = new(store, Fleet.Warehouse.NewValidator(), () => _wake.Set());
        _demo = options.IsDemo ? new(this) : null;
        Link = options.Link is var (file, address) ? NewLink(file, address) : null;
        _snapshot = NewSnapshot();
        _meters = new(() => Snapshot);
        Running = Task.Factory.StartNew(Run, TaskCreationOptions.LongRunning);
    }

    public Store Store { get; }

    public FleetSnapshot Snapshot => Volatile.Read(ref _snapshot);

    /// <summary>Ends when the service is stopped, or with whatever broke it.</summary>
    public Task Running { get; }

    // These six are for commands, which run on the fleet's thread.
    public Fleet Fleet { get; private set; }

    public Journal Journal { get; private set; }

    public History History { get; private set; }

    public AlarmBoard Alarms { get; private set; }

    public StepClock Clock { get; }

    public RobotLink? Link { get; }

    private bool HasWork => !Clock.IsPaused && Link?.IsRunning != false && _diskTrouble is null && Fleet.Now < _options.LastStep
        && (!Fleet.IsAtRest || _demo is not null);

    public Task<int> Add(IReadOnlyList<PickTask> tasks) => _newTasks.Add(tasks);

    /// <summary>Runs something between two steps. The answer comes once what it changed is on disk.</summary>
    public async Task<T> Do<T>(Func<T> action, bool changesFleet = true)
    {
        var command = new Command(() => action(), changesFleet, new(TaskCreationOptions.RunContinuationsAsynchronously));
        _commands.Enqueue(command);
        _wake.Set();
        return (T)(await command.Answer.Task)!;
    }

    public Task Do(Action action) => Do<object?>(() =>
    {
        action();
        return null;
    });

    public void Step()
    {
        if (Link is { IsRunning: false }) throw RefusalException.Conflict($"no step can be run while {Link.Trouble}");
        long began = Stopwatch.GetTimestamp();
        var step = Fleet.Step();
        Journal.Record(step);
        History.Record(Fleet, step);
        _meters.CountStep(Stopwatch.GetElapsedTime(began));
    }

    /// <summary>A pause is stored, so that a restart does not set robots moving that a person has stopped.</summary>
    public void SetPaused(bool isPaused)
    {
        Store.SetPaused(isPaused);
        Clock.IsPaused = isPaused;
        Link?.IsPaused = isPaused;
    }

    /// <summary>Puts a new fleet on a new floor. Open tasks are cancelled, if that is allowed.</summary>
    public void Replace(FleetSetup setup, bool mayCancel)
    {
        if (_options.TracePath is not null)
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
            History = new(fleet.Layout.Grid.Count);
            Alarms = new(fleet);
            _newTasks.Validator = fleet.Warehouse.NewValidator();
            _floorNumber++;
        }
    }

    public void Dispose()
    {
        _isStopping = true;
        _wake.Set();
        Task.WaitAny(Running);
        Link?.Dispose();
        _newTasks.Dispose();
        Journal.Dispose();
        _meters.Dispose();
        _wake.Dispose();
    }

    private RobotLink NewLink(FleetFile file, BrokerAddress address)
    {
        var clock = Stopwatch.StartNew();
        return new(file, address.Connect, Fleet, new(() => clock.Elapsed, () => _wake.Set(), Relocate), Store.WasPaused);
    }

    private void Run()
    {
        while (!_isStopping)
        {
            RunRound(isLast: false);
            _demo?.TopUp();
            _wake.WaitOne(MillisecondsToSleep());
        }
        RunRound(isLast: true);
    }

    private void RunRound(bool isLast)
    {
        int stepBefore = Fleet.Now;
        TakeArrivals();
        var done = TakeCommands();
        ReceiveFromRobots();
        RunDueSteps();
        Journal.Orders?.NamePicks();
        bool mustStore = Journal.HasChanges || _diskTrouble is not null || done.Exists(entry => entry.Command.ChangesFleet);
        var failure = mustStore || isLast || (Fleet.Now != stepBefore && !HasWork) ? Commit() : null;
        Link?.SendDue(mayRelease: _diskTrouble is null && !Clock.IsPaused);
        Publish();
        foreach (var (command, result) in done)
        {
            if (failure is not null && command.ChangesFleet) command.Answer.SetException(failure);
            else command.Answer.SetResult(result);
        }
    }

    private void RunDueSteps()
    {
        long began = Stopwatch.GetTimestamp();
        while (HasWork && Clock.UntilDue == default && Stopwatch.GetElapsedTime(began) < _slice)
        {
            Clock.NoteStep();
            Step();
        }
    }

    private int MillisecondsToSleep()
    {
        int longest = Link is null ? int.MaxValue : LinkMilliseconds;
        if (_diskTrouble is not null) return Math.Min(longest, DiskRetryMilliseconds);
        return HasWork ? Math.Min(longest, (int)Math.Ceiling(Clock.UntilDue.TotalMilliseconds)) : longest;
    }

    private void ReceiveFromRobots()
    {
        try
        {
            if (_diskTrouble is null) Link?.ReceiveReports();
        }
        catch (IOException failure)
        {
            _diskTrouble = failure.Message;
            Link!.Halt();
        }
    }

    /// <summary>Makes the fleet anew from its record, as after a restart, but with its robots on other cells.</summary>
    private Fleet Relocate(int[] cells)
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
            return Fleet;
        }
    }

    private void TakeArrivals()
    {
        while (_newTasks.Arrivals.TryDequeue(out var demand)) Fleet.Warehouse.Accept(demand);
        _newTasks.OpenInFleet = Fleet.OpenTasks;
    }

    private List<(Command Command, object? Result)> TakeCommands()
    {
        List<(Command, object?)> done = [];
        for (int left = _commands.Count; left > 0 && _commands.TryDequeue(out var command); left--)
        {
            try
            {
                if (command.ChangesFleet && _diskTrouble is not null) throw new IOException(_diskTrouble);
                TakeArrivals();
                done.Add((command, command.Action()));
            }
            catch (Exception error) when (error is RefusalException or InputException or IOException)
            {
                command.Answer.SetException(error);
            }
        }
        return done;
    }

    /// <summary>
    /// If the disk takes nothing, the fleet stands still until it does, so that it never gets ahead of its record.
    /// </summary>
    private IOException? Commit()
    {
        try
        {
            Journal.Commit();
            _diskTrouble = null;
            _newTasks.OpenInFleet = Fleet.OpenTasks;
            return null;
        }
        catch (IOException failure)
        {
            _diskTrouble = failure.Message;
            return failure;
        }
    }

    private void Publish() => Interlocked.Exchange(ref _snapshot, NewSnapshot()).Supersede();

    private FleetSnapshot NewSnapshot() => new(Fleet, Journal.Orders, Clock, Link, Alarms, _floorNumber, _diskTrouble);

    private sealed record Command(Func<object?> Action, bool ChangesFleet, TaskCompletionSource<object?> Answer);
}
