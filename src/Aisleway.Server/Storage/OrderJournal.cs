using Aisleway.Model;
using Aisleway.Server.Common;
using Aisleway.Simulation.Orders;

namespace Aisleway.Server.Storage;

/// <summary>The part of a <see cref="Journal"/> that collects what has changed in orders, receipts and stock.</summary>
internal sealed class OrderJournal
{
    private readonly Fleet _fleet;
    private readonly StoredTimes _times;
    private readonly Fulfilment _parts;

    // New orders and receipts get their rows in this order, which is the one in which they are listed and served.
    private readonly OrderedDictionary<TrackedOrder, Tick> _orders = [];
    private readonly OrderedDictionary<string, TrackedReceipt> _receipts = [];
    private readonly HashSet<(Cell Shelf, string Sku)> _stock = [];

    /// <summary>The first write covers all the fleet's orders and receipts, and for a new fleet its stock.</summary>
    public OrderJournal(Fleet fleet, StoredTimes times, bool isNew)
    {
        _fleet = fleet;
        _times = times;
        _parts = fleet.Warehouse.Fulfilment!;
        Log = new(fleet);
        Picks = new(fleet, Log);
        fleet.Warehouse.State.Events.Happened += Record;
        _parts.Progress.ReadinessChecked += Touch;
        _parts.Progress.Ended += Touch;
        _parts.Progress.Ended += Log.NoteEnded;
        _parts.Progress.Handled += Log.NoteHandled;

        // After a restart only a known order can differ from its row, as its units are reserved anew.
        foreach (var order in _parts.Register.Orders.Where(order => order.IsKnown)) Touch(order);
        if (!isNew) return;
        foreach (var order in _parts.Register.Orders) NoteOrder(ChangeType.OrderAdded, order.Id);
        foreach (var receipt in _parts.Register.Receipts) NoteNewReceipt(receipt.Source.Id);
        foreach (var entry in fleet.Options.Orders!.Stock) _stock.Add((entry.Shelf, entry.Sku));
    }

    public ChangeLog Log { get; }

    public PickJournal Picks { get; }

    public bool HasChanges => Picks.HasChanges || _orders.Count + _receipts.Count + _stock.Count + Log.Unstored.Count > 0;

    public OrderChanges Changes => new(
        _orders.Select(entry => ViewOf(entry.Key, entry.Value)),
        _receipts.Values.Select(ReceiptView.Of),
        _stock.Select(bin => new ShelfArticle(bin.Shelf, bin.Sku, Booked(bin.Shelf, bin.Sku))),
        Picks.Confirmed,
        Log.Unstored);

    private Tick Now => _fleet.Warehouse.State.Now;

    public void NoteOrder(ChangeType type, string id)
    {
        Touch(_parts.Register.FindOrder(id)!);
        Log.Add(new(type) { Order = id });
    }

    public void NoteNewReceipt(string id)
    {
        TouchReceipt(id);
        Log.Add(new(ChangeType.ReceiptAdded) { Receipt = id });
    }

    public void TouchReceipt(string id) => _receipts[id] = _parts.Register.FindReceipt(id)!;

    /// <summary>What the books have of an article on a shelf: an entry for each face that has some.</summary>
    public StockView[] Booked(Cell shelf, string sku)
    {
        var held = _parts.Counts.Held.On(shelf, sku).ToLookup(entry => entry.Face, entry => entry.Units);
        var free = _fleet.Orders.StockOn(shelf, sku).ToLookup(entry => entry.Face, entry => entry.Units);
        StockView ViewOn(char? face) =>
            new(sku, free[face].Sum() + held[face].Sum(), held[face].Sum()) { Shelf = shelf, Face = face };
        return [.. free.Concat(held).Select(units => units.Key).Distinct().Select(ViewOn)];
    }

    /// <summary>Begins afresh once the changes are on disk. What is over leaves memory.</summary>
    public void NoteStored()
    {
        foreach (var order in _orders.Keys.Where(order => order.IsOver))
        {
            _parts.Register.Forget(order);
            _parts.Progress.Forget(order);
        }

        foreach (var receipt in _receipts.Values.Where(receipt => receipt.Left == 0)) _parts.Register.Forget(receipt);
        _parts.Progress.Shortages.Clear();
        _orders.Clear();
        _receipts.Clear();
        _stock.Clear();
        Log.Unstored.Clear();
        Picks.NoteStored();
    }

    private StoredOrder ViewOf(TrackedOrder order, Tick changedAt)
    {
        var (state, station, _) = _fleet.Orders.StatusOf(order.Id)!;
        var source = order.Source;
        var (release, due) = (WorkTime.Of(source.Release, source.ReleaseDate)!.Value, WorkTime.Of(source.Due, source.DueDate));
        double releasedAt = _times.Of(new(order.Release));
        double? closedAt = order.IsOver ? _times.Of(new(changedAt)) : null;
        return new(order.Id, state, station, LineView.Of(order), source.Priority, release, due, releasedAt, closedAt)
        {
            IsKnown = order.IsKnown,
            Lacks = state == OrderState.AwaitingGoods ? Fulfilment.LackOf(order)?.Source.Sku : null,
        };
    }

    private void Touch(TrackedOrder order) => _orders[order] = Now;

    private void Record(FleetEvent happening, Demand? demand)
    {
        if (happening.OrderId is { } order) Touch(_parts.Register.FindOrder(order)!);
        if (happening.ReceiptId is { } receipt) TouchReceipt(receipt);
        if (happening.Kind is FleetEventKind.Take or FleetEventKind.Stow or FleetEventKind.Count)
            _stock.Add((happening.Cell, happening.Sku!));

        // A count ends a hold, so only a short pick leaves one behind.
        if (happening.Kind != FleetEventKind.Count) return;
        int held = _parts.Counts.Held.On(happening.Cell, happening.Sku!).Where(entry => entry.Face == happening.Face)
            .Sum(entry => entry.Units);
        if (held > 0)
            Log.Add(new(ChangeType.StockHeld) { Shelf = happening.Cell, Face = happening.Face, Sku = happening.Sku, Units = held });
    }
}
