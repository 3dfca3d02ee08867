using Aisleway.Common;

namespace Aisleway.Studies;

/// <summary>
/// Scales a book of orders. A new order has the times and the size of an old one, and lines drawn from the whole book: a plain
/// copy would share every shelf's visit with its twin, and so cost the robots nothing.
/// </summary>
internal static class OrderGrowth
{
    public const double LeastPercent = -99, MostPercent = 1000;

    /// <exception cref="InputException">The growth is out of range.</exception>
    public static Goods Apply(Goods goods, double percent)
    {
        if (percent is not (>= LeastPercent and <= MostPercent))
            throw new InputException($"the growth must be from {LeastPercent} to {MostPercent} percent, not {percent}");
        var byRelease = goods.Orders.OrderBy(order => order.Release).ToList();
        if (percent < 0) return goods with { Orders = [.. goods.Orders.Except(Evenly(byRelease, -percent))] };

        // No seed is used, so that all runs of a study have the same orders.
        var random = new SeededRandom(0, RandomStreams.Growth);
        var lines = goods.Orders.SelectMany(order => order.Lines).ToList();
        if (lines.Count * (1 + percent / 100) > Limits.OrderLines)
            throw new InputException($"a growth of {percent}% makes more than {Limits.OrderLines:N0} lines");
        var orderIds = goods.Orders.Select(order => order.Id).ToHashSet();
        var receiptIds = goods.Receipts.Select(receipt => receipt.Id).ToHashSet();
        Order Like(Order old) => new(NewId(orderIds), old.Lines.Select(_ => lines[random.Next(lines.Count)]))
        {
            Release = old.Release,
            Due = old.Due,
            Priority = old.Priority,
            Origin = old.Origin,
        };

        Order[] added = [.. Evenly(byRelease, percent).Select(Like)];
        var receipts = Evenly(goods.Receipts, percent).Select(receipt => receipt with { Id = NewId(receiptIds) });
        var grown = goods with { Orders = [.. goods.Orders, .. added], Receipts = [.. goods.Receipts, .. receipts] };
        return goods.Stock is null ? grown : WithStockFor(added, grown, random);
    }

    private static IEnumerable<T> Evenly<T>(IReadOnlyList<T> items, double percent)
    {
        int count = (int)Math.Round(items.Count * percent / 100);
        return Enumerable.Range(0, count).Select(place => items[(int)((place + 0.5) * items.Count / count)]);
    }

    private static string NewId(HashSet<string> taken)
    {
        string id = $"growth-{taken.Count + 1}";
        while (!taken.Add(id)) id += "+";
        return id;
    }

    /// <summary>The new units lie where their article does already. One that only comes in gets larger receipts.</summary>
    private static Goods WithStockFor(Order[] added, Goods goods, SeededRandom random)
    {
        var places = goods.Stock!.ToLookup(entry => entry.Sku);
        var firstReceipts = goods.Receipts.Index().DistinctBy(each => each.Item.Sku).ToDictionary(each => each.Item.Sku);
        Receipt[] receipts = [.. goods.Receipts];
        List<StockEntry> more = [];
        foreach (var line in added.SelectMany(order => order.Lines))
        {
            if (places[line.Sku].Where(entry => entry.Shelf == (line.Location ?? entry.Shelf)).ToList() is [_, ..] entries)
                more.Add(entries[random.Next(entries.Count)] with { Units = line.Units });
            else if (firstReceipts.TryGetValue(line.Sku, out var first))
                receipts[first.Index] = receipts[first.Index] with { Units = receipts[first.Index].Units + line.Units };
        }

        var byShelf = more.AggregateBy(entry => entry.Shelf, 0L, (units, entry) => units + entry.Units);
        long? capacity = goods.ShelfCapacity + (byShelf.Max(shelf => (long?)shelf.Value) ?? 0);
        return new(goods.Orders, [.. goods.Stock!, .. more], receipts, capacity > int.MaxValue ? null : (int?)capacity);
    }
}
