using System.Collections.Concurrent;
using System.Diagnostics;
using Aisleway.Model;
using Aisleway.Server.Common;
using Aisleway.Server.Storage;
using Aisleway.Server.Vda5050;
using Aisleway.Simulation;

namespace Aisleway.Server.Running;

/// <summary>
/// Drives a fleet in real time, on one thread: take commands, run the steps that are due, store, and only then answer and
/// publish. Other threads send it commands, and read its latest <see cref="FleetSnapshot"/>. All else belongs to its thread.
/// </summary>
internal sealed class FleetService : IDisposable
{
    // At high speeds, the steps of this long share one write and one snapshot.
    private static readonly TimeSpan _slice = TimeSpan.FromMilliseconds(20);

    // How often messages to real robots are checked for being overdue.
    private const int LinkMilliseconds = 100;

    // The wall clock may be set meanwhile.
    private const int LongestSleepMilliseconds = 10_000;

    // How often a write that has failed is tried again.
    private const int DiskRetryMilliseconds = 1000;

    private readonly ConcurrentQueue<Command> _commands = new();
    private readonly AutoResetEvent _wake = new(false);
    private readonly ServerOptions _options;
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
        Journal = store.Setup is null
            ? new(store, setup.NewFleet(), options.TracePath)
            : Journal.Resume(store, setup, options.TracePath);
        // A fleet file that does not fit must be refused before the folder takes its robots.
        var map = options.Link is var (file, _) ? RobotMap.Of(file, Fleet.Floor, Fleet.Options) : null;
        if (store.Setup is null) Journal.Begin(setup, options.Site);
        else store.UpdateSetup(StoredSetup.Of(Fleet, options.Site), Checkpoints.Save(Fleet.Warehouse));

