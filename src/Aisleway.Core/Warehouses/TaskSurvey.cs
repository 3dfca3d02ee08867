using Aisleway.Dispatch;
using Aisleway.Graphs;

namespace Aisleway.Warehouses;

/// <summary>Checks tasks against a floor and its robots, and measures them. One instance serves one thread.</summary>
internal sealed class TaskSurvey(Layout layout, int[] robotStarts, int pickTime)
{
    private readonly bool[] _reachable = layout.ReachableFrom(robotStarts);

    public Geography Geography { get; } = new(layout.Grid, layout.ShelfHomes, layout.StationCells, layout.Regions);

    /// <exception cref="InputException">A task is invalid or impossible, or two have one id.</exception>
    public Job[] Measure(IReadOnlyList<PickTask> tasks)
    {
        var ids = new HashSet<string>();
        foreach (var task in tasks)
        {
            Check(task);
            if (!ids.Add(task.Id)) throw Duplicate(task);
        }
        var jobs = new Job[tasks.Count];
        // Measuring station by station needs each station's tables once, however few of them fit in memory.
        foreach (var (index, task) in tasks.Index()
            .OrderBy(item => (item.Item.Station ?? item.Item.Shelf) is var at ? (at.Y, at.X) : default))
            jobs[index] = Measure(task);
        return jobs;
    }

    public static InputException Duplicate(PickTask task) => task.Origin.Refuse($"duplicate task id '{task.Id}'");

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

    private Job Measure(PickTask task)
    {
        int shelf = layout.Grid.Number(task.Shelf);
        int? named = task.Station is { } cell ? layout.Grid.Number(cell) : null;
        int station = named ?? Geography.NearestStation(shelf);
        int trip = Geography.RoundTrip(shelf, station);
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
            Release = task.Release,
            Work = trip + pickTime,
            LeastWork = Geography.LeastRoundTrip(shelf, named) + pickTime,
        };
    }

    private static InputException Refuse(PickTask task, string predicate) => task.Origin.Refuse($"task '{task.Id}' {predicate}");
}
