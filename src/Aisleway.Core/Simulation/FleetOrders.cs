using Aisleway.Floors;
using Aisleway.Model;
using Aisleway.Simulation;
using Aisleway.Simulation.Orders;

namespace Aisleway;

/// <summary>A fleet's orders, stock and receipts. Call it between steps, on the fleet's thread.</summary>
public sealed class FleetOrders
{
    private readonly Warehouse _warehouse;
    private readonly Fulfilment _parts;

    internal FleetOrders(Warehouse warehouse)
    {
        _warehouse = warehouse;
        _parts = warehouse.Fulfilment!;
    }

    private Tick NextStep => _warehouse.State.LastStep + 1;

    /// <summary>Adds orders, all of them or none. Planning learns of them by release, and then in this order.</summary>
    /// <remarks>Add the receipts that they rely on first, unless the options have orders wait for stock.</remarks>
    /// <exception cref="InputException">An order is invalid, or its id is taken.</exception>
    public void Add(params IEnumerable<Order> orders)
    {
        Order[] all = [.. orders];
        HashSet<string> ids = [];
        foreach (var order in all)
        {
            _parts.Validator.Check(order);
            if (!ids.Add(order.Id) || _parts.Register.FindOrder(order.Id) is not null) throw OrderValidator.Duplicate(order);
        }
        foreach (var order in all) _parts.Register.Accept(order, NextStep);
    }

    /// <summary>Adds receipts, all of them or none. Each is stowed after its release.</summary>
    /// <exception cref="InputException">A receipt is invalid, its id is taken, or the floor has no station for it.</exception>
    public void Receive(params IEnumerable<Receipt> receipts)
    {
        Receipt[] all = [.. receipts];
        HashSet<string> ids = [];
        foreach (var receipt in all)
        {
            _parts.Validator.Check(receipt);
            if (!ids.Add(receipt.Id) || _parts.Register.FindReceipt(receipt.Id) is not null)
                throw OrderValidator.Duplicate(receipt);
        }
        foreach (var receipt in all) _parts.Register.Accept(receipt, NextStep);
    }

    /// <summary>Cancels what is left of an order, and frees its slot.</summary>
    /// <returns>False if there is no such order, or it is over.</returns>
    public bool Cancel(string orderId)
    {
        if (_parts.Register.FindOrder(orderId) is not { IsOver: false } order) return false;
        _parts.Progress.Cancel(order);
        return true;
    }

    /// <summary>How far an order has got; null if there is no such order.</summary>
    public OrderStatus? StatusOf(string orderId)
    {
        if (_parts.Register.FindOrder(orderId) is not { } order) return null;
        bool hasOpened = order.State == OrderState.Open || order.Lines.Exists(line => line.Picked > 0);
        bool hasStation = hasOpened && order.Station != TrackedOrder.NoStation;
        Cell? station = hasStation ? _warehouse.State.Roadmap.CellOf(order.Station) : null;
        return new(order.State, station, [.. order.Lines.Select(line => new LineStatus(line.Source, line.Picked, line.Missing))]);
    }

    /// <summary>What the shelves hold now, shelf by shelf and, where faces count, face by face.</summary>
    public IReadOnlyList<StockEntry> Stock() =>
    [
        .. _warehouse.State.Shelves.All.SelectMany(shelf => shelf.Bins.GroupBy(bin => bin.Article.Sku)).SelectMany(EntriesOf),
    ];

    /// <summary>
    /// What short picks have put in doubt. It is no part of <see cref="Stock"/> until <see cref="Correct"/> counts it.
    /// </summary>
    public IReadOnlyList<StockEntry> Held() => [.. _parts.Counts.Held.All];

    /// <summary>
    /// Sets a shelf's units of a SKU to what has been counted. Orders that relied on more are served from other shelves, or wait
    /// for goods, or get a <see cref="Shortage"/>.
    /// </summary>
    /// <exception cref="InputException">The entry is invalid, or the shelf could not hold so much.</exception>
    public void Correct(StockEntry count)
    {
        var shelf = _warehouse.State.Shelves.Named(_parts.Validator.Check(count));
        long replaced = count.Face is { } face && _parts.Inventory.FacesOf(count.Sku, shelf) is { } faces
            ? faces[face]
            : shelf.Bins.Where(bin => bin.Article.Sku == count.Sku).Sum(bin => (long)bin.Units);
        _parts.Validator.CheckRoom(count, shelf.Units - replaced + count.Units);
        _parts.Counts.Held.Release(shelf, count);
        _parts.Counts.Count(shelf, count);
        _warehouse.State.Backlog.NeedsDispatch = true;
    }

