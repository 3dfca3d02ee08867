using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Aisleway.Studies.Designs;

/// <summary>A sizing from its first run to its last: the search, the confirmation on fresh seeds, and the upsets.</summary>
internal sealed class SizingCourse(DesignDay day, DesignSpace space, int seeds, RunsAsked runs)
{
    private const int AlternativesShown = 4;

    // A fleet of more than so many times the winner's was only a probe of the search.
    private const int FarLarger = 2;
    private const double Confidence = 0.95;

    // The share of the yearly cost that is not worth more seeds.
    private const double NearlyAsCheap = 0.005;

    private readonly long _seed = day.Scenario.Options.Seed;
    private readonly List<Design> _rejected = [];
    private readonly HashSet<Design> _passed = [];

    public SizingResult Follow()
    {
        while (new DesignSearch(space, LateWith).Cheapest() is { } design)
        {
            if (Confirm(design) is { } days) return Describe(design, days);
            _rejected.Add(design);
        }

        var most = new DesignSearch(space, LateWith).Ample(space.MostStations);
        var trial = new DayTrial(most, FreshSeed(0));
        return Describe(SizingStatus.NothingIsEnough, most, [runs[trial]]) with { WhatIfs = [.. Additions(trial)] };
    }

    // Those of a rejected design have had their say in the choice of the next.
    private long FreshSeed(int number) => _seed + 1 + 2 * seeds * _rejected.Count + number;

    private int? LateWith(Design design)
    {
        if (IsRuledOut(design)) return null;
        if (runs[new(design, _seed) { MostLate = space.MostLate }] is not { Fits: true } run || run.Late > space.MostLate)
            return null;
        _passed.Add(design);
        return run.Late;
    }

    // One that costs hardly more than a rejected design mostly stands as near the edge, and would only use up more seeds.
    private bool IsRuledOut(Design design) => _rejected.Exists(rejected => Covers(rejected, design)
        || (rejected.Stations == design.Stations && !Covers(design, rejected)
            && space.Costs.Yearly(design) <= (1 + NearlyAsCheap * _rejected.Count) * space.Costs.Yearly(rejected)));

    private static bool Covers(Design larger, Design smaller) => larger.Stations >= smaller.Stations
        && larger.Chargers >= smaller.Chargers
        && smaller.Robots.All(type => larger.Robots.GetValueOrDefault(type.Key) >= type.Value);

    /// <summary>
    /// The mean must be on time with 95% confidence. Where that is in doubt, and it pays, there are as many seeds again.
    /// </summary>
    private List<DayRun>? Confirm(Design design)
    {
        bool hasCloseRival =
            Others(design).Any(other => space.Costs.Yearly(other) <= (1 + 2 * NearlyAsCheap) * space.Costs.Yearly(design));
        List<DayRun> days = [];
        foreach (int count in hasCloseRival ? [seeds] : (int[])[seeds, 2 * seeds])
        {
            while (days.Count < count)
            {
                days.Add(runs[new(design, FreshSeed(days.Count))]);
                if (!days[^1].Fits || days.Sum(run => run.Late) > space.Allowance * count) return null;
            }

            var (mean, deviation) = days.Select(run => (double)run.Late).MeanStandardDeviation();
            double margin = count > 1 ? StudentT.InvCDF(0, 1, count - 1, Confidence) * deviation / Math.Sqrt(count) : 0;
            if (mean + margin <= space.Allowance) return days;
        }

        return null;
    }

    /// <summary>The designs that were on time in the search, and cost no less.</summary>
    private IEnumerable<Design> Others(Design design) => _passed
        .Where(other => other != design && !IsRuledOut(other) && space.Costs.Rank(other) >= space.Costs.Rank(design))
        .OrderBy(space.Costs.Rank);

    private SizingResult Describe(Design design, List<DayRun> days)
    {
        var usual = new DayTrial(design, FreshSeed(0));
        var grown = usual with { Upset = Upset.Growth };
        List<DayTrial> upsets = [grown, usual with { Upset = Upset.FailedRobot }];
        if (design.RobotCount > 1) upsets.Add(usual with { Design = design.WithOneFewer() });
        var whatIfs = upsets.Select(trial => new WhatIf(trial, runs[trial])).ToList();
        if (!runs[grown].Fits || runs[grown].Late > space.Allowance * (1 + DesignDay.Growth / 100))
            whatIfs.AddRange(Additions(grown));

        // Of designs that differ only in their numbers of robots and chargers, the cheapest stands for all.
        string KindOf(Design other) => $"{string.Join('\n', other.Robots.Keys)} {other.Stations}";
        var others = Others(design).ToList();
        var shown = others.Where(other => KindOf(other) != KindOf(design)).DistinctBy(KindOf)
            .Union(others.Where(other => other.RobotCount <= FarLarger * design.RobotCount)).Take(AlternativesShown);
        return Describe(SizingStatus.Found, design, days) with
        {
            WhatIfs = whatIfs,
            Alternatives = [.. shown.OrderBy(space.Costs.Rank).Select(other => new Alternative(other, space.Costs.Yearly(other)))],
        };
    }

    private SizingResult Describe(SizingStatus status, Design design, List<DayRun> days) => new()
    {
        Status = status,
        Design = status == SizingStatus.Found ? design : null,
        Tried = design,
        OnTime = 100 - 100 * days.Average(run => run.Late) / day.Goods.Orders.Count,
        YearlyCost = status == SizingStatus.Found ? space.Costs.Yearly(design) : null,
        CostPerLine = status == SizingStatus.Found ? space.Costs.PerLine(design) : null,
        Scenario = day.With(design, FreshSeed(0)),
        Days = days,
    };

    private IEnumerable<WhatIf> Additions(DayTrial trial) => Enum.GetValues<Equipment>()
        .Where(what => what != Equipment.Chargers || trial.Design.Chargers > 0).Select(what => trial with { Added = what })
        .Select(more => new WhatIf(more, runs[more])).Where(whatIf => !whatIf.Run.IsRefused);
}
