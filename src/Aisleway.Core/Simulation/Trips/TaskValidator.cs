using Aisleway.Dispatch;
using Aisleway.Floors;
using Aisleway.Floors.Graphs;
using Aisleway.Model;
using Aisleway.Simulation.Setup;

namespace Aisleway.Simulation.Trips;

/// <summary>Checks tasks against a floor and its robots, and turns them into demands. One instance serves one thread.</summary>
internal sealed class TaskValidator(FloorSetup setup, Shelves shelves, TravelDistances travel)
{
    private readonly Floor _floor = setup.Floor;
    private readonly FleetOptions _options = setup.Options;
    private readonly bool[] _isReachable = setup.Floor.ReachableFrom(setup.Starts);
    private readonly ChargeNeeds? _charge = setup.NewChargeNeeds();

    public static InputException Duplicate(ITask task) => task.Origin.Refuse($"duplicate task id '{task.Id}'");

    /// <exception cref="InputException">A task is invalid or impossible, or two have one id.</exception>
    public Demand[] DemandsOf(IReadOnlyList<ITask> tasks)
    {
        var ids = new HashSet<string>();
        foreach (var task in tasks)
        {
            RobotRules.CheckId(task.Id, "task", task.Origin);
            if (task is PickTask pick) Check(pick);
            if (_options.ObjectionToStep("release step", task.Release) is { } objection) throw Refuse(task, objection);
            if (!ids.Add(task.Id)) throw Duplicate(task);
        }
        var demands = new Demand[tasks.Count];
        // Measuring station by station needs each station's tables once, however few of them fit in memory.
        int StationOf(ITask task) => task is PickTask pick ? _floor.VertexAt(pick.Station ?? pick.Shelf) : 0;
        foreach (var (index, task) in tasks.Index().OrderBy(entry => StationOf(entry.Item)))
            demands[index] = task is PickTask pick ? DemandOf(pick) : DemandOf((TransportTask)task);
        return demands;
    }

    /// <exception cref="InputException">The robots have batteries, and those could not serve some shelf.</exception>
    public void CheckBatteries()
    {
        if (_charge is null) return;
        if (_charge.Chargers.Length == 0)
            throw new InputException($"robots with batteries need a charger, and {_floor.Lacks(Tile.Charger)}");
        if (_floor.ShelfCells.Length == 0) return;
        int ShortestTrip(int slot) => travel.RoundTrip(slot, travel.NearestStation(slot));
        int worst = _floor.UsableShelfCells.MaxBy(slot => _charge.FromCharger(slot, ShortestTrip(slot)) ?? long.MaxValue);
        if (_charge.Objection(shelves.Named(worst), travel.Roadmap.CellOf(worst), ShortestTrip(worst)) is { } objection)
            throw new InputException($"the battery cannot serve this floor: {objection}");
    }

    private static InputException Refuse(ITask task, string predicate) => task.Origin.Refuse($"task '{task.Id}' {predicate}");

    private void Check(PickTask task)
    {
        int slot = _floor.Require(task.Shelf, tile => tile == Tile.Shelf, fact => Refuse(task, $"is not on a shelf: {fact}"));
        _floor.RequireShelf(task.Shelf, fact => Refuse(task, $"cannot be done: {fact}"));
        if (task.Station is { } station)
            _floor.Require(station, tile => tile == Tile.Station, fact => Refuse(task, $"names no station: {fact}"));
        if (_options.ObjectionToPickTime(task.PickTime) is { } objection) throw Refuse(task, objection);
        if (!_isReachable[slot]) throw Refuse(task, $"is on the shelf at {_floor.Describe(task.Shelf)}, which no robot can reach");
    }

