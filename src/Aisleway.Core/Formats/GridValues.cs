using Aisleway.Model;

namespace Aisleway.Formats;

/// <summary>Splits a layout into a value a cell: it may be plain text, delimited text, or a matrix as programs print one.</summary>
internal static class GridValues
{
    private static readonly char[] _punctuation = [',', ';', '|', '\t', '"', ']', ' '];

    public static (IEnumerable<(int Line, string[] Values)> Rows, bool AreNumbers) Of(TextFile file)
    {
        // The last row is the one to judge by, as a title may stand above the first.
        string last = file.Lines().Select(line => line.Text).LastOrDefault(text => text.Trim(_punctuation).Length > 0, "");
        // In "1 0 0.5 1;" the semicolon ends a row, and separates nothing.
        last = last.TrimEnd(';');
        bool areNumbers = last.TrimEnd(_punctuation) is [.., >= '0' and <= '9'] or [.., >= '0' and <= '9', '.'];
        char separator = Csv.SeparatorsOf(file).FirstOrDefault(last.Contains);
        if (areNumbers && IsSpacedWithDecimalCommas(last)) return (Split(file, " ;"), true);
        if (areNumbers && (separator == default || last.AsSpan().ContainsAny('[', ']'))) return (Split(file, " \t,;[]"), true);
        if (separator != default) return (Delimited(file, separator), areNumbers);
        return (file.Lines().Select(line => (line.Number, line.Text.Select(char.ToString).ToArray())), false);
    }

    private static bool IsSpacedWithDecimalCommas(string row) => row.Contains(' ') && !row.AsSpan().ContainsAny(";\t[]")
        && row.Split(' ').All(word => word.Count(','.Equals) < 2 && word.Trim(',') == word);

    private static IEnumerable<(int, string[])> Split(TextFile file, string separators) => file.Lines()
        .Select(line => (line.Number, Values: line.Text.Split(separators.ToCharArray(), StringSplitOptions.RemoveEmptyEntries)))
        .Where(row => row.Values.Length > 0);

    private static IEnumerable<(int, string[])> Delimited(TextFile file, char separator) => Csv.Rows(file, separator)
        .Select(row => (row.Line, Values: Csv.WithoutTrailingBlanks(row.Values)))
        .SkipWhile(row => row.Values is [var text] && IsTitle(text));

    // A first row that has merely lost its separators must not pass for a title, as every cell would move up by one.
    private static bool IsTitle(string text) =>
        text.Count(letter => char.IsLetter(letter) && !Tile.All.Contains(letter, StringComparison.OrdinalIgnoreCase)) > 1;
}
