using Aisleway.Dispatch;
using Aisleway.Graphs;

namespace Aisleway.Warehouses;

/// <summary>Every task that a fleet has accepted: it checks them, finds them by id, and holds them until their release.</summary>
internal sealed class TaskBook(Layout layout, Desk desk)
{
    private readonly bool[] _reachable = layout.ReachableFrom(desk.RobotCells);
    private readonly Dictionary<string, Job> _jobs = [];
    private readonly PriorityQueue<Job, (int Release, int Order)> _unreleased = new();

    public int Count => _jobs.Count;

    public Job? Find(string id) => _jobs.GetValueOrDefault(id);

    public bool HasUnreleased => NextUnreleased() is not null;

    /// <summary>Accepts all the tasks or none.</summary>
    public void Accept(IReadOnlyList<PickTask> tasks, int nextStep)
    {
        var ids = new HashSet<string>();
        foreach (var task in tasks)
        {
            Check(task);
            if (_jobs.ContainsKey(task.Id) || !ids.Add(task.Id)) throw task.Origin.Refuse($"duplicate task id '{task.Id}'");
        }
        var jobs = new Job[tasks.Count];
        // Measuring station by station needs each station's tables once, however few of them fit in memory.
        foreach (var (index, task) in tasks.Index()
            .OrderBy(item => (item.Item.Station ?? item.Item.Shelf) is var at ? (at.Y, at.X) : default))
            jobs[index] = Measure(task, nextStep);
        foreach (var job in jobs)
        {
            _jobs.Add(job.Id, job);
            _unreleased.Enqueue(job, (job.Release, _jobs.Count));
            desk.Expect(job);
        }
    }

    public Job? TakeDue(int now) => NextUnreleased()?.Release <= now ? _unreleased.Dequeue() : null;

    private Job? NextUnreleased()
    {
        while (_unreleased.TryPeek(out var job, out _))
        {
            if (job.State != TaskState.Cancelled) return job;
            _unreleased.Dequeue();
        }
        return null;
    }

    private void Check(PickTask task)
    {
        Roster.CheckId(task.Id, "task", task.Origin);
        int shelf = layout.Require(task.Shelf, tile => tile == Tile.Shelf, fact => Refuse(task, $"is not on a shelf: {fact}"));
        if (task.Station is { } station)
            layout.Require(station, tile => tile == Tile.Station, fact => Refuse(task, $"names no station: {fact}"));
        if (task.Release is < 0 or > Limits.Release)
            throw Refuse(task, $"has the release step {task.Release}; it must be from 0 to {Limits.Release}");
        if (!_reachable[shelf]) throw Refuse(task, $"is on the shelf at {task.Shelf}, which no robot can reach");
    }

    private Job Measure(PickTask task, int nextStep)
    {
        int shelf = layout.Grid.Number(task.Shelf);
        int? named = task.Station is { } cell ? layout.Grid.Number(cell) : null;
        int station = named ?? desk.Geography.NearestStation(shelf);
        int trip = desk.Geography.RoundTrip(shelf, station);
        if (trip >= Terrain.Unreachable)
            throw Refuse(
                task, $"cannot be done: a loaded robot cannot get from {task.Shelf} to the station at {task.Station} and back");
        return new Job
        {
            Id = task.Id,
            Shelf = shelf,
            NamesStation = named is not null,
            Station = station,
            Priority = task.Priority ?? Job.NoPriority,
            Release = Math.Max(task.Release, nextStep),
            Work = trip + desk.PickTime,
            LeastWork = desk.Geography.LeastRoundTrip(shelf, named) + desk.PickTime,
        };
    }

    private static InputException Refuse(PickTask task, string predicate) => task.Origin.Refuse($"task '{task.Id}' {predicate}");
}
