using System.Xml;
using Aisleway.Common;

namespace Aisleway.Formats.Orders;

/// <summary>Reads market baskets: no header, and a row for each order, which lists its articles.</summary>
internal static class BasketReader
{
    private const int RowsSampled = 200, MostTitleRows = 5;

    /// <summary>
    /// A table with an unknown header, or none, must not pass for baskets. Most of its rows are of one length, and it mixes
    /// names with numbers.
    /// </summary>
    public static bool Fits(TextFile file)
    {
        var rows = Rows(file).Take(RowsSampled).Select(row => Csv.WithoutTrailingBlanks(row.Values))
            .Where(row => !BasketTitles.IsWordedAsOne(string.Join(", ", row))).ToList();
        bool isRagged = rows.Count > 0 && 3 * rows.CountBy(row => row.Length).Max(length => length.Value) <= 2 * rows.Count;
        int withNumbers = rows.Count(row => row.Any(IsNumber));
        bool isOfOneKind = 4 * withNumbers < rows.Count || rows.TrueForAll(row => row is [_] || row.All(IsNumber));
        return isRagged && isOfOneKind;
    }

    public static Order[] Read(TextFile file)
    {
        List<OrderLine[]> baskets = [];
        // A long book names few articles many times, so each name is kept once.
        var skus = new NameTable();
        int lineCount = 0;
        foreach (var (line, values) in Rows(file).Skip(TitleRows(file)))
        {
            var origin = new Origin(file.Name, line);
            var basket = values.Where(value => value.Length > 0).CountBy(skus.Add);
            baskets.Add([.. basket.Select(article => new OrderLine(article.Key, article.Value) { Origin = origin })]);
            lineCount += baskets[^1].Length;
            if (lineCount > Limits.OrderLines) throw origin.Refuse($"too many lines of orders: the limit is {Limits.OrderLines}");
        }
        baskets = BasketTitles.Remove(baskets, file);
        Order[] orders = [.. baskets.Select((lines, index) => new Order($"o{index + 1}", lines) { Origin = lines[0].Origin })];
        if (orders is not [{ Lines: [var first, ..] }, ..]) return [];
        file.Notes.Add(
            $"there is no header, so each row from line {first.Origin.Line} on is read as an order, "
            + $"for one unit of each article that it names, such as '{Quote.Shorten(first.Sku)}'");
        return orders;
    }

    /// <summary>A title has a single value in each row, and a blank row below it or # before it.</summary>
    private static int TitleRows(TextFile file)
    {
        var rows = Rows(file).Take(MostTitleRows + 1).ToList();
        int singles = rows.SkipLast(1).TakeWhile(row => Csv.WithoutTrailingBlanks(row.Values).Length == 1).Count();
        bool EndsTitle(int row) => rows[row].Values[0] is ['#', ' ', ..] || rows[row + 1].Line > rows[row].Line + 1;
        return Enumerable.Range(0, singles).LastOrDefault(EndsTitle, -1) + 1;
    }

    private static bool IsNumber(string value) => Numbers.Real(value) is not null;

    private static IEnumerable<(int Line, string[] Values)> Rows(TextFile file) =>
        Csv.Rows(file, Csv.SeparatorsOf(file).MaxBy(separator => file.Text.AsSpan().Count(separator)));
}
