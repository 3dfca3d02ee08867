namespace Aisleway.Checking;

/// <summary>The rules of the units on shelves and in receipts, replayed.</summary>
internal sealed class ReplayedStock
{
    private const string FirstFace = "A";

    private readonly Dictionary<(string Shelf, string Face, string Sku), long> _units = [];
    private readonly Dictionary<string, long> _unitsOnShelf = [];
    private readonly Dictionary<string, string> _turnedFaces = [];
    private readonly Dictionary<string, ReplayedReceipt> _receipts = [];
    private readonly int? _capacity;
    private readonly ReplayedFloor _floor;
    private readonly WorkTotals _totals;

    public ReplayedStock(WorkHeader header, ReplayedFloor floor, WorkTotals totals)
    {
        _capacity = header.ShelfCapacity;
        _floor = floor;
        _totals = totals;
        foreach (var (shelf, face, sku, units) in header.Stock)
        {
            if (!_unitsOnShelf.ContainsKey(shelf) && floor.HomeOf(shelf) is null)
                throw new BrokenRuleException($"the header has stock of '{sku}' at {floor.Label(shelf)}, where there is no shelf");
            Change((shelf, face ?? FirstFace, sku), units);
        }
    }

    /// <summary>Units are taken from this face, and stowed on it, from now on.</summary>
    public void Turn(string shelf, string face) => _turnedFaces[shelf] = face;

    public void Take(string shelf, TripEvent happening)
    {
        if (happening is not { Sku: { } sku, Units: { } units }) throw happening.Offence("it needs a SKU and units");
        var spot = (shelf, Face: FaceUsed(shelf, happening), sku);
        long held = _units.GetValueOrDefault(spot);
        if (units > held)
        {
            bool hasFaces = _turnedFaces.ContainsKey(shelf) || _units.Keys.Any(other => other.Face != FirstFace);
            string holder = $"{(hasFaces ? $"face {spot.Face} of " : "")}the shelf {_floor.Label(shelf)}";
            throw happening.Offence($"{holder} holds {held} of '{sku}', not {units}");
        }
        Change(spot, -units);
    }

    public void Receive(TripEvent happening)
    {
        if (happening is not { Receipt: { } id, Sku: { } sku, Units: > 0 and { } units })
            throw happening.Offence("it needs a receipt, a SKU and units, a whole number above 0");
        if (!_receipts.TryAdd(id, new(sku, happening.Time) { UnitsLeft = units })) throw happening.Offence("the id is taken");
        _totals.Receipts++;
    }

    public double ArrivalTimeOf(TripEvent happening) => ReceiptOf(happening).ArrivedAt;

    public void Stow(string shelf, TripEvent happening)
    {
        var receipt = ReceiptOf(happening);
        int units = happening.Units ?? 0;
        if (units > receipt.UnitsLeft) throw happening.Offence($"it has {receipt.UnitsLeft} left to stow, not {units}");
        long total = _unitsOnShelf.GetValueOrDefault(shelf) + units;
        if (total > _capacity)
            throw happening.Offence($"the shelf {_floor.Label(shelf)} would hold {total} units; its capacity is {_capacity}");
        receipt.UnitsLeft -= units;
        Change((shelf, FaceUsed(shelf, happening), receipt.Sku), units);
        _totals.UnitsStowed += units;
    }

    /// <summary>A count says what is there, so it is not held to the shelf's capacity.</summary>
    public void Count(TripEvent happening)
    {
        string shelfKeys = happening.GivesCells ? "x, y" : "a shelf";
        if (happening is not { Shelf: { } shelf, Sku: { } sku, Units: >= 0 and { } units })
            throw happening.Offence($"it needs {shelfKeys}, a SKU and units, a whole number from 0");
        if (_floor.HomeOf(shelf) is null) throw happening.Offence($"no shelf is named {_floor.Label(shelf)}");
        var spot = (shelf, happening.Face ?? FaceOf(shelf), sku);
        Change(spot, units - _units.GetValueOrDefault(spot));
    }

    // A trace does not show the turns, so there each take and stow names its face.
    private string FaceUsed(string shelf, TripEvent happening) => (happening.GivesCells ? happening.Face : null) ?? FaceOf(shelf);

    private string FaceOf(string shelf) => _turnedFaces.GetValueOrDefault(shelf, FirstFace);

    private void Change((string Shelf, string Face, string Sku) spot, long units)
    {
        _units[spot] = _units.GetValueOrDefault(spot) + units;
        _unitsOnShelf[spot.Shelf] = _unitsOnShelf.GetValueOrDefault(spot.Shelf) + units;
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
