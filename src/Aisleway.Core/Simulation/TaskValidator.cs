using Aisleway.Dispatch;
using Aisleway.Floors;
using Aisleway.Floors.Graphs;
using Aisleway.Model;

namespace Aisleway.Simulation;

/// <summary>Checks tasks against a floor and its robots, and turns them into demands. One instance serves one thread.</summary>
internal sealed class TaskValidator(FloorSetup floor, Shelves shelves, TravelDistances travel)
{
    private readonly Layout _layout = floor.Layout;
    private readonly FleetOptions _options = floor.Options;
    private readonly bool[] _isReachable = floor.Layout.ReachableFrom(floor.Starts);
    private readonly ChargeNeeds? _charge = floor.NewChargeNeeds();

    public static InputException Duplicate(PickTask task) => task.Origin.Refuse($"duplicate task id '{task.Id}'");

    /// <exception cref="InputException">A task is invalid or impossible, or two have one id.</exception>
    public Demand[] DemandsOf(IReadOnlyList<PickTask> tasks)
    {
        var ids = new HashSet<string>();
        foreach (var task in tasks)
        {
            Check(task);
            if (!ids.Add(task.Id)) throw Duplicate(task);
        }
        var demands = new Demand[tasks.Count];
        // Measuring station by station needs each station's tables once, however few of them fit in memory.
        foreach (var (index, task) in tasks.Index().OrderBy(entry => _layout.VertexAt(entry.Item.Station ?? entry.Item.Shelf)))
            demands[index] = DemandOf(task);
        return demands;
    }

    /// <exception cref="InputException">The robots have batteries, and those could not serve some shelf.</exception>
    public void CheckBatteries()
    {
        if (_charge is null) return;
        if (_charge.Chargers.Length == 0)
            throw new InputException("robots with batteries need a charger (C), and the layout has none");
        if (_layout.ShelfCells.Length == 0) return;
        int ShortestTrip(int slot) => travel.RoundTrip(slot, travel.NearestStation(slot));
        int worst = _layout.UsableShelfCells.MaxBy(slot => _charge.FromCharger(slot, ShortestTrip(slot)) ?? long.MaxValue);
        if (_charge.Objection(worst, travel.Roadmap.PositionOf(worst), ShortestTrip(worst)) is { } objection)
            throw new InputException($"the battery cannot serve this floor: {objection}");
    }

    private static InputException Refuse(PickTask task, string predicate) => task.Origin.Refuse($"task '{task.Id}' {predicate}");

    private void Check(PickTask task)
    {
        RobotRules.CheckId(task.Id, "task", task.Origin);
        int slot = _layout.Require(task.Shelf, tile => tile == Tile.Shelf, fact => Refuse(task, $"is not on a shelf: {fact}"));
        _layout.RequireShelf(task.Shelf, fact => Refuse(task, $"cannot be done: {fact}"));
        if (task.Station is { } station)
            _layout.Require(station, tile => tile == Tile.Station, fact => Refuse(task, $"names no station: {fact}"));
        if (task.Release is < 0 or > Limits.Release)
            throw Refuse(task, $"has the release step {task.Release}; it must be from 0 to {Limits.Release}");
        if (_options.ObjectionToPickTime(task.PickTime) is { } objection) throw Refuse(task, objection);
        if (!_isReachable[slot]) throw Refuse(task, $"is on the shelf at {_layout.Describe(task.Shelf)}, which no robot can reach");
    }

    private Demand DemandOf(PickTask task)
    {
        int slot = _layout.VertexAt(task.Shelf);
        int? named = task.Station is { } cell ? _layout.VertexAt(cell) : null;
        int station = named ?? travel.NearestStation(slot), roundTrip = travel.RoundTrip(slot, station);
        if (roundTrip >= Graph.Unreachable)
        {
            throw Refuse(
                task, $"cannot be done: a loaded robot cannot get from {task.Shelf} to the station at {task.Station} and back");
        }
        if (_charge?.Objection(slot, task.Shelf, roundTrip) is { } tooFar) throw Refuse(task, $"cannot be done: {tooFar}");

        // A shelf that is re-slotted may come to stand next to its station.
        int leastRoundTrip = _options.Reslot ? 2 : travel.LeastRoundTrip(slot, named);
        return new()
        {
            Id = task.Id,
            Shelf = shelves.Named(slot),
            OwnPickTime = task.PickTime,
            NamesStation = named is not null,
            Station = station,
            Priority = task.Priority ?? Demand.NoPriority,
            Release = task.Release,
            RoundTrip = roundTrip,
            Work = roundTrip + (task.PickTime ?? floor.PickTimes.Expected(station)),
            LeastWork = floor.LeastWork(leastRoundTrip, task.PickTime ?? _options.PickTime),
        };
    }
}
