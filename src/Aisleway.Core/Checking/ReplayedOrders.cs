using Aisleway.Floors;

namespace Aisleway.Checking;

/// <summary>The rules of orders, of the backlog and of the stations' slots, replayed.</summary>
internal sealed class ReplayedOrders(StockHeader header, ITripFloor floor, OrderTotals totals)
{
    private readonly Dictionary<string, ReplayedOrder> _orders = [];
    private readonly Dictionary<Cell, int> _openAt = [];
    private int _unopened;

    public void Add(TripEvent happening)
    {
        if (happening is not { Order: { } id, Lines: { Count: > 0 } lines } || lines.Any(line => line.Units < 1))
            throw happening.Offence("it needs an order, and lines that give whole units above 0 by SKU");
        var order = new ReplayedOrder(happening.Time);
        foreach (var line in lines) order.Wanted[line.Sku] = order.Wanted.GetValueOrDefault(line.Sku) + line.Units;
        if (!_orders.TryAdd(id, order)) throw happening.Offence("the id is taken");
        if (_unopened >= header.Backlog) throw happening.Offence($"the backlog of {header.Backlog} is full");
        _unopened++;
        totals.Count++;
    }

    public void Open(TripEvent happening)
    {
        var order = LiveOrder(happening);
        if (order.Station is { } other) throw happening.Offence($"it is already open at {other}");
        if (happening.Cell is not { } station) throw happening.Offence("it needs x and y");
        if (floor.TileAt(station) != Tile.Station) throw happening.Offence($"{station} is not a pick station");
        if (header.OrderSlots is not { } slots) throw happening.Offence("the header has no 'orderSlots'");
        int open = _openAt.GetValueOrDefault(station);
        if (open >= slots) throw happening.Offence($"the station at {station} has no free slot: it has {slots}");
        _openAt[station] = open + 1;
        _unopened--;
        order.Station = station;
        order.OpenedAt = happening.Time;
    }

    /// <summary>When the event's order opened. It must still be open, and at this station.</summary>
    public double OpeningTimeAt(Cell station, TripEvent happening) => LiveOrder(happening) is var order && order.Station == station
        ? order.OpenedAt
        : throw happening.Offence($"it is not open at {station}");

    /// <summary>The event's units have been taken.</summary>
    public void Fill(TripEvent happening)
    {
        var order = LiveOrder(happening);
        var (sku, units) = Deduct(order, happening);
        order.HasPicks = true;
        totals.UnitsPicked += units;
        if (!order.Wanted.ContainsKey(sku) && order.ShortSkus?.Contains(sku) != true) totals.LinesPicked++;
        EndIfNothingIsLeft(order, happening.Time);
    }

    /// <summary>The event's units are no longer wanted.</summary>
    public void WriteOff(TripEvent happening)
    {
        var order = LiveOrder(happening);
        var (sku, units) = Deduct(order, happening);
        (order.ShortSkus ??= []).Add(sku);
        totals.Shortages.Add(new(happening.Order!, sku, units));
        EndIfNothingIsLeft(order, happening.Time);
    }

    public void Cancel(TripEvent happening)
    {
        var order = LiveOrder(happening);
        order.Wanted.Clear();
        FreePlaceOf(order);
        totals.Cancelled++;
    }

    private static OrderLine Deduct(ReplayedOrder order, TripEvent happening)
    {
        if (happening is not { Sku: { } sku, Units: > 0 and { } units })
            throw happening.Offence("it needs a SKU and units, a whole number above 0");
        long wanted = order.Wanted.GetValueOrDefault(sku);
        if (units > wanted) throw happening.Offence($"it still wants {wanted} of '{sku}', not {units}");
        if (units == wanted) order.Wanted.Remove(sku);
        else order.Wanted[sku] = wanted - units;
        return new(sku, units);
    }

    private void EndIfNothingIsLeft(ReplayedOrder order, double now)
    {
        if (order.Wanted.Count > 0) return;
        FreePlaceOf(order);
        if (order.HasPicks) totals.Times.Add(now - order.KnownAt);
    }

    private void FreePlaceOf(ReplayedOrder order)
    {
        if (order.Station is { } station) _openAt[station]--;
        else _unopened--;
    }

    private ReplayedOrder LiveOrder(TripEvent happening)
    {
        if (happening.Order is null || !_orders.TryGetValue(happening.Order, out var order))
            throw happening.Offence("no such order is known");
        return order.Wanted.Count > 0 ? order : throw happening.Offence("the order is done or cancelled");
    }

    private sealed record ReplayedOrder(double KnownAt)
    {
        /// <summary>The units still to take, by SKU. Empty once the order is over.</summary>
        public Dictionary<string, long> Wanted { get; } = [];

        public HashSet<string>? ShortSkus { get; set; }

        public Cell? Station { get; set; }

        public double OpenedAt { get; set; }

        public bool HasPicks { get; set; }
    }
}
