using System.Runtime.InteropServices;
using Aisleway.Floors.Graphs;
using Aisleway.Model;
using Aisleway.Server.Storage;
using Aisleway.Server.Vda5050;

namespace Aisleway.Server.Running;

internal sealed class WarehouseSnapshot : FleetSnapshot
{
    private readonly int[] _cells, _shelves;
    private readonly RobotState[] _states;
    private readonly ChargerUse[] _chargerUses;
    private readonly string?[] _tasks;
    private readonly byte[] _wanted;
    private readonly byte[]? _headings, _stands;
    private readonly bool[] _down;
    private readonly int[]? _charges;
    private readonly int _floorNumber;
    private readonly bool _isReal;

    public WarehouseSnapshot(Fleet fleet, OrderJournal? orders, RobotLink? link, int floorNumber, ServiceStatus status)
        : base(status)
    {
        var warehouse = fleet.Warehouse;
        var robots = warehouse.Robots;
        Fleet = fleet;
        _floorNumber = floorNumber;
        _isReal = link is not null;
        Closed = [.. warehouse.Obstructions.Closed.Order().Select(fleet.Layout.Grid.Locate)];
        _cells = [.. robots.Positions.Select((cell, robot) => link?.CellOf(robot) ?? cell)];
        _shelves = Array.ConvertAll(robots.Trips, trip => trip?.Shelf.Slot ?? 0);
        _states = Array.ConvertAll(robots.Trips, StateOf);
        _tasks = Array.ConvertAll(robots.Trips, trip => trip is { Current.IsVisit: false } ? trip.Current.Id : null);
        Slots = orders is null ? [] : [.. fleet.Layout.StationCells.Select(station => StationSlots.Of(warehouse, orders, station))];
        _headings = fleet.Options.Turning ? Array.ConvertAll(warehouse.Poses.Present, pose => (byte)Poses.HeadingOf(pose)) : null;
        _down = [.. Enumerable.Range(0, robots.Count).Select(robot => robots.Is(robot, Absence.Down))];
        _charges = warehouse.Batteries?.Charges.ToArray();
        _chargerUses = [.. Enumerable.Range(0, robots.Count).Select(robot => ChargerUseOf(robots, link, robot))];
        _wanted = new byte[(fleet.Layout.Grid.Count + 7) / 8];
        foreach (int slot in warehouse.Backlog.Offers.Members) Mark(_wanted, slot);
        foreach (int robot in robots.Fetching.Members) Mark(_wanted, _shelves[robot]);
        if (fleet.Options.Reslot)
        {
            _stands = new byte[_wanted.Length];
            foreach (var shelf in warehouse.Shelves.All.Where(shelf => shelf.Trip?.IsLoaded != true)) Mark(_stands, shelf.Slot);
        }

        var totals = warehouse.Figures.Totals;
        Figures = new(
            fleet.Now, status.IsPaused, status.Speed, robots.Count, robots.BusyCount, TasksWaiting(fleet),
            totals.Done, totals.Cancelled, totals.Distance, warehouse.Figures.TaskTimeMean, warehouse.Stopwatch.Overruns,
            warehouse.Backlog.Blocked.Count(demand => !demand.IsVisit), warehouse.Figures.PicksPerHour, status.Trouble)
        {
            Orders = orders is null ? null : OrderCounts.Of(warehouse, orders),
            Broker = link?.Broker,
        };
    }

    /// <summary>Only for what never changes: the layout, the robots' names and the settings.</summary>
    public Fleet Fleet { get; }

    public override Figures Figures { get; }

    public StationSlots[] Slots { get; }

    public Cell[] Closed { get; }

    public RobotView Robot(int index)
    {
        var grid = Fleet.Layout.Grid;
        var at = grid.Locate(_cells[index]);
        Cell? shelf = _states[index] == RobotState.Idle ? null : grid.Locate(_shelves[index]);
        return new(Fleet.Robots[index].Id, at.X, at.Y, _states[index], _tasks[index], shelf)
        {
            Down = _down[index],
            Charge = _charges?[index],
            Charging = _chargerUses[index] == ChargerUse.Charging,
            SeeksCharger = _chargerUses[index] == ChargerUse.Seeking,
            Heading = _headings is null ? null : $"{Directions.Letters[_headings[index]]}",
        };
    }

    /// <summary>Its arrays are in base 64.</summary>
    protected override object Frame() => new
    {
        Floor = _floorNumber,
        Figures,
        Cells = Bytes(_cells),
        Shelves = Bytes(_shelves),
        States = Bytes(_states),
        Wanted = _wanted,
        Headings = _headings,
        Stands = _stands,
        Down = Bytes(_down),
        Charges = _charges is null ? null : Bytes(_charges),
        ChargerUses = Bytes(_chargerUses),
        Fleet.Options.Battery?.Capacity,
        Closed,
        Attention,
        Slots,
        Fleet.Options.Orders?.ConfirmsPicks,
        IsReal = _isReal,
    };

    private static int TasksWaiting(Fleet fleet)
    {
        var visits = fleet.Warehouse.Fulfilment?.Visits.Plans.SelectMany(plan => plan.Visits) ?? [];
        int onTrips = fleet.Warehouse.Robots.Trips.Sum(trip => trip?.Stops.Length ?? 0);
        return fleet.OpenTasks - onTrips - visits.Count(visit => visit.State == TaskState.Waiting);
    }

    private static RobotState StateOf(Trip? trip) => trip?.Stage switch
    {
        null => RobotState.Idle,
        TripStage.Fetching => RobotState.Fetching,
        TripStage.Delivering => RobotState.Delivering,
        TripStage.Picking => RobotState.Picking,
        _ => RobotState.Returning,
    };

    private static ChargerUse ChargerUseOf(RobotStates robots, RobotLink? link, int robot)
    {
        // The plan runs ahead of a real robot, and plugs it in before it has arrived.
        bool isStillDriving = robots.IsPluggedIn[robot] && link is not null && link.CellOf(robot) != robots.Positions[robot];
        if (!isStillDriving && (link?.IsCharging(robot) ?? robots.IsPluggedIn[robot])) return ChargerUse.Charging;
        return robots.Is(robot, Absence.Charging) ? ChargerUse.Seeking : ChargerUse.None;
    }

    private static byte[] Bytes<T>(T[] values)
        where T : struct => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();

    private static void Mark(byte[] bits, int cell) => bits[cell >> 3] |= (byte)(1 << (cell & 7));
}
