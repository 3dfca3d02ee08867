using System.Buffers;
using nietras.SeparatedValues;

namespace Aisleway.Formats;

/// <summary>Splits delimited text into rows of trimmed values.</summary>
internal static class Csv
{
    // The comma comes last, as beside the others it is a decimal mark.
    private const string Separators = "\t;|,";

    private const string Declaration = "sep=";

    // Stands in for a quotation mark that quotes nothing, as in 6" shelf. It is no character, so no text holds it.
    private const char StrayQuote = '\uFFFF';

    private static readonly SearchValues<char> _needQuotes = SearchValues.Create(Separators + "\"\r\n");

    /// <summary>The separators that a file may have, the likeliest first: the one declared, or those that it holds.</summary>
    public static char[] SeparatorsOf(TextFile file) => Declared(file) is { } declared
        ? [declared]
        : [.. Separators.Where(file.Text.Contains).DefaultIfEmpty(',')];

    /// <summary>The rows that hold anything, or all of them.</summary>
    public static IEnumerable<(int Line, string[] Values)> Rows(TextFile file, char separator, bool keepsBlankRows = false)
    {
        bool isDeclared = Declared(file) is not null;
        using var reader = new Sep(separator)
            .Reader(options => options with { HasHeader = false, DisableColCountCheck = true, Unescape = true, Trim = SepTrim.All })
            .FromText(WithoutStrayQuotes(file, separator));
        for (int line = 1; Next(reader, file) is var (lineCount, values); line += lineCount)
        {
            bool isWanted = keepsBlankRows || Array.Exists(values, value => value.Length > 0);
            if (isWanted && !(isDeclared && line == 1)) yield return (line, values);
        }
    }

    public static string[] WithoutTrailingBlanks(string[] values) =>
        values[..(Array.FindLastIndex(values, value => value.Length > 0) + 1)];

    /// <summary>A value as it must be written to be read back as one.</summary>
    public static string Quoted(string text) =>
        text.AsSpan().ContainsAny(_needQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;

    private static char? Declared(TextFile file)
    {
        var start = file.Text.AsSpan().TrimStart('"');
        if (!start.StartsWith(Declaration, StringComparison.OrdinalIgnoreCase)) return null;
        return start[Declaration.Length..] is [var declared, ..] && Separators.Contains(declared)
            ? declared
            : throw file.Refuse("the separator must be a comma, a semicolon, a tab or |", 1);
    }

    // The parser takes any quotation mark as one, and would join all the rows between two stray ones.
    private static string WithoutStrayQuotes(TextFile file, char separator)
    {
        string text = file.Text;
        char[]? mended = null;
        for (int at = text.IndexOf('"'); at >= 0; at = text.IndexOf('"', at + 1))
        {
            var before = text.AsSpan(0, at).TrimEnd(' ');
            if (before.IsEmpty || before[^1] == separator || before[^1] == '\n') at = ClosingQuote(file, at);
            else (mended ??= text.ToCharArray())[at] = StrayQuote;
        }
        return mended is null ? text : new(mended);
    }

    private static int ClosingQuote(TextFile file, int opening)
    {
        string text = file.Text;
        int at = text.IndexOf('"', opening + 1);
        while (at > 0 && text.AsSpan(at + 1) is ['"', ..]) at = text.IndexOf('"', at + 2);
        var rest = text.AsSpan(at + 1).TrimStart(' ');
        return at > 0 && (rest is [] or ['\n', ..] || Separators.Contains(rest[0]))
            ? at
            : throw file.Refuse("a quotation mark is never closed", text.AsSpan(0, opening).Count('\n') + 1);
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
        for (int column = 0; column < values.Length; column++)
            values[column] = row[column].ToString().Trim().Replace(StrayQuote, '"');
        return (lineCount, values);
    }
}
