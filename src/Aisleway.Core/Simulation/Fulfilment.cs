using Aisleway.Dispatch;
using Aisleway.Dispatch.Orders;
using Aisleway.Dispatch.Policies.Orders;
using Aisleway.Model;
using Aisleway.Simulation.Orders;
using Aisleway.Simulation.State;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Simulation;

/// <summary>Builds the parts that only a fleet with orders has. No policy or phase sees this object.</summary>
internal sealed class Fulfilment
{
    // Planning chooses among this many orders for each station, within these bounds. More gains little.
    private const int WindowPerStation = 150, SmallestWindow = 500, LargestWindow = 4000;

    /// <exception cref="InputException">The stock does not suit the floor.</exception>
    public Fulfilment(
        FloorSetup floor, Shelves shelves, Backlog backlog, TripBook trips, DispatchView fleet, EventLog events, IWorkTimer timer,
        ITrafficPlanner planner, Func<int> now)
    {
        var (layout, options) = (floor.Layout, floor.Options.Orders!);
        Validator = new(floor);
        foreach (var entry in options.Stock)
        {
            var shelf = shelves.Named(Validator.Check(entry));
            Validator.CheckRoom(entry, shelf.Units + entry.Units);
            Inventory.Change(Inventory.ArticleOf(entry.Sku), shelf, entry.Units);
        }
        Register = new(layout, shelves, Inventory, fleet.Clock);
        Window = new(Math.Clamp(WindowPerStation * layout.StationCells.Length, SmallestWindow, LargestWindow));
        Visits = new(layout.StationCells, layout.ReplenishmentCells, Window, backlog, trips, floor.PickTimes, options.UnitTime)
        {
            Now = now,
        };
        Weights = new(Window, Visits, fleet.Clock);
        Progress = new(options, Inventory, Window, Visits, backlog, events, layout.Roadmap);
        Counts = new(options, Inventory, Visits, Progress, events);
        View = new(fleet, options, Window, Visits, Inventory, shelves)
        {
            Pressing = Weights.Pressing,
            Receipts = Register.Arrived,
            IsOutOfReach = OutOfReach.Contains,
        };
        Policy = options.Rules == OrderRules.Auto ? new PileOnOrders(View, floor.Options.Seed) : new FirstComeOrders(View);
        Work = new(options, Visits, Policy, Progress, Register, floor.PickTimes, timer, planner);
    }

    public OrderValidator Validator { get; }

    public Inventory Inventory { get; } = new();

    public OrderRegister Register { get; }

    public OrderWindow Window { get; }

    public OrderWeights Weights { get; }

    public VisitBook Visits { get; }

    public OrderProgress Progress { get; }

    public StockCounts Counts { get; }

    /// <summary>The shelves that have proved to be cut off, until something is opened or repaired.</summary>
    public HashSet<Shelf> OutOfReach { get; } = [];

    public OrderView View { get; }

    public IOrderPolicy Policy { get; }

    public VisitWork Work { get; }

    /// <summary>Whether any order or receipt is not over, released or not.</summary>
    public bool HasWork => Progress.Known.Count > 0 || Register.HasUnknownOrders || Register.HasOpenReceipts;

    /// <summary>Lets shelves be tried again, and the orders that only wait at a station go to another.</summary>
    public void NoteObstacles()
    {
        OutOfReach.Clear();
        foreach (var order in Visits.Plans.SelectMany(plan => plan.Orders).ToList())
            if (order.State != OrderState.Open && order.Lines.TrueForAll(line => line.Promised == 0)) Visits.ReturnToWindow(order);
    }

    /// <summary>Why the orders and receipts that are left cannot go on, a line each.</summary>
    public IEnumerable<string> DescribeWaiting() => Register.Arrived
        .Select(receipt => $"receipt '{receipt.Source.Id}' has {receipt.Left} units for which no shelf within reach has room")
        .Concat(Progress.Known.OrderBy(order => order.Serial).Select(Describe));

    private static string Describe(TrackedOrder order) =>
        order.Lines.Find(line => line.Left > line.Article.OnShelves - (order.IsReady ? 0 : line.Article.Reserved)) is { } lacking
            ? $"order '{order.Id}' waits for goods: {lacking.Left} of '{lacking.Source.Sku}'"
            : $"order '{order.Id}' cannot go on: no station with a slot for it can be sent all its shelves";
}
