using Aisleway.Model;

namespace Aisleway.Simulation.Orders;

/// <summary>The orders and receipts that a fleet has accepted: it finds them by id, and holds them until their release.</summary>
internal sealed class OrderRegister(Floor floor, Shelves shelves, Inventory inventory, RunClock clock)
{
    private readonly Dictionary<string, TrackedOrder> _orders = [];
    private readonly Dictionary<string, TrackedReceipt> _receipts = [];
    private readonly PriorityQueue<TrackedOrder, (Tick Release, long Turn)> _unknown = new();
    private readonly PriorityQueue<TrackedReceipt, (Tick Release, long Turn)> _notArrived = new();
    private readonly PriorityQueue<Action<Tick>, (DateTimeOffset Release, long Turn)> _dated = new();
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

    /// <summary>The tick on which a date falls, once that is known.</summary>
    public Func<DateTimeOffset, Tick> TickOfDate { private get; set; } = _ => Tick.Never;

    /// <summary>The next moment on the wall clock at which something is released.</summary>
    public DateTimeOffset? NextDate => _dated.TryPeek(out _, out var turn) ? turn.Release : null;

    public TrackedOrder? FindOrder(string id) => _orders.GetValueOrDefault(id);

    public TrackedReceipt? FindReceipt(string id) => _receipts.GetValueOrDefault(id);

    public void Accept(Order order, Tick nextStep)
    {
        var tracked = Enter(order, nextStep);
        Queue(order.ReleaseDate, tracked.Release, release => _unknown.Enqueue(tracked, (tracked.Release = release, ++_turns)));
        Count++;
    }

    /// <summary>Lets go what has waited for a moment on the wall clock.</summary>
    public void ReleaseDated(DateTimeOffset now, Tick nextStep)
    {
        while (NextDate <= now) Queue(date: null, nextStep, _dated.Dequeue());
    }

    /// <summary>Gives an order the priority and the due time of its latest version.</summary>
    public void SetTerms(TrackedOrder order, Order terms)
    {
        order.Source = terms;
        order.Priority = terms.Priority ?? Demand.NoPriority;
        order.Due = terms.DueDate is { } date ? TickOfDate(date) : terms.Due is { } due ? clock.TickOfStep(due) : Tick.Never;
    }

    /// <summary>Lists an order without holding it for release, as for one that planning knew of before a restart.</summary>
    public TrackedOrder Enter(Order order, Tick nextStep)
    {
        var tracked = new TrackedOrder(order) { Release = Tick.Later(clock.TickOfStep(order.Release), nextStep) };
        SetTerms(tracked, order);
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
        Queue(receipt.ReleaseDate, release, tick =>
        {
            if (tracked.Left > 0) _notArrived.Enqueue(tracked, (tick, ++_turns));
        });
    }

    /// <summary>Lists a receipt that arrived before a restart.</summary>
    public void EnterArrived(Receipt receipt, int left)
    {
        var tracked = new TrackedReceipt(receipt, inventory.ArticleOf(receipt.Sku)) { HasArrived = true, Left = left };
        tracked.Article.Incoming += left;
        _receipts.Add(receipt.Id, tracked);
        Arrived.Add(tracked);
    }

    public void Cancel(TrackedReceipt receipt)
    {
        receipt.Article.Incoming -= receipt.Left;
        (receipt.Cancelled, receipt.Left) = (receipt.Left, 0);
        Arrived.Remove(receipt);
        _notArrived.Remove(receipt, out _, out _);
    }

    public void Forget(TrackedOrder order) => _orders.Remove(order.Id);

    public void Forget(TrackedReceipt receipt) => _receipts.Remove(receipt.Source.Id);

    public TrackedOrder? TakeDueOrder(Tick now) => NextUnknown()?.Release <= now ? _unknown.Dequeue() : null;

    public TrackedReceipt? TakeDueReceipt(Tick now) =>
        _notArrived.TryPeek(out _, out var turn) && turn.Release <= now ? _notArrived.Dequeue() : null;

    private void Queue(DateTimeOffset? date, Tick release, Action<Tick> enqueue)
    {
        if (date is { } moment)
        {
            _dated.Enqueue(enqueue, (moment, ++_turns));
            return;
        }

        enqueue(release);
        LastRelease = Tick.Later(LastRelease, release);
    }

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
