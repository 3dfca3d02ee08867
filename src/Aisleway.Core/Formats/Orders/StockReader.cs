namespace Aisleway.Formats.Orders;

/// <summary>Reads tables of stock and of receipts. The fleet checks them against the layout.</summary>
internal static class StockReader
{
    public static StockEntry[] Stock(TextFile file, ImportOptions options)
    {
        var locations = new Locations(options.Layout);
        List<StockEntry> stock = [];
        foreach (var (row, sku, units) in new GoodsRows(file).Read(OrderTables.Named(OrderTables.Stock, options)))
            if (ShelfOf(row, locations) is { } shelf) stock.Add(new(shelf, sku, units) { Origin = row.Origin });
        locations.Check(file, mayIgnore: false);
        return [.. stock];
    }

    public static Receipt[] Receipts(TextFile file, ImportOptions options)
    {
        var times = new TableTimes(file, options);
        List<Receipt> receipts = [];
        Dictionary<string, int> linesById = [];
        foreach (var (row, sku, units) in new GoodsRows(file).Read(OrderTables.Named(OrderTables.Receipts, options)))
        {
            string id = GoodsRows.Id(row, "id");
            int line = linesById[id] = linesById.GetValueOrDefault(id) + 1;
            // Another system's number is that of a delivery, which has several lines.
            receipts.Add(new(line > 1 && row.Header.IsRenamed("id") ? $"{id}#{line}" : id, sku, units) { Origin = row.Origin });
            times.Add(row);
        }
        return [.. receipts.Zip(times.Resolve().Rows, (receipt, steps) => receipt with { Release = steps.Release ?? 0 })];
    }

    private static Cell? ShelfOf(TableRow row, Locations locations)
    {
        if (row.Text("x").Length > 0 || row.Text("y").Length > 0) return new Cell(row.Number("x"), row.Number("y"));
        if (row.Text("location").Length > 0) return locations.Find(row);
        throw row.Origin.Refuse(
            "stock needs its shelf, in the columns x and y or in location; "
            + $"if that has another name, give {OrderTables.Stock.NamingFlag}location=HEADING");
    }
}
