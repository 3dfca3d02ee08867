namespace Aisleway.Formats;

/// <summary>A row of a CSV table, whose values are looked up by column name.</summary>
internal sealed class TableRow(Origin origin, string[] values, Dictionary<string, int> columns)
{
    public Origin Origin => origin;

    public string Text(string column) => columns.TryGetValue(column, out int index) && index < values.Length ? values[index] : "";

    public int Number(string column) => OptionalNumber(column) ?? throw origin.Refuse($"the value of '{column}' is missing");

    public int? OptionalNumber(string column)
    {
        string text = Text(column);
        if (text.Length == 0) return null;
        return Numbers.Whole(text) is >= int.MinValue and <= int.MaxValue and var number ? (int)number
            : throw origin.Refuse(Numbers.IsAmbiguous(text, '.') || Numbers.IsAmbiguous(text, ',')
                ? $"'{column}' is '{text}', whose mark could set off thousands or decimals; write it without"
                : $"'{column}' must be a plain whole number below 2^31, not '{Quote.Shorten(text)}'");
    }
}

/// <summary>Reads a CSV table with a header. Columns may come in any order and letter case, and others are ignored.</summary>
internal static class Table
{
    // A title may stand above the header.
    private const int LastRowForHeader = 10;

    public static IEnumerable<TableRow> Read(TextFile file, string[] required, string[] optional, int mostRows)
    {
        using var rows = Csv.Rows(file).GetEnumerator();
        var (columns, width) = FindHeader(file, rows, required, optional);
        for (int count = 1; rows.MoveNext(); count++)
        {
            var (line, values) = rows.Current;
            if (count > mostRows) throw file.Refuse($"too many rows: the limit is {mostRows}", line);
            if (values.Skip(width).Any(value => value.Length > 0))
                throw file.Refuse($"the row has {values.Length} values, but the header has {width}", line);
            yield return new(new(file.Name, line), values, columns);
        }
    }

    private static (Dictionary<string, int> Columns, int Width) FindHeader(
        TextFile file, IEnumerator<(int Line, string[] Values)> rows, string[] required, string[] optional)
    {
        (int Line, string[] Missing)? closest = null;
        for (int tried = 0; tried < LastRowForHeader && rows.MoveNext(); tried++)
        {
            var (line, values) = rows.Current;
            string[] keys = [.. values.Select(Key)];
            string[] missing = [.. required.Where(name => !keys.Contains(Key(name)))];
            if (closest is null || missing.Length < closest.Value.Missing.Length) closest = (line, missing);
            if (missing.Length > 0) continue;
            var columns = new Dictionary<string, int>();
            foreach (string name in required.Concat(optional).Where(name => keys.Contains(Key(name))))
            {
                if (keys.Count(key => key == Key(name)) > 1) throw file.Refuse($"the column '{name}' appears twice", line);
                columns[name] = Array.IndexOf(keys, Key(name));
            }
            // Other columns are ignored, but ignoring a mistyped one would change the run in silence.
            foreach (string name in optional.Where(name => !columns.ContainsKey(name)))
            {
                if (values.FirstOrDefault(value => IsSlipFor(Key(value), Key(name))
                    && !optional.Any(known => Key(known) == Key(value))) is { } slip)
                    throw file.Refuse($"the column '{slip}' is unknown; did you mean '{name}'?", line);
            }
            return (columns, values.Length);
        }
        string expected = $"expected a header with the columns {string.Join(',', required)}";
        throw closest is { } near
            ? file.Refuse($"the column '{near.Missing[0]}' is missing; {expected}", near.Line)
            : file.Refuse($"the file is empty; {expected}");
    }

    private static bool IsSlipFor(string typed, string meant) => typed.Length <= meant.Length + 1
        && Spelling.Slips(typed, meant) <= 1;

    private static string Key(string name) => Spelling.Key(name);
}
