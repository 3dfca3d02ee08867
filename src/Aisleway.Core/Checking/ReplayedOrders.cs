namespace Aisleway.Checking;

/// <summary>The rules of orders, of the backlog and of the stations' slots, replayed.</summary>
internal sealed class ReplayedOrders(WorkHeader header, ReplayedFloor floor, WorkTotals totals)
{
    private readonly Dictionary<string, ReplayedOrder> _orders = [];
    private int _unopened;

    public void Add(TripEvent happening)
    {
        if (happening is not { Order: { } id, Lines: { Count: > 0 } lines } || lines.Any(line => line.Units < 1))
            throw happening.Offence("it needs an order, and lines that give whole units above 0 by SKU");
        var order = new ReplayedOrder(happening.Time) { ShortSkus = happening.Missing > 0 ? [] : null };
        foreach (var line in lines) order.Wanted[line.Sku] = order.Wanted.GetValueOrDefault(line.Sku) + line.Units;
        if (!_orders.TryAdd(id, order)) throw happening.Offence("the id is taken");
        if (_unopened >= header.Backlog) throw happening.Offence($"the backlog of {header.Backlog} is full");
        _unopened++;
        totals.Orders++;
    }

    public void Open(TripEvent happening)
    {
        var order = LiveOrder(happening);
        if (order.Station is { } other) throw happening.Offence($"it is already open at {floor.Label(other.Name)}");
        string name = happening.Station ?? throw happening.Offence($"it needs {(happening.GivesCells ? "x and y" : "a station")}");
        if (floor.Stations.GetValueOrDefault(name) is not { Kind: StationKind.Pick } station)
            throw happening.Offence($"{floor.Label(name)} is not a pick station");
        if (header.OrderSlots is not { } slots) throw happening.Offence("the header has no 'orderSlots'");
        if (station.OpenOrders++ >= slots)
            throw happening.Offence($"the station at {floor.Label(name)} has no free slot: it has {slots}");
        _unopened--;
        order.Station = station;
        order.OpenedAt = happening.Time;
    }

    public void Leave(TripEvent happening)
    {
        var order = LiveOrder(happening);
        if (order is not { Station: { } station, IsBegun: false }) throw happening.Offence("it must be open, with nothing taken");
        station.OpenOrders--;
        order.Station = null;
        _unopened++;
    }

    /// <summary>When the event's order opened. It must still be open, and at this station.</summary>
    public double OpeningTimeAt(ReplayedStation station, TripEvent happening) =>
        LiveOrder(happening) is var order && order.Station == station
            ? order.OpenedAt
            : throw happening.Offence($"it is not open at {floor.Label(station.Name)}");

    /// <summary>The event's units have been taken.</summary>
    public void Fill(TripEvent happening)
    {
        var order = LiveOrder(happening);
        var (sku, units) = Deduct(order, happening);
        totals.UnitsPicked += units;
        order.IsBegun = true;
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
        if (order.ShortSkus is null) totals.OrderTimes.Add(now - order.KnownAt);
    }

    private void FreePlaceOf(ReplayedOrder order)
    {
        if (order.Station is { } station) station.OpenOrders--;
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

        /// <summary>Null unless it is short. It may have been so from the start, in lines that it does not list.</summary>
        public HashSet<string>? ShortSkus { get; set; }

        public ReplayedStation? Station { get; set; }

        public double OpenedAt { get; set; }

        public bool IsBegun { get; set; }
    }
}
