using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Aisleway.Cli.Sweeps;

/// <summary>As much of a run's summary as sizing a fleet needs.</summary>
internal sealed record RunFigures(
    string Status, string? Reason = null, int Robots = 0, int Tasks = 0, int Steps = 0, double Throughput = 0,
    double? PicksPerHour = null, double RobotUse = 0, double StationUse = 0, double ChargerUse = 0, int ShelfBound = 0,
    StationFigures[]? Stations = null)
{
    public bool IsRefused => Reason is not null;

    public bool IsSound => Status is "finished" or "step-limit";
}

internal sealed record StationFigures(double IdleShare, double QueueMean);

/// <summary>One size of fleet in one case, over its seeds.</summary>
/// <param name="Robots">The size.</param>
/// <param name="Runs">The runs made.</param>
/// <param name="Failed">Those that stalled or were blocked. They count with the throughput that they had.</param>
/// <param name="Throughput">The mean.</param>
/// <param name="Low">The lower end of its 95% confidence interval; null with one run.</param>
/// <param name="High">The upper end.</param>
/// <param name="RobotUse">The share of the robots' time on a task.</param>
/// <param name="StationUse">The share of the busiest station's time on a pick.</param>
/// <param name="StationQueue">The mean length of the longest queue.</param>
/// <param name="ChargerUse">The share of the chargers' time in which they charge.</param>
/// <param name="ShelfShare">The share of the run that one shelf's tasks, or the last release, must take.</param>
/// <param name="TasksPerRobot">The work that there was for each.</param>
internal sealed record FleetSize(
    int Robots, int Runs, int Failed, double Throughput, double? Low, double? High,
    double RobotUse, double StationUse, double StationQueue, double ChargerUse, double ShelfShare, double TasksPerRobot)
{
    public static FleetSize Of(IReadOnlyList<RunFigures> runs, Func<RunFigures, double> throughput)
    {
        var (mean, deviation) = runs.Select(throughput).MeanStandardDeviation();
        double? margin = runs.Count > 1 ? StudentT.InvCDF(0, 1, runs.Count - 1, 0.975) * deviation / Math.Sqrt(runs.Count) : null;
        return new(
            runs[0].Robots, runs.Count, runs.Count(run => !run.IsSound), mean, mean - margin, mean + margin,
            runs.Average(run => run.RobotUse),
            runs.Average(run => run.Stations?.Max(station => (double?)(1 - station.IdleShare)) ?? run.StationUse),
            runs.Average(run => run.Stations?.Max(station => (double?)station.QueueMean) ?? 0),
            runs.Average(run => run.ChargerUse),
            runs.Average(run => (double)run.ShelfBound / Math.Max(1, run.Steps)),
            runs.Average(run => (double)run.Tasks / Math.Max(1, run.Robots)));
    }
}
