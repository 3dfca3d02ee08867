using Aisleway.Common;

namespace Aisleway.Dispatch;

/// <summary>Why a robot cannot be given a task. One that is dead is also down.</summary>
[Flags]
internal enum Absence : byte { None = 0, Down = 1, Dead = 2, Charging = 4 }

/// <summary>All that a dispatcher sees and may do: which tasks wait, which robots are free, and who has what.</summary>
internal sealed class Desk
{
    private static readonly Comparer<Job> _byPriority = Comparer<Job>.Create(Job.ByPriority);

    // By slot, and by name.
    private readonly ShelfQueue?[] _queues, _shelves;
    private readonly Absence[] _absences;
    private readonly Queue<Job> _oldestFirst = new();
    private readonly int[] _unfinishedByRegion;
    private long _released;

    public Desk(Geography geography, int[] shelves, int[] robotCells, Pickers pickers)
    {
        (Geography, RobotCells, Pickers) = (geography, robotCells, pickers);
        int cells = geography.Grid.Count, robots = robotCells.Length;
        (_queues, _unfinishedByRegion, Inbound, Offers) = (new ShelfQueue?[cells], new int[cells], new int[cells], new(cells));
        (Jobs, Idle, Fetching, Reassigned) = (new Job?[robots], new(robots), new(robots), new(robots));
        (StationBacklog, InboundPicks, _shelves, _absences) =
            (new int[cells], new int[cells], new ShelfQueue?[cells], new Absence[robots]);
        foreach (int shelf in shelves) _queues[shelf] = _shelves[shelf] = new(shelf);
        for (int robot = 0; robot < robots; robot++) Idle.Add(robot);
    }

    public Geography Geography { get; }

    public int[] RobotCells { get; }

    public Pickers Pickers { get; }

    public Batteries? Batteries { get; set; }

    /// <summary>Null while no cell is shut.</summary>
    public Access? Access { get; set; }

    public IEnumerable<ShelfQueue> Shelves => _shelves.OfType<ShelfQueue>();

    /// <summary>Jobs with a blockage. Those that wait are in no queue meanwhile.</summary>
    public HashSet<Job> Blocked { get; } = [];

    /// <summary>Robots with a job.</summary>
    public int BusyCount { get; private set; }

    /// <summary>Each robot's job.</summary>
    public Job?[] Jobs { get; }

    public IndexSet Idle { get; }

    public IndexSet Fetching { get; }

    /// <summary>Robots that have been given a job, or relieved of one, since the fleet last cleared this.</summary>
    public IndexSet Reassigned { get; }

    /// <summary>Shelves that are in their slots, unclaimed, and wanted.</summary>
    public IndexSet Offers { get; }

    /// <summary>For each station's cell, the jobs that have a robot and have yet to be picked there.</summary>
    public int[] Inbound { get; }

    /// <summary>For each station's cell, the steps that those jobs' picks are expected to take.</summary>
    public int[] InboundPicks { get; }

    /// <summary>For each station's cell, the waiting jobs that name it.</summary>
    public int[] StationBacklog { get; }

    /// <summary>Jobs that are not closed, those still to be released included.</summary>
    public int OpenCount { get; private set; }

    public int WaitingCount { get; private set; }

    public long WaitingWork { get; private set; }

    public long WaitingTrips { get; private set; }

    /// <summary>Whether anything has happened, since the fleet last cleared this, that could allow a new match.</summary>
    public bool HasNews { get; set; }

    public ShelfQueue QueueOf(int shelf) => _queues[shelf]!;

    public ShelfQueue? QueueAt(int slot) => _queues[slot];

    public IEnumerable<Job> AllWaiting() =>
        Shelves.SelectMany(shelf => shelf.Waiting)
            .Concat(Blocked.Where(job => job.State == TaskState.Waiting).OrderBy(job => job.Serial));

    public int PickTimeOf(Job job) => Pickers.Expected(job.OwnPickTime, job.Station);

    public bool IsLoaded(int robot) => Jobs[robot] is { State: > TaskState.Fetching };

    public bool Is(int robot, Absence anyOf) => (_absences[robot] & anyOf) != 0;

