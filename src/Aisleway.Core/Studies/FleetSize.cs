using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Aisleway;

/// <summary>One size of fleet in a sweep, over its seeds.</summary>
public sealed record FleetSize
{
    // The upper end of a two-sided 95% interval.
    private const double Quantile = 0.975;

    internal FleetSize() { }

    /// <summary>The size.</summary>
    public int Robots { get; internal init; }

    /// <summary>A run for each seed.</summary>
    public IReadOnlyList<RunResult> Runs { get; internal init; } = [];

    /// <summary>The runs that could not go on, such as those that stalled. They count with the throughput that they had.</summary>
    public int Failed => Runs.Count(run => !run.IsSound);

    /// <summary>The mean, counted as <see cref="Sweep.Target"/> is.</summary>
    public double Throughput { get; internal init; }

    /// <summary>The lower end of its 95% confidence interval; null with one run.</summary>
    public double? Low { get; internal init; }

    /// <summary>The upper end.</summary>
    public double? High { get; internal init; }

    /// <summary>The percentage of the orders that were not late, on average; null if none has a due time.</summary>
    public double? OnTime => Orders.Any(run => run.WithDueTime + run.Late > 0)
        ? 100 - 100.0 * Orders.Sum(run => run.Late) / Orders.Sum(run => run.Count)
        : null;

    /// <summary>Whether the stock could not fill some order.</summary>
    public bool IsShort => Orders.Any(run => run.Shortages.Count > 0);

    private IEnumerable<OrderSummary> Orders => Runs.Select(run => run.Summary.Orders).OfType<OrderSummary>();

    internal static FleetSize Of(RunResult[] runs, Measure measure)
    {
        var (mean, deviation) = runs.Select(run => measure.ThroughputOf(run.Summary)).MeanStandardDeviation();
        double? margin = null;
        if (runs.Length > 1) margin = StudentT.InvCDF(0, 1, runs.Length - 1, Quantile) * deviation / Math.Sqrt(runs.Length);
        return new() { Robots = runs[0].Summary.Robots, Runs = runs, Throughput = mean, Low = mean - margin, High = mean + margin };
    }
}
