namespace Aisleway.Formats.Orders;

/// <summary>Reads tables of stock and of receipts. The fleet checks them against the layout.</summary>
internal static class StockReader
{
    public static StockEntry[] Stock(TextFile file, ImportOptions options)
    {
        var locations = new Locations(options.Layout);
        List<StockEntry> stock = [];
        foreach (var (row, sku, units) in GoodsRows.Read(file, OrderTables.Named(OrderTables.Stock, options)))
            if (ShelfOf(row, locations) is { } shelf) stock.Add(new(shelf, sku, units) { Origin = row.Origin });
        locations.Check(file, mayIgnore: false);
        return [.. stock];
    }

    public static Receipt[] Receipts(TextFile file, ImportOptions options)
    {
        var times = new TableTimes(file, options);
        List<(string Id, string Sku, int Units, Origin Origin)> rows = new(file.LikelyRows);
        Dictionary<string, int> linesById = [];
        foreach (var (row, sku, units) in GoodsRows.Read(file, OrderTables.Named(OrderTables.Receipts, options)))
        {
            string id = GoodsRows.Id(row, "id");
            // Another system's number is that of a delivery, which has several lines.
            if (row.Header.IsRenamed("id")) linesById[id] = linesById.GetValueOrDefault(id) + 1;
            rows.Add((linesById.GetValueOrDefault(id) is > 1 and var line ? $"{id}#{line}" : id, sku, units, row.Origin));
            times.Add(row);
        }
        return [.. rows.Zip(times.Resolve().Rows, (row, steps) =>
            new Receipt(row.Id, row.Sku, row.Units) { Release = steps.Release ?? 0, Origin = row.Origin })];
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
