using System.Globalization;
using Aisleway.Floors;

namespace Aisleway.Checking;

/// <summary>The header's keys for the work of a trip. Times are in steps, or in seconds if the unit is given.</summary>
internal sealed record TripHeader(double LiftTime, double PickTime, bool Reslot, StockHeader Stock, string TimeUnit = "steps");

/// <summary>
/// The rules of a timeline's or a version 2 trace's work, replayed. One lift may serve any number of tasks, orders and receipts,
/// and a task is done at its pick.
/// </summary>
internal sealed class ReplayedTrips
{
    private readonly Dictionary<string, ReplayedTask> _tasks = [];
    private readonly TripHeader _header;
    private readonly ITripFloor _floor;
    private readonly ReplayedStock _stock;
    private readonly ReplayedOrders _orders;

    public ReplayedTrips(TripHeader header, ITripFloor floor)
    {
        _header = header;
        _floor = floor;
        _stock = new(header.Stock, floor, Orders);
        _orders = new(header.Stock, floor, Orders);
    }

    public int TaskCount => _tasks.Count;

    /// <summary>For each task that is done, the time that it took.</summary>
    public List<double> TaskTimes { get; } = [];

    /// <summary>The time that all pickers have worked.</summary>
    public double PickingTime { get; private set; }

    public long Lifts { get; private set; }

    public OrderTotals Orders { get; } = new();

    /// <summary>Events of other types are passed over.</summary>
    public void Apply(TripEvent happening)
    {
        Action<TripEvent>? apply = happening.Type switch
        {
            "add" => Add,
            "cancel" => Cancel,
            "arrive" => Arrive,
            "lift" => Lift,
            "pick" => Pick,
            "take" => Take,
            "stow" => Stow,
            "drop" => Drop,
            "order" => _orders.Add,
            "open" => _orders.Open,
            "cancelOrder" => _orders.Cancel,
            "shortage" => _orders.WriteOff,
            "receipt" => _stock.Receive,
            "count" => _stock.Count,
            _ => null,
        };
        apply?.Invoke(happening);
    }

    private void Add(TripEvent happening)
    {
        if (happening is not { Task: { } id, Cell: { } shelf }) throw happening.Offence("it needs a task, x and y");
        if (!_tasks.TryAdd(id, new(shelf, happening.Station, happening.Time))) throw happening.Offence("the id is taken");
    }

    private void Cancel(TripEvent happening) => WaitingTask(happening).IsOver = true;

    private void Arrive(TripEvent happening)
    {
        if (happening.Task is { } id && _tasks.TryGetValue(id, out var task)) task.PickTime = happening.PickTime;
    }

    private void Lift(TripEvent happening)
    {
        var stop = _floor.StandstillOf(happening);
        if (stop.Robot.Load is not null) throw happening.Offence($"{stop.Robot} is loaded");
        if (!_floor.StandingShelves.Remove(stop.Cell, out var shelf)) throw happening.Offence($"there is no shelf at {stop.Cell}");
        Work(happening, stop, _header.LiftTime);
        stop.Robot.Load = (shelf, stop.Cell);
        Lifts++;
    }

    private void Pick(TripEvent happening)
    {
        var stop = _floor.StandstillOf(happening);
        var task = WaitingTask(happening);
        if (stop.Robot.Load?.Shelf != task.Shelf) throw happening.Offence($"{stop.Robot} does not carry the shelf");
        if (_floor.TileAt(stop.Cell) != Tile.Station || (task.Station ?? stop.Cell) != stop.Cell)
            throw happening.Offence($"{stop.Cell} is not the task's station");
        double pickTime = Math.Max(_header.PickTime, task.PickTime ?? 0);
        Work(happening, stop, pickTime, notBefore: task.AddedAt);
        task.IsOver = true;
        TaskTimes.Add(happening.Time - task.AddedAt);
        PickingTime += pickTime;
    }

