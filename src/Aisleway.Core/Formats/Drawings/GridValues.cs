using System.Text.RegularExpressions;

namespace Aisleway.Formats.Drawings;

/// <summary>Splits a layout into a value a cell, if it is delimited text or a matrix as programs print one.</summary>
internal static partial class GridValues
{
    private static readonly char[] _punctuation = [',', ';', '|', '\t', '"', ']', ' '];

    /// <summary>Null for plain text, which has a character a cell.</summary>
    public static Drawing? Of(TextFile file)
    {
        var lines = file.Lines().Take(2 * Limits.Side).Select(line => line.Text).Where(text => text.Trim(_punctuation).Length > 0);
        // The last row is the one to judge by, as a title may stand above the first. Lines with words may be a legend's.
        string[] rows = [.. lines.Where(text => !TextFloor.IsCaption(text))];
        string last = rows.LastOrDefault() ?? lines.LastOrDefault("");
        bool areNumbers =
            last.TrimEnd(_punctuation) is [.., >= '0' and <= '9'] or [.., >= '0' and <= '9', '.'] && !Letter().IsMatch(last);
        // In "1 0 0.5 1;" the semicolon ends a row, and separates nothing.
        if (areNumbers) last = last.TrimEnd(';');
        char separator = Csv.SeparatorsOf(file).FirstOrDefault(last.Contains);
        if (areNumbers && IsSpacedWithDecimalCommas(last)) return Split(file, " ;");
        if (areNumbers && (separator == default || last.AsSpan().ContainsAny('[', ']'))) return Split(file, " \t,;[]");
        if (separator != default)
            return Drawing.Of(file, Csv.Rows(file, separator, keepsBlankRows: true).Where(row => row.Values is not [""]));
        // Lines are trimmed, so a row that is blank but for one cell shows no tabs.
        if (lines.Count(text => text.Contains('\t')) * 2 > lines.Count())
            return Drawing.Of(file, Csv.Rows(file, '\t', keepsBlankRows: true));
        return rows.Length > 0 && rows.All(row => Spaced().IsMatch(row)) ? Split(file, " ") : null;
    }

    private static bool IsSpacedWithDecimalCommas(string row) => row.Contains(' ') && !row.AsSpan().ContainsAny(";\t[]")
        && row.Split(' ').All(word => word.Count(','.Equals) < 2 && word.Trim(',') == word);

    private static Drawing Split(TextFile file, string separators) =>
        Drawing.Of(file, Words(file, separators), isFromSpreadsheet: false);

    private static IEnumerable<(int, string[])> Words(TextFile file, string separators) => file.Lines()
        .Select(line => (line.Number, Values: TextFloor.IsCaption(line.Text) && !line.Text.Contains('[')
            ? [line.Text]
            : line.Text.Split(separators.ToCharArray(), Limits.Cells, StringSplitOptions.RemoveEmptyEntries)))
        .Where(row => row.Values.Length > 0);

    // Any but an exponent's.
    [GeneratedRegex("[A-DF-Za-df-z#]")]
    private static partial Regex Letter();

    [GeneratedRegex(@"^\S(?: \S)+$")]
    private static partial Regex Spaced();
}
