using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using Aisleway.Common;

namespace Aisleway.Formats.Orders;

/// <summary>Reads what orders, stock and receipts have in common, and counts the rows that move no goods.</summary>
internal static partial class GoodsRows
{
    private static readonly string[] _cancelled = ["CANCEL", "VOID", "DELETED", "STORN", "REJECTED"];
    private static readonly string[] _returned = ["RETURN", "REFUNDED", "RETOURE"];
    private static readonly string[] _yes = ["Y", "YES", "TRUE", "X", "1"];
    private static readonly string[] _totals = ["TOTAL", "TOTALS", "SUBTOTAL", "GRAND TOTAL", "SUM", "SUMME"];
    private static readonly string[] _namingColumns = ["order", "id", "location", "release"];

    /// <summary>The rows that move goods, with their articles and units. Reading to the end notes the others.</summary>
    public static IEnumerable<(TableRow Row, string Sku, int Units)> Read(TextFile file, Table table)
    {
        // A long book names few articles many times, so each name is kept once.
        var skus = new NameTable();
        List<(string Reason, int? Line)> skipped = [];
        foreach (var row in table.Read(file))
        {
            if (ReasonToSkip(row, table) is { } reason) skipped.Add((reason, row.Origin.Line));
            else yield return (row, skus.Add(Id(row, "sku")), Units(row));
        }
        if (skipped.Count == 0) yield break;
        var counts = skipped.GroupBy(row => row.Reason, row => row.Line)
            .Select(lines => $"{lines.Count():N0} {lines.Key} (first on line {lines.First()})");
        file.Notes.Add($"rows skipped: {string.Join(", ", counts)}");
    }

    /// <summary>An id as it is written, so with its leading zeros.</summary>
    public static string Id(TableRow row, string column) => row.Text(column) switch
    {
        "" => throw row.Missing(column),
        // The way to keep a spreadsheet from taking an id for a number.
        ['=', '"', .. { Length: > 0 } id, '"'] => id,
        var id when id.Contains('+') && RoundedNumber().IsMatch(id) => throw row.RefuseValue(
            column, ": a spreadsheet has rounded it, so different ids may look alike. Export it again, with that column as text"),
        var id => id,
    };

    private static string? ReasonToSkip(TableRow row, Table table)
    {
        if (IsTotal(row)) return "of totals";
        if (NamesUnitsOfMeasure(row)) return "of units of measure";
        if (row.Text("status") is [_, ..] text)
        {
            string status = Spelling.Key(text);
            bool isFlag = row.Header.Quoted("status").Contains("cancel", StringComparison.OrdinalIgnoreCase);
            if (BeginsWithAny(status, _cancelled) || (isFlag && _yes.Contains(status))) return "cancelled";
            if (BeginsWithAny(status, _returned)) return "of returns";
        }
        string units = row.Text("units");
        bool isStock = table.Title == OrderTables.Stock.Title;
        if (IsNegative(units) && !isStock) return "of returns, with a negative quantity";
        // In a table written for us, a line of no units is more likely a slip.
        return Numbers.Real(units) == 0 && (isStock || row.Header.IsRenamed("units")) ? "with a quantity of 0" : null;
    }

    // An article may be called Total, but then its order is not.
    private static bool IsTotal(TableRow row) => row.Text("sku") switch
    {
        "" => row.Values.Any(SaysTotal),
        var sku when SaysTotal(sku) => row.Text("order").Length == 0 && row.Text("id").Length == 0,
        // A spreadsheet sums the articles' numbers too.
        var sku => Array.Exists(_namingColumns, column => SaysTotal(row.Text(column))) && Numbers.Real(sku) is not null,
    };

    // Such as "pcs" below the heading "Qty".
    private static bool NamesUnitsOfMeasure(TableRow row) => row.Origin.Line == row.Header.Line + 1
        && row.Text("units").Length > 0 && !row.Text("sku").Any(char.IsLetter) && !row.Values.Any(value => value.Any(char.IsDigit));

    private static bool SaysTotal(string value) => _totals.Contains(value.TrimEnd(':'), StringComparer.OrdinalIgnoreCase);

    private static bool BeginsWithAny(string word, string[] beginnings) =>
        Array.Exists(beginnings, beginning => word.StartsWith(beginning, StringComparison.Ordinal));

    // Accounts write a negative number in brackets, and SAP with the sign last.
    private static bool IsNegative(string units) => units is ['-' or '−', ..] or [.., '-'] or ['(', .., ')']
        && Numbers.Real(units.Trim('-', '−', '(', ')').Replace(',', '.')) > 0;

    private static int Units(TableRow row)
    {
        if (!row.Header.Has("units")) return 1;
        string text = row.Text("units");
        // Unlike a point or a comma, a space can only set off thousands.
        if (SpacedThousands().IsMatch(text))
            return int.Parse(string.Concat(text.Where(char.IsAsciiDigit)), CultureInfo.InvariantCulture);
        if (Numbers.Real(text) is not { } real || double.IsInteger(real) || Numbers.IsAmbiguous(text, '.'))
            return row.Number("units");
        throw row.RefuseValue(
            "units",
            ", and only whole units can be picked; "
            + $"correct it, or give {row.Header.FlagToIgnore("units")} to count each row as one unit");
    }

    [GeneratedRegex(@"^[0-9]{1,3}([\s'’][0-9]{3}){1,2}$")]
    private static partial Regex SpacedThousands();

    [GeneratedRegex(@"^\d([.,]\d+)?E\+\d+$", RegexOptions.IgnoreCase)]
    private static partial Regex RoundedNumber();
}
