using Aisleway.Common;

namespace Aisleway.Formats.Orders;

/// <summary>The orders of a file and, if their releases were dates, what their steps stand for.</summary>
internal sealed record OrderExport(Order[] Orders, Dating? Dating);

/// <summary>Reads a table with a row for each line of an order. The fleet checks the lines against the layout.</summary>
internal static class OrderReader
{
    private static readonly Dictionary<string, int> _priorities = new(StringComparer.OrdinalIgnoreCase)
    {
        ["critical"] = 1,
        ["urgent"] = 1,
        ["express"] = 1,
        ["high"] = 2,
        ["medium"] = 3,
        ["normal"] = 3,
        ["standard"] = 3,
        ["low"] = 4,
    };

    public static OrderExport Read(TextFile file, ImportOptions options)
    {
        var table = OrderTables.Named(OrderTables.Orders, options);
        var sheet = table.SheetOf(file);
        bool mayBeBaskets = options.Columns.Count == 0 && table.FindHeader(sheet) is { KnownCount: 0 };
        var export = options.HoldsBaskets || (mayBeBaskets && BasketReader.Fits(sheet))
            ? new(BasketReader.Read(sheet), Dating: null)
            : ReadLines(sheet, table, options);
        return export.Orders.Length > 0 ? export : throw sheet.Refuse("the file lists no order to pick");
    }

    private static OrderExport ReadLines(TextFile file, Table table, ImportOptions options)
    {
        OrderedDictionary<string, Draft> drafts = [];
        List<(Draft Order, int? Priority)> rows = new(file.LikelyRows);
        var times = new TableTimes(file, options);
        var locations = new Locations(options.Layout);
        foreach (var (row, sku, units) in new GoodsRows(file).Read(table))
        {
            string id = GoodsRows.Id(row, "order");
            if (!drafts.TryGetValue(id, out var draft)) drafts[id] = draft = new(id);
            draft.Lines.Add(new(sku, units) { Location = locations.Find(row), Origin = row.Origin });
            rows.Add((draft, PriorityOf(row)));
            times.Add(row);
        }
        locations.Check(file, options.IgnoresForeignLocations, ", or give --stock auto to spread the stock at random");
        var (steps, dating) = times.Resolve();
        foreach (var (index, (draft, priority)) in rows.Index()) draft.Tighten(steps[index], priority);
        if (drafts.Values.Where(draft => draft.HasConflict).ToList() is [var first, ..] conflicts)
        {
            file.Notes.Add(
                $"in {conflicts.Count:N0} of the orders, such as '{Quote.Shorten(first.Id)}', the lines differ in release, "
                + "priority or due time; the earliest or most urgent counts");
        }
        return new([.. drafts.Values.Select(draft => draft.ToOrder())], dating);
    }

    private static int? PriorityOf(TableRow row)
    {
        if (row.Text("priority") is not [_, ..] text) return null;
        if (_priorities.TryGetValue(text, out int rank)) return rank;
        return Numbers.Int(text) ?? throw row.Refuse(
            "priority",
            $"{row.Header.Quoted("priority")} is '{Quote.Shorten(text)}'; it must be a whole number, smaller first, "
            + $"or a word such as high or low. To do without, give {row.Header.FlagToIgnore("priority")}");
    }

    /// <summary>An order whose rows are still being gathered.</summary>
    private sealed class Draft(string id)
    {
        private int? _release, _priority, _due;

        public string Id => id;

        public List<OrderLine> Lines { get; } = [];

        public bool HasConflict { get; private set; }

        public void Tighten(RowTimes times, int? priority)
        {
            _release = Least(_release, times.Release);
            _priority = Least(_priority, priority);
            _due = Least(_due, times.Due);
        }

        public Order ToOrder() =>
            new(id, Lines) { Release = _release ?? 0, Priority = _priority, Due = _due, Origin = Lines[0].Origin };

        private int? Least(int? known, int? given)
        {
            if (known is null || given is null) return known ?? given;
            HasConflict |= known != given;
            return Math.Min(known.Value, given.Value);
        }
    }
}
