using nietras.SeparatedValues;

namespace Aisleway.Formats;

/// <summary>Splits delimited text into rows of trimmed values.</summary>
internal static class Csv
{
    private const string Separators = ",;\t";
    private const string Declaration = "sep=";

    /// <summary>The rows that hold anything. The separator is the one declared by a <c>sep=</c> line, or the commonest.</summary>
    public static IEnumerable<(int Line, string[] Values)> Rows(TextFile file)
    {
        string text = file.Text;
        bool isDeclared = text.StartsWith(Declaration, StringComparison.OrdinalIgnoreCase) && text.Length > Declaration.Length;
        char separator = isDeclared ? text[Declaration.Length] : Separators.MaxBy(candidate =>
            text.AsSpan(0, Math.Min(text.Length, 4096)).Count(candidate));
        if (!Separators.Contains(separator) && separator != '|')
            throw file.Refuse("the separator must be a comma, a semicolon, a tab or |", 1);
        if (text.AsSpan().Count('"') % 2 == 1)
            throw file.Refuse("a quotation mark is never closed", text.AsSpan(0, text.LastIndexOf('"')).Count('\n') + 1);

        using var reader = new Sep(separator)
            .Reader(options => options with { HasHeader = false, DisableColCountCheck = true, Unescape = true, Trim = SepTrim.All })
            .FromText(text);
        for (int line = 1; Next(reader, file) is var (lineCount, values); line += lineCount)
            if (!(isDeclared && line == 1) && values.Any(value => value.Length > 0)) yield return (line, values);
    }

    private static (int LineCount, string[] Values)? Next(SepReader reader, TextFile file)
    {
        try
        {
            if (!reader.MoveNext()) return null;
        }
        catch (NotSupportedException)
        {
            throw file.Refuse("a row is too long to be part of a table");
        }
        var row = reader.Current;
        int lineCount = row.Span.Count('\n') + 1;
        var values = new string[row.ColCount];
        for (int column = 0; column < values.Length; column++) values[column] = row[column].ToString().Trim();
        return (lineCount, values);
    }
}
