namespace Aisleway;

/// <summary>Throughput against the size of the fleet.</summary>
public sealed record SweepResult
{
    internal SweepResult() { }

    /// <summary>A row for each size, from the smallest up.</summary>
    public IReadOnlyList<FleetSize> Sizes { get; internal init; } = [];

    /// <summary>Why any runs could not be made. Those count in no size.</summary>
    public IReadOnlyList<string> Refusals { get; internal init; } = [];

    /// <summary>The throughput wanted, if one is.</summary>
    public double? Target { get; internal init; }

    /// <summary>The percentage of the orders that must not be late.</summary>
    public double OnTime { get; internal init; } = Sweep.DefaultOnTime;

    /// <summary>
    /// The smallest fleet whose mean reaches the target and is on time, with no run failed and no order short; null if none does.
    /// With due times it needs no target.
    /// </summary>
    public int? Needed => Sizes.FirstOrDefault(size => Meets(size, size.Throughput))?.Robots;

    /// <summary>The smallest whose whole confidence interval reaches the target too.</summary>
    public int? NeededSurely => Sizes.FirstOrDefault(size => Meets(size, size.Low))?.Robots;

    internal static SweepResult Of(IReadOnlyList<RunResult> runs, Measure measure, double? target)
    {
        var byRefusal = runs.ToLookup(run => run.Status == RunStatus.Refused);
        var sizes = byRefusal[false].GroupBy(run => run.Summary.Robots).OrderBy(size => size.Key);
        return new()
        {
            Sizes = [.. sizes.Select(size => FleetSize.Of([.. size], measure))],
            Refusals = [.. byRefusal[true].Select(run => run.Reason!).Distinct()],
            Target = target,
        };
    }

    private bool Meets(FleetSize size, double? throughput) => size is { Failed: 0, IsShort: false } && !(size.OnTime < OnTime)
        && (Target is null ? size.OnTime is not null : throughput >= Target);
}
