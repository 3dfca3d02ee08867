using Aisleway.Dispatch;
using Aisleway.Model;
using Aisleway.Topology;

namespace Aisleway.Simulation;

/// <summary>Checks tasks against a floor and its robots, and measures them. One instance serves one thread.</summary>
internal sealed class TaskSurvey(
    Layout layout, Layout slots, int[] robotStarts, FleetOptions options, Func<int, int, string?> objectionToTrip)
{
    private readonly bool[] _reachable = layout.ReachableFrom(robotStarts);

    public Geography Geography { get; } = new(layout.Grid, slots.ShelfHomes, layout.StationCells, layout.Regions);

    public Pickers Pickers { get; } = PickersOf(layout, options);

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

    private static Pickers PickersOf(Layout layout, FleetOptions options)
    {
        Dictionary<int, int> byStation = [];
        foreach (var (cell, steps, origin) in options.Pickers.Select(picker => (picker.Station, picker.PickTime, picker.Origin)))
        {
            int station =
                layout.Require(cell, tile => tile == Tile.Station, fact => origin.Refuse($"a picker is at no station: {fact}"));
            if (ObjectionToPickTime(steps, options) is { } objection) throw origin.Refuse($"the station at {cell} {objection}");
            if (!byStation.TryAdd(station, steps)) throw origin.Refuse($"the station at {cell} has two pick times");
        }
        var drawn = options.PickDistribution is { } text ? Distribution.Parse(text, "the pick distribution") : null;
        return new(options.PickTime, byStation, drawn, options.Seed);
    }

    private static string? ObjectionToPickTime(int? steps, FleetOptions options) => steps < options.PickTime
        || steps > Limits.PickTime
        ? $"has the pick time {steps}; it must be from the fleet's own, {options.PickTime}, to {Limits.PickTime}"
        : null;

    private void Check(PickTask task)
    {
        RobotRules.CheckId(task.Id, "task", task.Origin);
        int shelf = layout.Require(task.Shelf, tile => tile == Tile.Shelf, fact => Refuse(task, $"is not on a shelf: {fact}"));
        if (task.Station is { } station)
            layout.Require(station, tile => tile == Tile.Station, fact => Refuse(task, $"names no station: {fact}"));
        if (task.Release is < 0 or > Limits.Release)
            throw Refuse(task, $"has the release step {task.Release}; it must be from 0 to {Limits.Release}");
        if (ObjectionToPickTime(task.PickTime, options) is { } objection) throw Refuse(task, objection);
        if (!_reachable[shelf]) throw Refuse(task, $"is on the shelf at {task.Shelf}, which no robot can reach");
    }

    private Job Measure(PickTask task)
    {
        int shelf = layout.Grid.Number(task.Shelf);
        int? named = task.Station is { } cell ? layout.Grid.Number(cell) : null;
        int station = named ?? Geography.NearestStation(shelf);
        int trip = Geography.RoundTrip(shelf, station);
        if (trip >= Graph.Unreachable)
            throw Refuse(
                task, $"cannot be done: a loaded robot cannot get from {task.Shelf} to the station at {task.Station} and back");
        if (objectionToTrip(shelf, trip) is { } tooFar) throw Refuse(task, $"cannot be done: {tooFar}");
        return new Job
        {
            Id = task.Id,
            ShelfName = shelf,
            OwnPickTime = task.PickTime,
            NamesStation = named is not null,
            Station = station,
            Priority = task.Priority ?? Job.NoPriority,
            Release = task.Release,
            Trip = trip,
            Work = trip + Pickers.Expected(task.PickTime, station),
            // A shelf that is re-slotted may come to stand anywhere.
            LeastWork = (options.Reslot ? 2 : Geography.LeastRoundTrip(shelf, named)) + (task.PickTime ?? options.PickTime),
        };
    }

    private static InputException Refuse(PickTask task, string predicate) => task.Origin.Refuse($"task '{task.Id}' {predicate}");
}
