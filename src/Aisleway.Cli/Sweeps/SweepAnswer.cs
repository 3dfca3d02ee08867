using static Aisleway.Common.Words;

namespace Aisleway.Cli.Sweeps;

/// <summary>What a sweep comes to, for someone who has to decide. It is about the best of the sweep's cases.</summary>
/// <param name="Headline">The fleet to take.</param>
/// <param name="Assumptions">What that rests on.</param>
/// <param name="Limit">What limits the floor.</param>
/// <param name="Next">What to add or try next.</param>
internal sealed record SweepAnswer(string Headline, string[] Assumptions, string Limit, string[] Next)
{
    // A fleet that does this many times its target needs nothing more.
    private const double AmpleMargin = 1.1;

    public static SweepAnswer Of(ThroughputCurve[] curves, string unit)
    {
        var meeting = curves.Where(curve => curve.Needed is not null).ToList();
        // A station needs a picker in every shift, and so costs more than the robots that it saves.
        var curve = meeting.Count > 0
            ? meeting.MinBy(one => (one.Stations, one.Needed))!
            : curves.Where(one => one.Sizes.Length > 0).MaxBy(one => (one.Sizes.Max(size => size.OnTime), one.Best.Throughput))!;
        int? robots = curve.HasGoal ? curve.Needed : curve.LevelsOffAt;
        var size = Array.Find(curve.Sizes, size => size.Robots == robots)
            ?? curve.Sizes.MaxBy(size => (Math.Min(size.OnTime ?? 0, curve.OnTime), size.Throughput))!;
        string[] obstacles = meeting.Count > 0 ? [] : [.. Obstacles(curve, size)];
        string?[] advice = [OnFewerRobots(meeting, curve), OnOtherMixes(meeting, curve), OnGap(curve), OnMore(curve, size, unit)];
        return new(
            HeadlineOf(curve, size, unit), curve.Assumptions,
            curve.OnLevel() ?? "One size of fleet cannot show what limits the floor; give --robots a range, such as 8..40:4.",
            obstacles.Length > 0 ? obstacles : [.. advice.OfType<string>()]);
    }

    private static string Equipment(ThroughputCurve curve, int robots)
    {
        var others = curve.Settings.Where(setting => setting.Key != "stations" && setting.Value != curve.Mixes);
        string label = string.Join(", ", others.Select(setting => $"{setting.Key} {setting.Value}"));
        string stations = curve.IsOnSite ? "" : $" and {Counted(curve.Stations, "station")}";
        return $"{curve.Fleet(robots)}{stations}{(label.Length > 0 ? $" ({label})" : "")}";
    }

    private static string HeadlineOf(ThroughputCurve curve, SizeRow size, string unit)
    {
        string equipment = Equipment(curve, size.Robots);
        string level = curve.LevelsOffAt is null ? "" : ", and more robots add little";
        string onTime = $"{FigureTable.ShareRoundedDown(size.OnTime / 100 ?? 1)} of the orders out on time";
        if (curve.IsShort) return "No size is recommended, as the stock cannot fill all the orders.";
        if (curve.Needed is null && curve.IsLate(size)) return $"No fleet tried is on time: the best, {equipment}, gets {onTime}.";
        if (curve is { Target: null, Needed: not null }) return $"{equipment} get {onTime}.";
        if (curve.Target is not { } target)
            return $"{equipment} {Verb(curve, size, "do", "does")} {size.Throughput:N1} {unit}{level}.";
        string goal = $"the target of {target:#,0.##} {unit}";
        if (curve.Needed is null) return $"No fleet tried meets {goal}: the best, {equipment}, does {size.Throughput:N1}.";
        string doubt = curve.NeededSurely == curve.Needed ? ""
            : curve.NeededSurely is { } surely ? $" To be 95% sure, take {curve.Fleet(surely)}."
            : " More --seeds are needed to be sure.";
        return $"{equipment} {Verb(curve, size, "meet", "meets")} {goal}, "
            + $"with a margin of {100 * (size.Throughput / target - 1):N0}%.{doubt}";
    }

    private static string Verb(ThroughputCurve curve, SizeRow size, string plural, string singular) =>
        curve.IsOnSite && size.Robots == 1 ? singular : plural;

