using Aisleway.Common;

namespace Aisleway.Formats;

/// <summary>A row of a table, whose values are looked up by column name.</summary>
internal sealed class TableRow(TextFile file, int line, string[] values, TableHeader header)
{
    public Origin Origin => new(file.Name, line);

    public TableHeader Header => header;

    public IReadOnlyList<string> Values => values;

    public string Text(string column) => header.PlaceOf(column) is { } index && index < values.Length ? values[index] : "";

    public int Number(string column) => OptionalNumber(column) ?? throw Missing(column);

    public int? OptionalNumber(string column) => Text(column) is [_, ..] text
        ? Numbers.Int(text) ?? throw Refuse(column, Numbers.Objection(header.Quoted(column), text))
        : null;

    /// <summary>The cell in the columns x, y and level.</summary>
    public Cell Cell() => new(Number("x"), Number("y")) { Level = OptionalNumber("level") ?? 0 };

    public string RequiredText(string column) => Text(column) is [_, ..] text ? text : throw Missing(column);

    public double Time(string column) => OptionalTime(column) ?? throw Missing(column);

    /// <summary>A time may have decimals.</summary>
    public double? OptionalTime(string column) => TimeText(column) is [_, ..] text
        ? Numbers.Time(text) ?? throw Refuse(column, Numbers.Objection(header.Quoted(column), text, "a number"))
        : null;

    /// <summary>A number that a sheet shows in minutes or hours keeps that unit, so that it cannot pass for seconds.</summary>
    public string TimeText(string column) =>
        header.PlaceOf(column) is { } place && file.LabelledAt(line, place) is { } shown
        && Units.Named(shown.Split(' ')[^1]) is { Dimension: Dimension.Time, Size: > 1 }
            ? shown
            : Text(column);

    public InputException Missing(string column) => Refuse(column, $"the value of {header.Quoted(column)} is missing");

    /// <summary>An error that begins by quoting the column and its value.</summary>
    public InputException RefuseValue(string column, string rest) =>
        Refuse(column, $"{header.Quoted(column)} is '{Quote.Shorten(Text(column))}'{rest}");

    /// <summary>An error about one value, which in a spreadsheet also gives its cell.</summary>
    public InputException Refuse(string column, string cause) =>
        Origin.Refuse(
            header.PlaceOf(column) is { } place && file.AddressOf(line, place) is { } cell ? $"{cause} (cell {cell})" : cause);
}

/// <summary>A kind of table with a header. Columns may come in any order and letter case, and others are ignored.</summary>
/// <param name="Title">What it holds, which is also the name of its sheet in a workbook.</param>
/// <param name="Required">The columns that it must have.</param>
/// <param name="Optional">Those that it may have.</param>
/// <param name="MostRows">The limit on its length.</param>
internal sealed record Table(string Title, string[] Required, string[] Optional, int MostRows)
{
    // A title may stand above the header.
    private const int LastRowForHeader = 10;

    /// <summary>What other systems call its columns, the likeliest name first.</summary>
    public IReadOnlyDictionary<string, string[]> OtherNames { get; init; } = new Dictionary<string, string[]>();

    /// <summary>The headings that a person has named for some columns. An empty one leaves its column out.</summary>
    public IReadOnlyDictionary<string, string> GivenNames { get; init; } = new Dictionary<string, string>();

    /// <summary>What a person types before <c>COLUMN=HEADING</c> to name one; null if there is no way to.</summary>
    public string? NamingFlag { get; init; }

    public IEnumerable<string> Columns => Required.Concat(Optional);

    public Table Without(string column) => this with { Optional = [.. Optional.Except([column])] };

    public IEnumerable<TableRow> Read(TextFile file)
    {
        file = SheetOf(file, this);
        var header = FindHeader(file)
            ?? throw file.Refuse($"the file is empty; expected a header with the columns {string.Join(',', Required)}");
        header.Check(file);
        int count = 0;
        foreach (var (line, values) in Csv.Rows(file, header.Separator).Where(row => row.Line > header.Line))
        {
            // Exports that are printed in pages, or joined from several files, repeat it.
            if (values.SequenceEqual(header.Names)) continue;
            count++;
            if (count > MostRows) throw file.Refuse($"too many rows: the limit is {MostRows}", line);
            if (Array.FindLastIndex(values, value => value.Length > 0) >= header.Names.Length)
                throw file.Refuse($"the row has {values.Length} values, but the header has {header.Names.Length}", line);
            yield return new(file, line, values, header);
        }
    }

    /// <summary>The sheet that holds a table in any of its forms.</summary>
    public static TextFile SheetOf(TextFile file, params Table[] forms) =>
        file.Sheet(forms[0].Title, sheet => forms.Any(form => form.Fits(sheet)));

    public bool Fits(TextFile sheet) => FindHeader(sheet) is { Missing: [] };

    /// <summary>Of the first rows under each possible separator, the one that is most like a header.</summary>
    public TableHeader? FindHeader(TextFile file) => Csv.SeparatorsOf(file)
        .SelectMany(separator => Csv.Rows(file, separator).Take(LastRowForHeader)
            .Select(row => new TableHeader(this, separator, row.Line, row.Values)))
        .MinBy(header => header.Missing.Length);
}
