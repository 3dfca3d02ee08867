using System.Globalization;
using Aisleway.Common;
using Aisleway.Formats;

namespace Aisleway.Cli.Sweeps;

/// <summary>A flag's values in a sweep: a list with commas, whose items may be ranges FIRST..LAST:STEP.</summary>
internal static class ValueList
{
    // Keeps a last value that rounding would lose.
    private const double RoundingSlack = 1e-9;

    // In these, A..B is a distribution and no range.
    private static readonly string[] _distributions = ["--pick-distribution", "--fault-duration"];

    public static bool IsFile(string text) => File.Exists(TextFile.Split(text).Path);

    public static IEnumerable<string> Expand(string flag, string list)
    {
        if (flag == LegendFlag.Name) return [LegendFlag.Read(list)!];
        // The commas of these part their pairs.
        string[] items = File.Exists(list) || flag is "--columns" or SiteFlags.ActionTimeName
            ? [list]
            : list.Split(',', StringSplitOptions.TrimEntries);
        if (items.Contains("")) throw new InputException($"{flag} has an empty value in its list");
        if (items.Skip(1).Any(item => item is ['0', >= '0' and <= '9', ..] && !IsFile(item)))
            throw new InputException($"in a sweep commas separate values, so write {flag} {list} with a decimal point, or no mark");
        return items.SelectMany(item => _distributions.Contains(flag) || IsFile(item) ? [item] : Range(flag, item));
    }

    private static IEnumerable<string> Range(string flag, string item)
    {
        InputException Refuse() => new($"a range for {flag} is FIRST..LAST:STEP, upwards, such as 10..60:10; '{item}' is not");
        if (item.Split("..") is not [var start, var rest] || Numbers.Real(start) is not { } first)
            return Numbers.Real(item) is null && InputFile.IsBadCount(item) ? throw Refuse() : [item];
        string[] parts = rest.Split(':', 2);
        double? last = Numbers.Real(parts[0]);
        double? step = parts.Length > 1 ? Numbers.Real(parts[1]) : 1;
        if (!(last >= first && step > 0)) throw Refuse();
        double gaps = (last.Value - first) / step.Value + RoundingSlack;
        if (gaps >= Limits.SweepRuns) throw new InputException($"the range {item} has more than {Limits.SweepRuns:N0} values");
        return Enumerable.Range(0, (int)gaps + 1)
            .Select(index => Math.Round(first + index * step.Value, 10).ToString(CultureInfo.InvariantCulture));
    }
}