    private void Take(TripEvent happening)
    {
        var stop = _floor.StandstillOf(happening);
        var shelf = ShelfAt(Tile.Station, stop, happening);
        double openedAt = _orders.OpeningTimeAt(stop.Cell, happening);
        double duration = HandleUnits(happening, stop, notBefore: openedAt);
        _stock.Take(shelf, happening);
        _orders.Fill(happening);
        PickingTime += duration;
        if (stop.Robot.LastVisit != stop.Since) Orders.Visits++;
        stop.Robot.LastVisit = stop.Since;
    }

    private void Stow(TripEvent happening)
    {
        var stop = _floor.StandstillOf(happening);
        var shelf = ShelfAt(Tile.Replenishment, stop, happening);
        HandleUnits(happening, stop, notBefore: _stock.ArrivalTimeOf(happening));
        _stock.Stow(shelf, happening);
    }

    private void Drop(TripEvent happening)
    {
        var stop = _floor.StandstillOf(happening);
        if (stop.Robot.Load is not { } load) throw happening.Offence($"{stop.Robot} carries no shelf");
        if (_floor.TileAt(stop.Cell) is not (Tile.Shelf or Tile.EmptySlot) || !_floor.StandingShelves.TryAdd(stop.Cell, load.Shelf))
            throw happening.Offence($"{stop.Cell} is not an empty slot");
        if (!_header.Reslot && stop.Cell != load.Slot) throw happening.Offence($"{stop.Cell} is not the shelf's own slot");
        Work(happening, stop, _header.LiftTime);
        stop.Robot.Load = null;
    }

    private Cell ShelfAt(char station, Standstill stop, TripEvent happening)
    {
        if (stop.Robot.Load is not { } load) throw happening.Offence($"{stop.Robot} carries no shelf");
        string kind = station == Tile.Station ? "pick" : "replenishment";
        return _floor.TileAt(stop.Cell) == station ? load.Shelf : throw happening.Offence($"{stop.Cell} is not a {kind} station");
    }

    /// <summary>The pick time passes once a stop, before its first unit. Returns the time of the units alone.</summary>
    private double HandleUnits(TripEvent happening, Standstill stop, double notBefore)
    {
        if (happening.Units is not (> 0 and var units)) throw happening.Offence("it needs units, a whole number above 0");
        double duration = units * _header.Stock.UnitTime;
        if (EndsTooSoon(happening, stop.Since + _header.PickTime, duration))
            throw happening.Offence($"{stop.Robot} has not stood for the pick time and then its {Text(duration)}");
        if (EndsTooSoon(happening, notBefore, duration))
            throw happening.Offence($"its {Text(duration)} would begin before the order opened or the goods arrived");
        Work(happening, stop, duration);
        return duration;
    }

    /// <summary>The event ends some work, for which the robot must have stood and done nothing else.</summary>
    private void Work(TripEvent happening, Standstill stop, double duration, double notBefore = 0)
    {
        double start = Math.Max(stop.Since, Math.Max(stop.Robot.LastWorked, notBefore));
        if (EndsTooSoon(happening, start, duration))
            throw happening.Offence($"{stop.Robot} has not stood for its {Text(duration)}");
        stop.Robot.LastWorked = happening.Time;
    }

    private static bool EndsTooSoon(TripEvent happening, double start, double duration) =>
        happening.Time + TimelineTolerance.Seconds < start + duration;

    private string Text(double duration) =>
        string.Create(CultureInfo.InvariantCulture, $"{Math.Round(duration, 4)} {_header.TimeUnit}");

    private ReplayedTask WaitingTask(TripEvent happening)
    {
        if (happening.Task is null || !_tasks.TryGetValue(happening.Task, out var task))
            throw happening.Offence("no such task has been added");
        return task.IsOver ? throw happening.Offence("the task is done or cancelled") : task;
    }

    private sealed record ReplayedTask(Cell Shelf, Cell? Station, double AddedAt)
    {
        public bool IsOver { get; set; }

        public double? PickTime { get; set; }
    }
}
