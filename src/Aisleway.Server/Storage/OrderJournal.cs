using Aisleway.Model;
using Aisleway.Simulation.Orders;

namespace Aisleway.Server.Storage;

/// <summary>The part of a <see cref="Journal"/> that collects what has changed in orders, receipts, stock and picks.</summary>
internal sealed class OrderJournal
{
    private readonly Fleet _fleet;
    private readonly StoredTimes _times;
    private readonly Fulfilment _parts;

    // New orders and receipts get their rows in this order, which is the one in which they are listed and served.
    private readonly OrderedDictionary<TrackedOrder, Tick> _orders = [];
    private readonly OrderedDictionary<string, TrackedReceipt> _receipts = [];
    private readonly HashSet<(Cell Shelf, string Sku)> _stock = [];
    private readonly Dictionary<string, PickView> _confirmed = [];
    private readonly HashSet<TrackedOrder> _awaitingGoods = [];
    private bool _hasNewPicks;

    /// <summary>The first write covers all the fleet's orders and receipts, and for a new fleet its stock.</summary>
    public OrderJournal(Fleet fleet, StoredTimes times, bool isNew)
    {
        _fleet = fleet;
        _times = times;
        _parts = fleet.Warehouse.Fulfilment!;
        fleet.Warehouse.State.Events.Happened += Record;
        _parts.Progress.ReadinessChecked += Touch;
        _parts.Progress.Ended += Touch;
        // After a restart only a known order can differ from its row, as its units are reserved anew.
        foreach (var order in _parts.Register.Orders.Where(order => isNew || order.IsKnown)) Touch(order);
        if (!isNew) return;
        foreach (var receipt in _parts.Register.Receipts) TouchReceipt(receipt.Source.Id);
        foreach (var entry in fleet.Options.Orders!.Stock) _stock.Add((entry.Shelf, entry.Sku));
    }

    public bool HasChanges => _hasNewPicks || _orders.Count + _receipts.Count + _stock.Count + _confirmed.Count > 0;

    /// <summary>The stored orders that wait for goods.</summary>
    public int AwaitingGoods => _awaitingGoods.Count;

    public OrderChanges Changes => new(
        _orders.Select(entry => ViewOf(entry.Key, entry.Value)),
        _receipts.Values.Select(ViewOf),
        _stock.Select(bin => new HeldArticle(bin.Shelf, bin.Sku, _fleet.Orders.StockOn(bin.Shelf, bin.Sku))),
        _confirmed.Values);

    private Tick Now => _fleet.Warehouse.State.Now;

    public void TouchOrder(string id) => Touch(_parts.Register.FindOrder(id)!);

    public void TouchReceipt(string id) => _receipts[id] = _parts.Register.FindReceipt(id)!;

    public void NoteConfirmed(PickView pick) => _confirmed.Add(pick.Id, pick);

    /// <summary>A confirmed pick that has yet to be stored.</summary>
    public PickView? FindConfirmed(string id) => _confirmed.GetValueOrDefault(id);

    /// <summary>Gives each take that now waits for a picker an id, which the next checkpoint keeps.</summary>
    public void NamePicks()
    {
        if (!_fleet.Options.Orders!.ConfirmsPicks) return;
        foreach (int station in _fleet.Floor.StationCells)
        {
            if (_parts.Work.Unconfirmed(station, Now) is not (_, { PickId: null } take)) continue;
            take.PickId = $"p-{Guid.NewGuid():N}";
            _hasNewPicks = true;
        }
    }

    /// <summary>The named pick that waits at a station, if one does.</summary>
    public PickView? PickAt(int station)
    {
        if (_parts.Work.Unconfirmed(station, Now) is not (var visit, { PickId: { } id } take)) return null;
        var roadmap = _fleet.Floor.Roadmap;
        var shelf = roadmap.CellOf(visit.Shelf.Name);
        return new(id, roadmap.CellOf(station), shelf, take.Order.Id, take.Line.Source.Sku, take.Units, Taken: null)
        {
            Face = take.Face,
        };
    }

    /// <summary>Begins afresh once the changes are on disk. What is over leaves memory.</summary>
    public void NoteStored()
    {
        foreach (var order in _orders.Keys)
        {
            if (order.State == OrderState.AwaitingGoods) _awaitingGoods.Add(order);
            else _awaitingGoods.Remove(order);
            if (!order.IsOver) continue;
            _parts.Register.Forget(order);
            _parts.Progress.Forget(order);
        }
        foreach (var receipt in _receipts.Values.Where(receipt => receipt.Left == 0)) _parts.Register.Forget(receipt);
        _parts.Progress.Shortages.Clear();
        _orders.Clear();
        _receipts.Clear();
        _stock.Clear();
        _confirmed.Clear();
        _hasNewPicks = false;
    }

    private static ReceiptView ViewOf(TrackedReceipt receipt)
    {
        var state = receipt.Left == 0 ? ReceiptState.Done : receipt.HasArrived ? ReceiptState.Arrived : ReceiptState.Expected;
        var (id, sku, units) = receipt.Source;
        return new(id, state, sku, units, units - receipt.Left, receipt.Source.Release);
    }

    private StoredOrder ViewOf(TrackedOrder order, Tick changedAt)
    {
        var (state, station, lines) = _fleet.Orders.StatusOf(order.Id)!;
        LineView[] views = [.. lines.Select(LineView.Of)];
        var source = order.Source;
        double releasedAt = _times.Of(new(order.Release));
        double? closedAt = order.IsOver ? _times.Of(new(changedAt)) : null;
        return new(order.Id, state, station, views, source.Priority, source.Release, source.Due, releasedAt, closedAt)
        {
            IsKnown = order.IsKnown,
        };
    }

    private void Touch(TrackedOrder order) => _orders[order] = Now;

    private void Record(FleetEvent happening, Demand? demand)
    {
        if (happening.OrderId is { } order) TouchOrder(order);
        if (happening.ReceiptId is { } receipt) TouchReceipt(receipt);
        if (happening.Kind is FleetEventKind.Take or FleetEventKind.Stow or FleetEventKind.Count)
            _stock.Add((happening.Cell, happening.Sku!));
    }
}