    private Demand DemandOf(PickTask task)
    {
        int slot = _floor.VertexAt(task.Shelf);
        int? named = task.Station is { } cell ? _floor.VertexAt(cell) : null;
        int station = named ?? travel.NearestStation(slot), roundTrip = travel.RoundTrip(slot, station);
        if (roundTrip >= Graph.Unreachable)
        {
            throw Refuse(
                task, $"cannot be done: a loaded robot cannot get from {task.Shelf} to the station at {task.Station} and back");
        }
        if (_charge?.Objection(shelves.Named(slot), task.Shelf, roundTrip) is { } tooFar)
            throw Refuse(task, $"cannot be done: {tooFar}");

        // A shelf that is re-slotted may come to stand next to its station.
        int leastRoundTrip = _options.Reslot ? 2 : travel.LeastRoundTrip(slot, named);
        double pickTime = task.PickTime ?? _options.PickTime;
        return new()
        {
            Id = task.Id,
            Load = shelves.Named(slot),
            OwnPickTime = task.PickTime,
            NamesStation = named is not null,
            Station = station,
            Priority = task.Priority ?? Demand.NoPriority,
            // A task on a shared trip may add nothing but its pick.
            LeastWork = _options.ShareTrips
                ? (int)(pickTime * (_options.Kinematics?.StepTime ?? 1))
                : setup.LeastWork(drives: 2, leastRoundTrip, pickTime),
        };
    }

    private Demand DemandOf(TransportTask task)
    {
        if (_options is not { Kinematics: not null, Planner: PlannerKind.Auto, CustomPlanner: null, CustomDispatcher: null })
            throw Refuse(task, "is a transport, and those need real time, and the default planner and dispatcher");
        var (from, to) = EndsOf(task);
        var load = new Load(from, to);
        int moves = travel.Loaded(from, to);
        if (_charge?.Objection(load, travel.Roadmap.CellOf(from), moves) is { } tooFar)
            throw Refuse(task, $"cannot be done: {tooFar}");
        return new()
        {
            Id = task.Id,
            Transport = task,
            Load = load,
            OwnPickTime = 0,
            NamesStation = true,
            Station = to,
            Priority = task.Priority ?? Demand.NoPriority,
            RoundTrip = moves,
            Work = (int)setup.Durations.Drive(from, to, moves, isLoaded: true),
            LeastWork = setup.LeastWork(drives: 1, moves, pickTime: 0),
        };
    }

    /// <summary>
    /// Of the vertices that will do, those that have the right action, and then those that are quickest to drive between.
    /// </summary>
    private (int From, int To) EndsOf(TransportTask task)
    {
        var (starts, ends) = (_floor.VerticesOf(task.From, task.Origin.Refuse), _floor.VerticesOf(task.To, task.Origin.Refuse));
        var pairs = starts.SelectMany(_ => ends, (from, to) => (From: from, To: to)).ToList();
        int Lacks(int vertex, string action) =>
            (_floor as Site)?.Plan.Nodes[vertex].Actions.Any(own => own.Type == action) == true ? 0 : 1;
        float Time(int from, int to) => setup.Durations.Drive(from, to, travel.Loaded(from, to), isLoaded: true);
        return pairs.FindAll(pair => ObstacleTo(task, pair.From, pair.To) is null) is [_, ..] possible
            ? possible.MinBy(pair => (Lacks(pair.From, "pick") + Lacks(pair.To, "drop"), Time(pair.From, pair.To)))
            : throw Refuse(task, $"cannot be done: {ObstacleTo(task, pairs[0].From, pairs[0].To)}");
    }

    private string? ObstacleTo(TransportTask task, int from, int to)
    {
        string Places() => $"'{task.From}' and '{task.To}'";
        if (from == to) return $"{Places()} are the same {_floor.CellWord}";
        if (_floor.IsSlot(from) || _floor.IsSlot(to)) return $"'{(_floor.IsSlot(from) ? task.From : task.To)}' is a shelf's slot";
        if (!_isReachable[from]) return $"{Places()} do not connect, as robots cannot get to '{task.From}'";
        if (travel.Loaded(from, to) >= Graph.Unreachable) return $"{Places()} do not connect for a loaded robot";
        return travel.Reaches(to, from) ? null : $"{Places()} do not connect, as robots cannot get back from '{task.To}'";
    }
}
