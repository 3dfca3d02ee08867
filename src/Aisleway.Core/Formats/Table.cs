using Aisleway.Common;

namespace Aisleway.Formats;

/// <summary>A row of a table, whose values are looked up by column name.</summary>
internal sealed class TableRow(Origin origin, string[] values, Dictionary<string, int> columns)
{
    public Origin Origin => origin;

    public string Text(string column) => columns.TryGetValue(column, out int index) && index < values.Length ? values[index] : "";

    public int Number(string column) => OptionalNumber(column) ?? throw origin.Refuse($"the value of '{column}' is missing");

    public int? OptionalNumber(string column) => Text(column) is [_, ..] text
        ? Numbers.Int(text) ?? throw origin.Refuse(Numbers.Objection($"'{column}'", text))
        : null;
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
    private const int MostColumnsNamed = 20;

    public IEnumerable<TableRow> Read(TextFile file)
    {
        file = file.Sheet(Title, sheet => FindHeader(sheet) is { Missing: [] });
        string expected = $"expected a header with the columns {string.Join(',', Required)}";
        var header = FindHeader(file) ?? throw file.Refuse($"the file is empty; {expected}");
        if (header.Missing is [var missing, ..])
            throw file.Refuse(TypoOf(missing, header) ?? $"the column '{missing}' is missing; {expected}", header.Line);
        var columns = ColumnsOf(header, file);
        int count = 0;
        foreach (var (line, values) in Csv.Rows(file, header.Separator).Where(row => row.Line > header.Line))
        {
            count++;
            if (count > MostRows) throw file.Refuse($"too many rows: the limit is {MostRows}", line);
            if (Csv.WithoutTrailingBlanks(values).Length > header.Names.Length)
                throw file.Refuse($"the row has {values.Length} values, but the header has {header.Names.Length}", line);
            yield return new(new(file.Name, line), values, columns);
        }
    }

    /// <summary>Of the first rows under each possible separator, the one that is most like a header.</summary>
    private Header? FindHeader(TextFile file) => Csv.SeparatorsOf(file)
        .SelectMany(separator => Csv.Rows(file, separator).Take(LastRowForHeader).Select(row => new Header(
            separator, row.Line, row.Values, [.. Required.ExceptBy(row.Values.Select(Spelling.Key), Spelling.Key)])))
        .MinBy(header => header.Missing.Length);

    private Dictionary<string, int> ColumnsOf(Header header, TextFile file)
    {
        var places = header.Names.Index().ToLookup(name => Spelling.Key(name.Item), name => name.Index);
        Dictionary<string, int> columns = [];
        foreach (string name in Required.Concat(Optional))
        {
            int[] found = [.. places[Spelling.Key(name)]];
            if (found.Length > 1) throw file.Refuse($"the column '{name}' appears twice", header.Line);
            if (found.Length == 1) columns[name] = found[0];
            // Other columns are ignored, but ignoring a mistyped one would change the run in silence.
            else if (TypoOf(name, header) is { } cause) throw file.Refuse(cause, header.Line);
        }
        string[] others = [.. header.Names.Where((name, place) => name.Length > 0 && !columns.ContainsValue(place))];
        if (others.Length > 0)
        {
            file.Notes.Add(
                $"columns ignored: {string.Join(", ", others.Take(MostColumnsNamed).Select(name => $"'{Quote.Shorten(name)}'"))}; "
                + $"those of {Title} are {string.Join(", ", Required.Concat(Optional))}");
        }
        return columns;
    }

    private string? TypoOf(string name, Header header) =>
        header.Names.ExceptBy(Required.Concat(Optional).Select(Spelling.Key), Spelling.Key)
            .Where(typed => Spelling.IsTypoOf(typed, name))
            .Select(typed => $"the column '{Quote.Shorten(typed)}' is unknown; did you mean '{name}'?")
            .FirstOrDefault();

    private sealed record Header(char Separator, int Line, string[] Names, string[] Missing);
}