    public void SetAbsence(int robot, Absence absence, bool holds)
    {
        _absences[robot] = holds ? _absences[robot] | absence : _absences[robot] & ~absence;
        if (_absences[robot] == Absence.None && Jobs[robot] is null) Idle.Add(robot);
        else Idle.Remove(robot);
    }

    /// <summary>The nearest station to which a shelf can be taken while cells are shut, if there is one.</summary>
    public int? OpenStation(int shelf) => Geography.Stations.Where(station => Access!.Serves(shelf, station))
        .OrderBy(station => Geography.Grid.Manhattan(shelf, station)).Cast<int?>().FirstOrDefault();

    public Job? OldestWaiting()
    {
        while (_oldestFirst.TryPeek(out var job) && job is not { State: TaskState.Waiting, Blockage: null }) _oldestFirst.Dequeue();
        return _oldestFirst.TryPeek(out var oldest) ? oldest : null;
    }

    /// <summary>Whether a robot may be sent to a shelf. It leaves by a one-way door only once no work is left behind it.</summary>
    public bool MayGo(int robot, int shelf)
    {
        int region = Geography.Regions[RobotCells[robot]];
        return (region == Geography.Regions[shelf]
            || (_unfinishedByRegion[region] == 0 && Geography.Reaches(RobotCells[robot], shelf)))
            && Access?.Leads(RobotCells[robot], shelf, loaded: false) != false;
    }

    /// <summary>The same, and whether its battery would last for the shelf's next task.</summary>
    public bool MayFetch(int robot, int shelf) => MayGo(robot, shelf) && Batteries?.Afford(robot, shelf) != false;

    public bool MayTakeOver(int robot, Job job) =>
        Batteries?.Suffices(
            Batteries.Charges[robot], RobotCells[robot], job.Shelf, Geography.RoundTrip(job.Shelf, job.Station)) != false;

    /// <summary>Takes note of a job that will be released now or later.</summary>
    public void Expect(Job job)
    {
        job.Queue = _shelves[job.ShelfName]!;
        _unfinishedByRegion[Geography.Regions[job.Shelf]]++;
        OpenCount++;
    }

    public void Release(Job job)
    {
        job.Serial = ++_released;
        StartWaiting(job);
    }

    /// <summary>Puts a job whose shelf has not been lifted back in its queue.</summary>
    public void Unassign(Job job)
    {
        SetBlockage(job, null);
        NoteStationDone(job);
        Relieve(job.Robot);
        (job.State, job.Robot, job.Queue.Active) = (TaskState.Waiting, -1, null);
        StartWaiting(job);
    }

    public void SetBlockage(Job job, string? blockage)
    {
        bool changes = blockage is null ? Blocked.Remove(job) : Blocked.Add(job);
        job.Blockage = blockage;
        if (!changes || job.State != TaskState.Waiting) return;
        if (blockage is null) StartWaiting(job);
        else StopWaiting(job);
    }

    /// <summary>Gives a shelf that is away another slot.</summary>
    public void Reslot(ShelfQueue shelf, int slot)
    {
        if (_queues[shelf.Slot] == shelf) _queues[shelf.Slot] = null;
        _queues[shelf.Slot = slot] = shelf;
        foreach (var job in shelf.Waiting)
        {
            CountWaiting(job, -1);
            Remeasure(job);
            CountWaiting(job, +1);
        }
    }

    private void Remeasure(Job job)
    {
        if (!job.NamesStation) job.Station = Geography.NearestStation(job.Shelf);
        job.Trip = Geography.RoundTrip(job.Shelf, job.Station);
        job.Work = job.Trip + PickTimeOf(job);
    }

    private void StartWaiting(Job job)
    {
        Remeasure(job);
        job.Queue.Waiting.Insert(~job.Queue.Waiting.BinarySearch(job, _byPriority), job);
        OldestWaiting();
        // Behind a task that waits for long, the ones that have started would pile up.
        for (int left = _oldestFirst.Count > 2 * WaitingCount + 1000 ? _oldestFirst.Count : 0; left > 0; left--)
            if (_oldestFirst.Dequeue() is { State: TaskState.Waiting } older) _oldestFirst.Enqueue(older);
        _oldestFirst.Enqueue(job);
        CountWaiting(job, +1);
    }

