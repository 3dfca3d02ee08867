using Aisleway.Floors;

namespace Aisleway.Checking;

/// <summary>The header's keys for orders and stock. The unit time is in steps or in seconds.</summary>
internal sealed record StockHeader(
    IReadOnlyList<StockEntry> Entries, double UnitTime, int? OrderSlots, int? Backlog, int? ShelfCapacity);

/// <summary>The rules of the units on shelves and in receipts, replayed.</summary>
internal sealed class ReplayedStock
{
    private readonly Dictionary<(Cell Shelf, string Sku), long> _units = [];
    private readonly Dictionary<Cell, long> _unitsOnShelf = [];
    private readonly Dictionary<string, ReplayedReceipt> _receipts = [];
    private readonly int? _capacity;
    private readonly ITripFloor _floor;
    private readonly OrderTotals _totals;

    public ReplayedStock(StockHeader header, ITripFloor floor, OrderTotals totals)
    {
        _capacity = header.ShelfCapacity;
        _floor = floor;
        _totals = totals;
        foreach (var (shelf, sku, units) in header.Entries)
        {
            if (floor.TileAt(shelf) != Tile.Shelf)
                throw new BrokenRuleException($"the header has stock of '{sku}' at {shelf}, where there is no shelf");
            Change(shelf, sku, units);
        }
    }

    public void Take(Cell shelf, TripEvent happening)
    {
        if (happening is not { Sku: { } sku, Units: { } units }) throw happening.Offence("it needs a SKU and units");
        long held = _units.GetValueOrDefault((shelf, sku));
        if (units > held) throw happening.Offence($"the shelf {shelf} holds {held} of '{sku}', not {units}");
        Change(shelf, sku, -units);
    }

    public void Receive(TripEvent happening)
    {
        if (happening is not { Receipt: { } id, Sku: { } sku, Units: > 0 and { } units })
            throw happening.Offence("it needs a receipt, a SKU and units, a whole number above 0");
        if (!_receipts.TryAdd(id, new(sku, happening.Time) { UnitsLeft = units })) throw happening.Offence("the id is taken");
        _totals.Receipts++;
    }

    public double ArrivalTimeOf(TripEvent happening) => ReceiptOf(happening).ArrivedAt;

    public void Stow(Cell shelf, TripEvent happening)
    {
        var receipt = ReceiptOf(happening);
        int units = happening.Units ?? 0;
        if (units > receipt.UnitsLeft) throw happening.Offence($"it has {receipt.UnitsLeft} left to stow, not {units}");
        long total = _unitsOnShelf.GetValueOrDefault(shelf) + units;
        if (total > _capacity) throw happening.Offence($"the shelf {shelf} would hold {total} units; its capacity is {_capacity}");
        receipt.UnitsLeft -= units;
        Change(shelf, receipt.Sku, units);
        _totals.UnitsStowed += units;
    }

    /// <summary>A count says what is there, so it is not held to the shelf's capacity.</summary>
    public void Count(TripEvent happening)
    {
        if (happening is not { Cell: { } shelf, Sku: { } sku, Units: >= 0 and { } units })
            throw happening.Offence("it needs x, y, a SKU and units, a whole number from 0");
        if (_floor.TileAt(shelf) != Tile.Shelf) throw happening.Offence($"no shelf is named {shelf}");
        Change(shelf, sku, units - _units.GetValueOrDefault((shelf, sku)));
    }

    private void Change(Cell shelf, string sku, long units)
    {
        _units[(shelf, sku)] = _units.GetValueOrDefault((shelf, sku)) + units;
        _unitsOnShelf[shelf] = _unitsOnShelf.GetValueOrDefault(shelf) + units;
    }

    private ReplayedReceipt ReceiptOf(TripEvent happening) =>
        happening.Receipt is { } id && _receipts.TryGetValue(id, out var receipt)
            ? receipt
            : throw happening.Offence("no such receipt has arrived");

    private sealed record ReplayedReceipt(string Sku, double ArrivedAt)
    {
        public int UnitsLeft { get; set; }
    }
}
