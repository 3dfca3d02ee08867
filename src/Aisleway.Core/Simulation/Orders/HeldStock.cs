using Aisleway.Model;

namespace Aisleway.Simulation.Orders;

/// <summary>
/// Units that the books have on a shelf, but a picker has not found there. No order gets them until they are counted.
/// </summary>
internal sealed class HeldStock
{
    private readonly Dictionary<(Cell Shelf, string Sku), List<StockEntry>> _bins = [];

    public IEnumerable<StockEntry> All => _bins.Values.SelectMany(entries => entries);

    public IEnumerable<StockEntry> On(Cell shelf, string sku) => _bins.GetValueOrDefault((shelf, sku)) ?? [];

    public void Add(Shelf shelf, StockEntry held)
    {
        if (held.Units == 0) return;
        if (!_bins.TryGetValue((held.Shelf, held.Sku), out var entries)) _bins[(held.Shelf, held.Sku)] = entries = [];
        entries.Add(held);

        // They may well be there, and take up their room.
        shelf.UnitsExpected += held.Units;
    }

    /// <summary>Ends the holds that a count covers.</summary>
    public void Release(Shelf shelf, StockEntry count)
    {
        if (!_bins.TryGetValue((count.Shelf, count.Sku), out var entries)) return;
        shelf.UnitsExpected -= entries.Where(count.Covers).Sum(entry => entry.Units);
        entries.RemoveAll(count.Covers);
        if (entries.Count == 0) _bins.Remove((count.Shelf, count.Sku));
    }
}
