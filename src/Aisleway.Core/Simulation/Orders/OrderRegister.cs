using Aisleway.Model;

namespace Aisleway.Simulation.Orders;

/// <summary>The orders and receipts that a fleet has accepted: it finds them by id, and holds them until their release.</summary>
internal sealed class OrderRegister(Floor floor, Shelves shelves, Inventory inventory, RunClock clock)
{
    private readonly Dictionary<string, TrackedOrder> _orders = [];
    private readonly Dictionary<string, TrackedReceipt> _receipts = [];
    private readonly PriorityQueue<TrackedOrder, (Tick Release, long Turn)> _unknown = new();
    private readonly PriorityQueue<TrackedReceipt, (Tick Release, long Turn)> _notArrived = new();
    private long _turns;

    /// <summary>The orders accepted so far.</summary>
    public int Count { get; set; }

    /// <summary>Those of them that have not been forgotten.</summary>
    public IReadOnlyCollection<TrackedOrder> Orders => _orders.Values;

    public IReadOnlyCollection<TrackedReceipt> Receipts => _receipts.Values;

    /// <summary>The receipts that have arrived and are not all stowed, the oldest first.</summary>
    public List<TrackedReceipt> Arrived { get; } = [];

    public bool HasUnknownOrders => NextUnknown() is not null;

    public bool HasOpenReceipts => Arrived.Count + _notArrived.Count > 0;

    /// <summary>The step of the last release of an order or receipt.</summary>
    public Tick LastRelease { get; private set; } = Tick.BeforeFirst;

    public TrackedOrder? FindOrder(string id) => _orders.GetValueOrDefault(id);

    public TrackedReceipt? FindReceipt(string id) => _receipts.GetValueOrDefault(id);

    public void Accept(Order order, Tick nextStep)
    {
        var tracked = Enter(order, nextStep);
        _unknown.Enqueue(tracked, (tracked.Release, ++_turns));
        LastRelease = Tick.Later(LastRelease, tracked.Release);
        Count++;
    }

    /// <summary>Lists an order without holding it for release, as for one that planning knew of before a restart.</summary>
    public TrackedOrder Enter(Order order, Tick nextStep)
    {
        var tracked = new TrackedOrder(order)
        {
            Priority = order.Priority ?? Demand.NoPriority,
            Release = Tick.Later(clock.TickOfStep(order.Release), nextStep),
            Due = order.Due is { } due ? clock.TickOfStep(due) : Tick.Never,
        };
        foreach (var lines in order.Lines.GroupBy(line => (line.Sku, line.Location)))
        {
            var location = lines.Key.Location is { } cell ? shelves.Named(floor.VertexAt(cell)) : null;
            var line = lines.Skip(1).Any() ? lines.First() with { Units = lines.Sum(each => each.Units) } : lines.First();
            tracked.Lines.Add(new(tracked, line, location));
        }
        _orders.Add(order.Id, tracked);
        return tracked;
    }

    public void Accept(Receipt receipt, Tick nextStep)
    {
        var tracked = new TrackedReceipt(receipt, inventory.ArticleOf(receipt.Sku));
        var release = Tick.Later(clock.TickOfStep(receipt.Release), nextStep);
        tracked.Article.Incoming += receipt.Units;
        _receipts.Add(receipt.Id, tracked);
        _notArrived.Enqueue(tracked, (release, ++_turns));
        LastRelease = Tick.Later(LastRelease, release);
    }

    /// <summary>Lists a receipt that arrived before a restart.</summary>
    public void EnterArrived(Receipt receipt, int left)
    {
        var tracked = new TrackedReceipt(receipt, inventory.ArticleOf(receipt.Sku)) { HasArrived = true, Left = left };
        tracked.Article.Incoming += left;
        _receipts.Add(receipt.Id, tracked);
        Arrived.Add(tracked);
    }

    public void Forget(TrackedOrder order) => _orders.Remove(order.Id);

    public void Forget(TrackedReceipt receipt) => _receipts.Remove(receipt.Source.Id);

    public TrackedOrder? TakeDueOrder(Tick now) => NextUnknown()?.Release <= now ? _unknown.Dequeue() : null;

    public TrackedReceipt? TakeDueReceipt(Tick now) =>
        _notArrived.TryPeek(out _, out var turn) && turn.Release <= now ? _notArrived.Dequeue() : null;

    private TrackedOrder? NextUnknown()
    {
        while (_unknown.TryPeek(out var order, out _))
        {
            if (order.State != OrderState.Cancelled) return order;
            _unknown.Dequeue();
        }
        return null;
    }
}