        double usualSpeed = Fleet.Floor is Site ? 1 / Fleet.Warehouse.State.Clock.TickSeconds : ServerOptions.DefaultSpeed;
        Clock = new(options.Speed > 0 ? options.Speed.Value : usualSpeed, isPaused: options.Speed == 0 || store.WasPaused);
        (History, Alarms) = (new(Fleet.Floor), new());
        _newTasks = new(store, Fleet.Warehouse, Wake);
        _demo = options.IsDemo ? new(this) : null;
        var clock = Stopwatch.StartNew();
        if (options.Link is var (_, address))
            Link = new(map!, address.Connect, new(Fleet.Warehouse), new(() => clock.Elapsed, Wake, Relocate), store.WasPaused);
        _snapshot = NewSnapshot();
        _meters = new(() => Snapshot);
        Running = Task.Factory.StartNew(Run, TaskCreationOptions.LongRunning);
    }

    public Store Store { get; }

    public FleetSnapshot Snapshot => Volatile.Read(ref _snapshot);

    /// <summary>For any thread.</summary>
    public Floor Floor => Snapshot.Fleet.Floor;

    /// <summary>Ends when the service is stopped, or with whatever broke it.</summary>
    public Task Running { get; }

    public Journal Journal { get; private set; }

    public Fleet Fleet => Journal.Fleet;

    public StepClock Clock { get; }

    public History History { get; private set; }

    public AlarmBoard Alarms { get; private set; }

    public RobotLink? Link { get; }

    private bool HasWork => !Clock.IsPaused && Link?.IsRunning != false && _diskTrouble is null && Fleet.Now < _options.LastStep
        && (!Fleet.IsAtRest || _demo is not null);

    /// <summary>Runs something between two steps. The answer comes once what it changed is on disk.</summary>
    public async Task<T> Do<T>(Func<T> action, bool changesFleet = true)
    {
        var command = new Command(() => action(), changesFleet, new(TaskCreationOptions.RunContinuationsAsynchronously));
        _commands.Enqueue(command);
        _wake.Set();
        return (T)(await command.Answer.Task)!;
    }

    /// <summary>The same for something that changes nothing.</summary>
    public Task<T> Read<T>(Func<T> read) => Do(read, changesFleet: false);

    public Task Do(Action action) => Do<object?>(() =>
    {
        action();
        return null;
    });

    /// <summary>Stores all the tasks or none. Returns how many were new: one that is sent again is left as it is.</summary>
    public Task<int> Add(IReadOnlyList<ITask> tasks)
    {
        ServerLimits.CheckBatch(tasks.Count, "tasks");
        if (tasks.All(task => task is PickTask)) return _newTasks.Add(tasks);
        if (_options.TracePath is not null) throw RefusalException.Conflict("the trace cannot hold a transport");
        // Only the planner can tell whether the fleet leaves room for a transport.
        return Do(() => _newTasks.AddNow(tasks)).Unwrap();
    }

    public void Step()
    {
        if (Link is { IsRunning: false }) throw RefusalException.Conflict($"no step can be run while {Link.Trouble}");
        long began = Stopwatch.GetTimestamp();
        Journal.Record(Fleet.Step());
        History.Record(Fleet);
        _meters.CountStep(Stopwatch.GetElapsedTime(began));
    }

    /// <summary>A pause is stored, so that a restart does not set robots moving that a person has stopped.</summary>
    public void SetPaused(bool isPaused)
    {
        Store.SetPaused(isPaused);
        Clock.IsPaused = isPaused;
        Link?.IsPaused = isPaused;
    }

    /// <summary>Puts a new fleet on a new layout. Open tasks are cancelled, if that is allowed.</summary>
    public void Replace(FleetSetup setup, bool mayCancel)
    {
        if (Fleet.Floor is Site) throw RefusalException.Conflict("a site changes only at a restart, by giving its edited file");
        if (_options.TracePath is not null) throw RefusalException.Conflict("the floor cannot change while a trace is written");
        if (Link is not null) throw RefusalException.Conflict("the floor cannot change under real robots");
        if (Journal.Orders is not null) throw RefusalException.Conflict("the floor cannot change while its shelves hold stock");
        var next = new Journal(Store, setup.NewFleet());
        ChangeFleet(() =>
        {
            Journal.Commit();
            if (!mayCancel && _demo is null && Fleet.OpenTasks > 0)
                throw RefusalException.Conflict(
                    $"{Fleet.OpenTasks} tasks are open", "; a new floor cancels them, so it needs force");
            next.Begin(setup, lastStep: Fleet.Now);
            return next;
        });
        (History, Alarms) = (new(Fleet.Floor), new());
        _floorNumber++;
    }

    public void Dispose()
    {
        _isStopping = true;
        Wake();
        Task.WaitAny(Running);
        foreach (var part in (IDisposable?[])[Link, _meters, _newTasks, Journal, _wake]) part?.Dispose();
    }

    private void Wake() => _wake.Set();

    private DrivenWarehouse Relocate(int[] cells)
    {
        ChangeFleet(() => Journal.Relocate(cells));
        return new(Fleet.Warehouse);
    }

    private void ChangeFleet(Func<Journal> change)
    {
        lock (_newTasks.Gate)
        {
            _newTasks.HandOver();
            Journal = change();
            _newTasks.Serve(Fleet.Warehouse);
        }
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
        var done = TakeCommands();
        _newTasks.HandOver();
        if (_diskTrouble is null && Link is not null && TryWrite(Link.ReceiveReports) is not null) Link.Halt();
        Fleet.Warehouse.Fulfilment?.WallClock.Follow(DateTimeOffset.UtcNow, Clock.Speed);
        RunDueSteps();
        Journal.Orders?.Picks.Name();
        bool mustStore = Journal.HasChanges || _diskTrouble is not null || done.Exists(entry => entry.Command.ChangesFleet);
        var failure = mustStore || isLast || (Fleet.Now != stepBefore && !HasWork) ? TryWrite(Journal.Commit) : null;
        _newTasks.HandOver();
        Link?.SendDue(mayRelease: _diskTrouble is null && !Clock.IsPaused);
        Interlocked.Exchange(ref _snapshot, NewSnapshot()).Supersede();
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
        double untilRelease =
            (Fleet.Warehouse.Fulfilment?.Register.NextDate - DateTimeOffset.UtcNow)?.TotalMilliseconds ?? int.MaxValue;
        int longest = (int)Math.Clamp(Math.Ceiling(untilRelease), 0, Link is null ? LongestSleepMilliseconds : LinkMilliseconds);
        if (_diskTrouble is not null) return Math.Min(longest, DiskRetryMilliseconds);
        return HasWork ? Math.Min(longest, (int)Math.Ceiling(Clock.UntilDue.TotalMilliseconds)) : longest;
    }

    private List<(Command Command, object? Result)> TakeCommands()
    {
        List<(Command, object?)> done = [];
        for (int left = _commands.Count; left > 0 && _commands.TryDequeue(out var command); left--)
        {
            try
            {
                if (command.ChangesFleet && _diskTrouble is not null) throw new IOException(_diskTrouble);
                _newTasks.HandOver();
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
    private IOException? TryWrite(Action write)
    {
        try
        {
            write();
            _diskTrouble = null;
            return null;
        }
        catch (IOException failure)
        {
            _diskTrouble = failure.Message;
            return failure;
        }
    }

    private FleetSnapshot NewSnapshot()
    {
        var attention = Link?.Attention ?? [];
        string? fleetTrouble = Link?.Trouble ?? (Fleet.WaitsForPeople ? null : Fleet.Stall);
        var alarms = Alarms.Review(Fleet, Link?.Broker, attention, fleetTrouble, _diskTrouble);
        string? trouble = _diskTrouble is null ? fleetTrouble : $"the fleet stands still, as nothing can be stored: {_diskTrouble}";
        return new(Journal, Link, Figures.Of(Journal, Clock, trouble, Link?.Broker), _floorNumber)
        {
            Attention = attention,
            Alarms = alarms,
            DiskTrouble = _diskTrouble,
        };
    }

    private sealed record Command(Func<object?> Action, bool ChangesFleet, TaskCompletionSource<object?> Answer);
}
