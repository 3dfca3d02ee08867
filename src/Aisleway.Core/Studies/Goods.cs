namespace Aisleway.Studies;

/// <summary>What is ordered, and what there is to fill it from.</summary>
/// <param name="Orders">The orders.</param>
/// <param name="Stock">Null if it is yet to be made up, so that there will be enough.</param>
/// <param name="Receipts">The goods that come in.</param>
/// <param name="ShelfCapacity">The most units on a shelf.</param>
internal sealed record Goods(
    IReadOnlyList<Order> Orders, IReadOnlyList<StockEntry>? Stock, IReadOnlyList<Receipt> Receipts, int? ShelfCapacity)
{
    /// <summary>The orders that cannot be filled, if each in turn takes all that it wants or nothing.</summary>
    public List<Order> ShortOrders()
    {
        if (Stock is null) return [];

        // An article's units on one shelf or, with no shelf, in all.
        Dictionary<(string Sku, Cell? Shelf), long> left = [];
        var supplies = Stock.SelectMany(entry => Both(entry.Sku, entry.Shelf, entry.Units))
            .Concat(Receipts.SelectMany(receipt => Both(receipt.Sku, shelf: null, receipt.Units)));
        foreach (var (place, units) in supplies) left[place] = left.GetValueOrDefault(place) + units;

        List<Order> unfilled = [];
        foreach (var order in Orders.OrderBy(order => order.Release))
        {
            var wants = order.Lines.SelectMany(line => Both(line.Sku, line.Location, line.Units))
                .AggregateBy(want => want.Place, 0L, (units, want) => units + want.Units).ToList();
            if (wants.Exists(want => want.Value > left.GetValueOrDefault(want.Key))) unfilled.Add(order);
            else wants.ForEach(want => left[want.Key] = left.GetValueOrDefault(want.Key) - want.Value);
        }

        return unfilled;
    }

    private static ((string, Cell?) Place, int Units)[] Both(string sku, Cell? shelf, int units) =>
        shelf is null ? [((sku, null), units)] : [((sku, null), units), ((sku, shelf), units)];
}
