using System.Collections.Concurrent;
using System.Diagnostics;
using Aisleway.Execution;
using Aisleway.Server.Common;
using Aisleway.Server.Storage;
using Aisleway.Server.Vda5050;

namespace Aisleway.Server.Running;

/// <summary>
/// Drives a fleet in real time, on one thread: take commands, run the steps that are due, store, and only then answer and
/// publish. Other threads send it commands, and read its latest <see cref="FleetSnapshot"/>. All else belongs to its thread.
/// </summary>
internal abstract class FleetService(Store store, ServerOptions options) : IDisposable
{
    // At high speeds, the steps of this long share one write and one snapshot.
    private static readonly TimeSpan _slice = TimeSpan.FromMilliseconds(20);

    // How often messages to real robots are checked for being overdue.
    private const int LinkMilliseconds = 100;

    // How often a write that has failed is tried again.
    private const int DiskRetryMilliseconds = 1000;

    private readonly ConcurrentQueue<Command> _commands = new();
    private readonly AutoResetEvent _wake = new(false);
    private Meters? _meters;
    private FleetSnapshot? _snapshot;
    private volatile bool _isStopping;
    private string? _diskTrouble;

    public Store Store => store;

    public virtual FleetSnapshot Snapshot => Volatile.Read(ref _snapshot)!;

    /// <summary>Ends when the service is stopped, or with whatever broke it.</summary>
    public Task Running { get; private set; } = Task.CompletedTask;

    public StepClock Clock { get; } =
        new(options.Speed > 0 ? options.Speed : ServerOptions.DefaultSpeed, isPaused: options.Speed == 0 || store.WasPaused);

    public History History { get; protected set; } = new();

    public AlarmBoard Alarms { get; protected set; } = new([]);

    public RobotLink? Link { get; private set; }

    public abstract ITaskTable<IStoredTask> StoredTasks { get; }

    public abstract IReadOnlyList<string> RobotIds { get; }

    public abstract IReadOnlyList<BlockedTask> Blocked { get; }

    protected ServerOptions Options => options;

    /// <summary>The last step run.</summary>
    protected abstract int Now { get; }

    /// <summary>Whether further steps would change nothing but the time.</summary>
    protected abstract bool IsAtRest { get; }

    protected abstract bool HasChangesToStore { get; }

    protected abstract string? Stall { get; }

    protected abstract IEnumerable<Stoppage> Stoppages { get; }

    private bool HasWork =>
        !Clock.IsPaused && Link?.IsRunning != false && _diskTrouble is null && Now < options.LastStep && !IsAtRest;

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
        StepFleet();
        _meters!.CountStep(Stopwatch.GetElapsedTime(began));
    }

    /// <summary>A pause is stored, so that a restart does not set robots moving that a person has stopped.</summary>
    public void SetPaused(bool isPaused)
    {
        Store.SetPaused(isPaused);
        Clock.IsPaused = isPaused;
        Link?.IsPaused = isPaused;
    }

    /// <summary>Null if the fleet has no such task, or has forgotten it, as it does those that are over and stored.</summary>
    public abstract TaskState? StateInFleet(string taskId);

    /// <summary>The task is waiting.</summary>
    public abstract void SetPriority(string taskId, int? priority);

    /// <summary>The task is not over. Returns false while a real robot may be lifting its load.</summary>
    /// <exception cref="RefusalException">It has got too far.</exception>
    public abstract bool TryCancel(string taskId);

    public abstract void BreakDown(int robot, int? steps);

    public abstract void Repair(int robot);

    /// <exception cref="IOException">Nothing could be stored.</exception>
    public abstract void Commit();

    public void Dispose()
    {
        _isStopping = true;
        Wake();
        Task.WaitAny(Running);
        Link?.Dispose();
        _meters?.Dispose();
        DisposeParts();
        _wake.Dispose();
    }

    /// <summary>The last thing that a subclass's constructor does.</summary>
    protected void Start(Func<FleetFile, RobotMap> mapFor, IDrivenFleet fleet)
    {
        var clock = Stopwatch.StartNew();
        if (options.Link is var (file, address))
            Link = new(mapFor(file), address.Connect, fleet, new(() => clock.Elapsed, Wake, Relocate), Store.WasPaused);
        Alarms = new(Stoppages);
        _snapshot = NewSnapshot(Status());
        _meters = new(() => Snapshot);
        Running = Task.Factory.StartNew(Run, TaskCreationOptions.LongRunning);
    }

    protected void Wake() => _wake.Set();

    protected abstract void StepFleet();

    /// <summary>Makes the fleet anew from its record, as after a restart, but with its robots on other cells.</summary>
    protected abstract IDrivenFleet Relocate(int[] cells);

    protected abstract FleetSnapshot NewSnapshot(ServiceStatus status);

    /// <summary>Takes in what other threads have stored for the fleet.</summary>
    protected virtual void TakeArrivals() { }

    protected virtual void BeforeStoring() { }

    protected virtual void AfterRound() { }

    protected virtual void DisposeParts() { }

    private void Run()
    {
        while (!_isStopping)
        {
            RunRound(isLast: false);
            AfterRound();
            _wake.WaitOne(MillisecondsToSleep());
        }
        RunRound(isLast: true);
    }

    private void RunRound(bool isLast)
    {
        int stepBefore = Now;
        TakeArrivals();
        var done = TakeCommands();
        ReceiveFromRobots();
        RunDueSteps();
        BeforeStoring();
        bool mustStore = HasChangesToStore || _diskTrouble is not null || done.Exists(entry => entry.Command.ChangesFleet);
        var failure = mustStore || isLast || (Now != stepBefore && !HasWork) ? TryCommit() : null;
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
    private IOException? TryCommit()
    {
        try
        {
            Commit();
            _diskTrouble = null;
            return null;
        }
        catch (IOException failure)
        {
            _diskTrouble = failure.Message;
            return failure;
        }
    }

    private void Publish() => Interlocked.Exchange(ref _snapshot, NewSnapshot(Status()))!.Supersede();

    private ServiceStatus Status()
    {
        var attention = Link?.Attention ?? [];
        string? fleetTrouble = Link?.Trouble ?? Stall;
        var alarms = Alarms.Review(Stoppages, Link?.Broker, attention, fleetTrouble, _diskTrouble);
        string? trouble = _diskTrouble is null ? fleetTrouble : $"the fleet stands still, as nothing can be stored: {_diskTrouble}";
        return new(Clock.IsPaused, Clock.Speed, attention, alarms, trouble, _diskTrouble);
    }

    private sealed record Command(Func<object?> Action, bool ChangesFleet, TaskCompletionSource<object?> Answer);
}