    /// <summary>With <see cref="OrderOptions.ConfirmsPicks"/>: what a station's picker is to take now; null if nothing.</summary>
    /// <exception cref="InputException">The cell is no pick station.</exception>
    public PickRequest? PickAt(Cell station) => Unconfirmed(station) is (var visit, Take take)
        ? new(take.Order.Id, take.Line.Source.Sku, take.Units, _warehouse.State.Roadmap.CellOf(visit.Shelf.Name))
        {
            Face = take.Face,
        }
        : null;

    /// <summary>
    /// Says how many of the units of <see cref="PickAt"/> the picker has taken. Fewer is a short pick: the rest of that SKU on the
    /// shelf is then <see cref="Held"/>.
    /// </summary>
    /// <returns>False if no pick waits there.</returns>
    /// <exception cref="InputException">The cell is no pick station, or the units are more than were asked for.</exception>
    public bool Confirm(Cell station, int units)
    {
        if (Unconfirmed(station) is not var (visit, asked)) return false;
        Confirm(visit, asked, units);
        return true;
    }

    /// <summary>What a stow leaves of its units stays on its receipt.</summary>
    internal void Confirm(Demand visit, Handling asked, int units)
    {
        if (units < 0 || units > asked.Units)
            throw new InputException(
                $"the units {(asked is Take ? "taken" : "stowed")} must be from 0 to {asked.Units}, not {units}");
        asked.IsConfirmed = true;
        if (asked is Stow stow) _parts.Work.Stow(visit, stow, units, seconds: null);
        else _parts.Progress.Pick(visit, (Take)asked, units, seconds: null);
        if (asked is Take take && units < take.Units) _parts.Counts.HoldRest(visit.Shelf, take);
        _parts.Work.OpenNext(visit, _warehouse.State.Now);
    }

    /// <summary>Gives an order that is not over the priority and the due time of another version of it.</summary>
    internal void Reschedule(TrackedOrder order, Order terms)
    {
        _parts.Validator.Check(terms);
        _parts.Progress.Reschedule(order, () => _parts.Register.SetTerms(order, terms));
    }

    /// <summary>Cancels what is left of a receipt. What is stowed stays.</summary>
    internal void Cancel(TrackedReceipt receipt)
    {
        foreach (var visit in _parts.View.StowStations.SelectMany(plan => plan.Visits))
            foreach (var stow in visit.Handlings!.FindAll(each => ((Stow)each).Receipt == receipt))
                _parts.Visits.Release(visit, stow);
        _parts.Register.Cancel(receipt);
        _parts.Counts.Review(receipt.Article);
    }

    /// <summary>As the orders were added.</summary>
    internal IEnumerable<OrderResult> Results() =>
        _parts.Register.Orders.Select(order => OrderResult.Of(order, _warehouse.State.Clock));

    /// <summary>An entry for each face that has some of an article.</summary>
    internal StockEntry[] StockOn(Cell shelf, string sku)
    {
        var bins = _warehouse.State.Shelves.Named(_warehouse.Setup.Floor.VertexAt(shelf)).Bins;
        var entries = bins.Where(bin => bin.Article.Sku == sku).GroupBy(_ => sku).SelectMany(EntriesOf);
        return [.. entries.Where(entry => entry.Units > 0)];
    }

    private IEnumerable<StockEntry> EntriesOf(IGrouping<string, Bin> bins)
    {
        var all = new StockEntry(_warehouse.State.Roadmap.CellOf(bins.First().Shelf.Name), bins.Key, bins.Sum(bin => bin.Units));
        return bins.First().Faces is { } faces
            ? faces.InUse.Order().Select(face => all with { Face = face, Units = faces[face] })
            : [all];
    }

    private (Demand Visit, Handling Asked)? Unconfirmed(Cell station) => _parts.Work.Unconfirmed(
        _warehouse.Setup.Floor.Require(station, tile => tile == Tile.Station, fact => new($"there is no pick station: {fact}")),
        _warehouse.State.Now);
}