    /// <summary>What keeps any number of robots from the target.</summary>
    private static IEnumerable<string> Obstacles(ThroughputCurve curve, SizeRow best)
    {
        if (curve.IsShort) yield return $"Add the missing stock, or leave those orders out with {PeriodFlags.SkipShortName}.";
        if (curve.IsShort || curve.IsLate(best) || curve.Target is not { } target || best.Throughput == 0) yield break;
        double speedUp = target / best.Throughput;
        double stations = Math.Ceiling(best.BusyPickers * speedUp);
        if (stations > curve.Stations)
        {
            yield return $"More robots cannot meet it: the picking alone needs {stations:N0} stations that never wait. "
                + "Add pick stations (P in the layout), or check the pick times.";
        }
        if (best.Orders is not null && best.ShelfShare * speedUp > 1)
        {
            yield return "The orders come too slowly for any fleet to show that pace, or one is too large. For a real day use "
                + "'aisleway size' or --peak-hour; for the most that a fleet can do, add --all-at-once and --backlog.";
        }
    }

    private static string? OnFewerRobots(List<ThroughputCurve> meeting, ThroughputCurve chosen) =>
        meeting.MinBy(one => (one.Needed, one.Stations)) is { Needed: { } robots } other && robots < chosen.Needed
            ? $"With more stations, fewer robots do: {Equipment(other, robots)} meet the target too."
            : null;

    // The fewest robots need not be the cheapest.
    private static string? OnOtherMixes(List<ThroughputCurve> meeting, ThroughputCurve chosen)
    {
        var others = meeting.Where(one => one.Mixes != chosen.Mixes).OrderBy(one => (one.Stations, one.Needed))
            .DistinctBy(one => one.Mixes).Select(one => Equipment(one, one.Needed!.Value));
        return others.Any() ? $"Other mixes meet it too, and may cost less: {string.Join("; ", others)}." : null;
    }

    private static string? OnGap(ThroughputCurve curve)
    {
        int tooFew = curve.Sizes.LastOrDefault(size => size.Robots < curve.Needed)?.Robots ?? 0;
        int least = tooFew + 1;
        if (curve.Needed - 1 is not { } most || most < least) return null;
        // The range takes in the known answer, as the next report replaces this one.
        string range = curve.Mixes is { } mixes ? MixCurves.RangeOf(mixes, least, most + 1) : $"{least}..{most + 1}";
        return $"A smaller fleet may do: try --robots {range}. Runs that are already made are kept.";
    }

    private static string OnMore(ThroughputCurve curve, SizeRow size, string unit)
    {
        if (curve is { Target: null, Needed: not null }) return "'aisleway size' also weighs stations, chargers and prices.";
        if (curve.IsLate(size))
        {
            return curve.Remedy is { } cure
                ? $"For fewer late orders, add {cure.Added}: {cure.Name} saved {cure.FewerLate:N0} of them."
                : "Nothing that was added saves many late orders; check their due times against the shifts.";
        }

        if (curve.Needed is not null && curve.NeededSurely == curve.Needed && size.Throughput >= AmpleMargin * curve.Target)
            return $"Nothing needs to be added until you need more than {size.Throughput:N1} {unit}.";
        if (curve.Limit != "chargers" && curve.BetterThan(size) is { } larger)
        {
            string fleet = larger.Mix ?? $"{larger.Robots:N0}";
            return $"For more throughput, add robots: a fleet of {fleet} does {larger.Throughput:N1} {unit}.";
        }
        return curve.Limit switch
        {
            "stations" => "For more throughput, add a pick station (P in the layout), or pick faster."
                + (size.Orders is null ? "" : " More --order-slots let each shelf serve more orders."),
            "chargers" => "For more throughput, add chargers (C in the layout), or charge faster.",
            "aisles" => "For more throughput, widen the aisles where robots wait; the report of run shows where.",
            "lanes" => "For more throughput, add lanes or nodes where robots wait; the report of run shows where.",
            "tasks" when curve.IsOnSite => "To see what the site can do, give it more tasks, released sooner.",
            "tasks" => "To see what the floor can do, give it more tasks, spread over more shelves and released sooner.",
            "orders" => "To see what the floor can do, give it more orders, split the largest, or add --all-at-once.",
            "robots" => $"For more throughput, try more than {Counted(curve.Largest.Robots, "robot")}.",
            _ => "To see what limits the floor, sweep a wider range of --robots.",
        };
    }
}
