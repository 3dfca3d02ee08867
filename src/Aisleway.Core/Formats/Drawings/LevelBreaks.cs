using System.Text.RegularExpressions;

namespace Aisleway.Formats.Drawings;

/// <summary>Cuts a text or a sheet into its levels, at the lines that say <c>---</c>.</summary>
internal static partial class LevelBreaks
{
    private const int LeastCellsInWords = 3;

    /// <summary>Each part keeps its lines' numbers. A title or a legend that dashes set off stays with its level.</summary>
    public static TextFile[] Split(TextFile file, string? legend)
    {
        if (BreaksOf(file, legend) is not [_, ..] breaks) return [file];
        string[] lines = file.Text.Split('\n');
        foreach (int line in breaks) lines[line] = "";
        return [.. Spans(file, breaks).Select(span => new TextFile(
            file.Name, new string('\n', span.Start.Value) + string.Join('\n', lines[span])))];
    }

    public static Drawing[] Split(Drawing sheet, string? legend) => BreaksOf(sheet.File, legend) is [_, ..] breaks
        ? [.. Spans(sheet.File, breaks).Select(span => sheet.Part(span, breaks))]
        : [sheet];

    /// <summary>Counted from 0.</summary>
    private static int[] BreaksOf(TextFile file, string? legend)
    {
        if (!file.Text.Contains("--") && !file.Text.Contains('—')) return [];
        // Where a dash stands for a cell, a longer line of them is a row.
        bool dashIsCell = Legend.Parse(legend).OfText("-") is not null || DashInLegend().IsMatch(file.Text);
        return [.. file.Lines()
            .Where(line => Break().IsMatch(line.Text) && (!dashIsCell || line.Text.Trim(',', ';') == "---"))
            .Select(line => line.Number - 1)];
    }

    private static List<Range> Spans(TextFile file, int[] breaks)
    {
        List<int> starts = [0];
        int? breaksPassed = null;
        foreach (var (number, text) in file.Lines())
        {
            // The search gives a break's own line as found, and for any other the number of breaks before it.
            int passed = ~Array.BinarySearch(breaks, number - 1);
            if (passed < 0 || passed == breaksPassed || !IsRow(text)) continue;
            if (breaksPassed is not null) starts.Add(breaks[passed - 1]);
            if (starts.Count > Limits.Levels) throw file.Refuse($"too many levels: the limit is {Limits.Levels}", number);
            breaksPassed = passed;
        }
        return [.. starts.Select((start, level) => level + 1 < starts.Count ? start..starts[level + 1] : start..)];
    }

    private static bool IsRow(string line)
    {
        int cells = line.Split(',', ';', '\t', '|').Count(value => !string.IsNullOrWhiteSpace(value));
        return TextFloor.IsCaption(line) ? cells >= LeastCellsInWords && !line.Contains('=') : cells > 0;
    }

    // Spreadsheets and word processors put quotes round the dashes, or make one long dash of them.
    [GeneratedRegex("""^[,;"'\s]*(-{3}|—-|—(?![,;\t]+—))(?>[-—,;"'\s]*)(\p{L}{2}[^,;\t]*[,;\s]*)?$""")]
    private static partial Regex Break();

    [GeneratedRegex(@"(?<![-\w])-[ \t]*[=:,;\t][ \t]*\p{L}{3}|(^|  )- \p{L}{3}", RegexOptions.Multiline)]
    private static partial Regex DashInLegend();
}
