using System.Text.RegularExpressions;

namespace Aisleway.Cli.Sweeps;

/// <summary>The mixed fleets of a sweep. A curve joins those that differ in one type's count: fast=N+cheap=4.</summary>
internal static partial class MixCurves
{
    private const string Varied = "N";

    /// <summary>A list's mixes and other items. In fast=4,8+cheap=2 the comma parts only counts.</summary>
    public static string[] ItemsOf(string list) => FleetMix.IsOne(list) ? NextItem().Split(list) : [list];

    /// <summary>Every fleet that some mixes with lists and ranges stand for, and its curve.</summary>
    public static IEnumerable<(string Mix, string Curve)> Expand(IEnumerable<string> mixes)
    {
        var families = mixes.Select(FleetsOf).ToList();
        // Fleets that are written out one by one belong together if they have the same types.
        var written = families.Where(fleets => fleets.Count == 1).Select(fleets => fleets[0])
            .GroupBy(fleet => string.Join('\n', fleet.Select(part => part.Type)), (_, fleets) => fleets.ToList());
        return families.Where(fleets => fleets.Count > 1).Concat(written).SelectMany(WithCurves).Distinct();
    }

    /// <summary>What to type for the fleets of a curve that have some numbers of robots in all.</summary>
    public static string RangeOf(string curve, int least, int most)
    {
        var parts = FleetMix.PartsOf(curve);
        int others = parts.Sum(part => Common.Numbers.Int(part.Count) ?? 0);
        string range = $"{Math.Max(0, least - others)}..{most - others}";
        return FleetMix.TextOf(parts.Select(part => part.Count == Varied ? part with { Count = range } : part));
    }

    private static List<(string Type, string Count)[]> FleetsOf(string mix)
    {
        List<(string Type, string Count)[]> fleets = [[]];
        foreach (var (type, list) in FleetMix.PartsOf(mix))
        {
            string[] counts = [.. ValueList.Expand("--robots", list)];
            if ((long)fleets.Count * counts.Length > Limits.SweepRuns)
                throw new InputException($"the mix {mix} makes more than {Limits.SweepRuns:N0} fleets");
            fleets = [.. fleets.SelectMany(_ => counts, (fleet, count) => fleet.Append((type, count)).ToArray())];
        }
        return fleets;
    }

    private static IEnumerable<(string Mix, string Curve)> WithCurves(List<(string Type, string Count)[]> fleets)
    {
        int varied = Enumerable.Range(0, fleets[0].Length).MaxBy(place => fleets.DistinctBy(fleet => fleet[place]).Count());
        return fleets.Select(fleet => (
            FleetMix.TextOf(fleet),
            FleetMix.TextOf(fleet.Select((part, place) => place == varied ? part with { Count = Varied } : part))));
    }

    [GeneratedRegex(@"\s*,(?!\s*[0-9.:]+\s*(?:[,+]|$))\s*")]
    private static partial Regex NextItem();
}
