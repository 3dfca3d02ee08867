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

    /// <summary>The smallest fleet whose mean reaches the target, with no run failed; null if none does.</summary>
    public int? Needed => Sizes.FirstOrDefault(size => size.Failed == 0 && size.Throughput >= Target)?.Robots;

    /// <summary>The smallest whose whole confidence interval does.</summary>
    public int? NeededSurely => Sizes.FirstOrDefault(size => size.Failed == 0 && size.Low >= Target)?.Robots;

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
}