    public void Reprioritise(Job job, long priority)
    {
        var waiting = QueueOf(job.Shelf).Waiting;
        bool isQueued = job is { IsReleased: true, Blockage: null };
        if (isQueued) waiting.RemoveAt(waiting.BinarySearch(job, _byPriority));
        job.Priority = priority;
        if (isQueued) waiting.Insert(~waiting.BinarySearch(job, _byPriority), job);
        HasNews = true;
    }

    public void Assign(int robot, Job job, int station)
    {
        QueueOf(job.Shelf).Active = job;
        StopWaiting(job);
        job.State = TaskState.Fetching;
        // A dispatcher's choice of station stands only if the battery allows it, and the way is open.
        if (Batteries?.Suffices(
            Batteries.Charges[robot], RobotCells[robot], job.Shelf, Geography.RoundTrip(job.Shelf, station)) != false)
            job.Station = station;
        if (!job.NamesStation && Access?.Serves(job.Shelf, job.Station) == false)
            job.Station = OpenStation(job.Shelf) ?? job.Station;
        CountInbound(job, +1);
        Hand(job, robot);
    }

    /// <summary>Sends a job that has a robot to another station.</summary>
    public void Redirect(Job job, int station)
    {
        CountInbound(job, -1);
        job.Station = station;
        CountInbound(job, +1);
    }

    /// <summary>Passes a job that has not been lifted to an idle robot.</summary>
    public void TakeOver(int robot, Job job)
    {
        Relieve(job.Robot);
        job.Takeovers++;
        Hand(job, robot);
    }

    public void NoteLifted(Job job) => Fetching.Remove(job.Robot);

    /// <summary>Notes that a job with a robot needs its station no more.</summary>
    public void NoteStationDone(Job job)
    {
        CountInbound(job, -1);
        HasNews = true;
    }

    /// <summary>Forgets a job, whatever its state, and frees its robot and its shelf.</summary>
    public void Close(Job job)
    {
        _unfinishedByRegion[Geography.Regions[job.Shelf]]--;
        OpenCount--;
        HasNews = job.IsClosed = true;
        SetBlockage(job, null);
        if (job.Robot >= 0)
        {
            Relieve(job.Robot);
            QueueOf(job.Shelf).Active = null;
            UpdateOffer(job.Shelf);
        }
        else if (job.IsReleased)
        {
            StopWaiting(job);
        }
    }

    private void Hand(Job job, int robot)
    {
        (Jobs[robot], job.Robot) = (job, robot);
        BusyCount++;
        Idle.Remove(robot);
        Fetching.Add(robot);
        Reassigned.Add(robot);
    }

    private void Relieve(int robot)
    {
        Jobs[robot] = null;
        BusyCount--;
        if (_absences[robot] == Absence.None) Idle.Add(robot);
        Fetching.Remove(robot);
        Reassigned.Add(robot);
    }

    private void StopWaiting(Job job)
    {
        var waiting = QueueOf(job.Shelf).Waiting;
        waiting.RemoveAt(waiting.BinarySearch(job, _byPriority));
        CountWaiting(job, -1);
    }

    private void CountInbound(Job job, int change)
    {
        Inbound[job.Station] += change;
        InboundPicks[job.Station] += change * PickTimeOf(job);
    }

    private void CountWaiting(Job job, int change)
    {
        WaitingCount += change;
        WaitingWork += change * job.Work;
        WaitingTrips += change * job.Trip;
        QueueOf(job.Shelf).WaitingWork += change * job.Work;
        if (job.NamesStation) StationBacklog[job.Station] += change;
        HasNews = true;
        UpdateOffer(job.Shelf);
    }

    private void UpdateOffer(int shelf)
    {
        if (QueueOf(shelf) is { Active: null, Waiting.Count: > 0 }) Offers.Add(shelf);
        else Offers.Remove(shelf);
    }
}
