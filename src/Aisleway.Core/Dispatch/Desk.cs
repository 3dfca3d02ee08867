using Aisleway.Graphs;

namespace Aisleway.Dispatch;

/// <summary>The tasks that want one shelf. They take turns.</summary>
internal sealed class ShelfQueue
{
    /// <summary>In order of priority, then of release.</summary>
    public List<Job> Waiting { get; } = [];

    public long WaitingWork { get; set; }

    public Job? Active { get; set; }
}

/// <summary>All that a dispatcher sees and may do: which tasks wait, which robots are free, and who has what.</summary>
internal sealed class Desk
{
    private static readonly Comparer<Job> _byPriority = Comparer<Job>.Create(Job.ByPriority);

    private readonly ShelfQueue?[] _queues;
    private readonly Queue<Job> _oldestFirst = new();
    private readonly int[] _unfinishedByRegion;
    private long _released;

    public Desk(Geography geography, int[] robotCells, int pickTime)
    {
        (Geography, RobotCells, PickTime) = (geography, robotCells, pickTime);
        int cells = geography.Grid.Count, robots = robotCells.Length;
        (_queues, _unfinishedByRegion, Inbound, Offers) = (new ShelfQueue?[cells], new int[cells], new int[cells], new(cells));
        (Jobs, Idle, Fetching, Reassigned) = (new Job?[robots], new(robots), new(robots), new(robots));
        StationBacklog = new int[cells];
        for (int robot = 0; robot < robots; robot++) Idle.Add(robot);
    }

    public Geography Geography { get; }

    public int[] RobotCells { get; }

    public int PickTime { get; }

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

    /// <summary>For each station's cell, the waiting jobs that name it.</summary>
    public int[] StationBacklog { get; }

    /// <summary>Jobs that are not closed, those still to be released included.</summary>
    public int OpenCount { get; private set; }

    public int WaitingCount { get; private set; }

    public long WaitingWork { get; private set; }

    /// <summary>Whether anything has happened, since the fleet last cleared this, that could allow a new match.</summary>
    public bool HasNews { get; set; }

    public ShelfQueue QueueOf(int shelf) => _queues[shelf]!;

    public Job? OldestWaiting()
    {
        while (_oldestFirst.TryPeek(out var job) && job.State != TaskState.Waiting) _oldestFirst.Dequeue();
        return _oldestFirst.TryPeek(out var oldest) ? oldest : null;
    }

    /// <summary>Whether a robot may be sent to a shelf. It leaves by a one-way door only once no work is left behind it.</summary>
    public bool MayFetch(int robot, int shelf)
    {
        int region = Geography.Regions[RobotCells[robot]];
        return region == Geography.Regions[shelf]
            || (_unfinishedByRegion[region] == 0 && Geography.Reaches(RobotCells[robot], shelf));
    }

    /// <summary>Takes note of a job that will be released now or later.</summary>
    public void Expect(Job job)
    {
        _unfinishedByRegion[Geography.Regions[job.Shelf]]++;
        OpenCount++;
        _queues[job.Shelf] ??= new();
    }

    public void Release(Job job)
    {
        job.Serial = ++_released;
        var queue = QueueOf(job.Shelf);
        queue.Waiting.Insert(~queue.Waiting.BinarySearch(job, _byPriority), job);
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
        if (job.IsReleased) waiting.RemoveAt(waiting.BinarySearch(job, _byPriority));
        job.Priority = priority;
        if (job.IsReleased) waiting.Insert(~waiting.BinarySearch(job, _byPriority), job);
        HasNews = true;
    }

    public void Assign(int robot, Job job, int station)
    {
        QueueOf(job.Shelf).Active = job;
        StopWaiting(job);
        (job.State, job.Station) = (TaskState.Fetching, station);
        Inbound[station]++;
        Hand(job, robot);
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
        Inbound[job.Station]--;
        HasNews = true;
    }

    /// <summary>Forgets a job, whatever its state, and frees its robot and its shelf.</summary>
    public void Close(Job job)
    {
        _unfinishedByRegion[Geography.Regions[job.Shelf]]--;
        OpenCount--;
        HasNews = job.IsClosed = true;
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
        Idle.Remove(robot);
        Fetching.Add(robot);
        Reassigned.Add(robot);
    }

    private void Relieve(int robot)
    {
        Jobs[robot] = null;
        Idle.Add(robot);
        Fetching.Remove(robot);
        Reassigned.Add(robot);
    }

    private void StopWaiting(Job job)
    {
        var waiting = QueueOf(job.Shelf).Waiting;
        waiting.RemoveAt(waiting.BinarySearch(job, _byPriority));
        CountWaiting(job, -1);
    }

    private void CountWaiting(Job job, int change)
    {
        WaitingCount += change;
        WaitingWork += change * job.Work;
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
