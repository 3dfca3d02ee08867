using System.Text.Json.Serialization;

namespace Aisleway.Cli.Sweeps;

/// <summary>A <see cref="FleetSize"/> as a row of a report, with the means that show what limits it.</summary>
/// <param name="Robots">The size.</param>
/// <param name="Runs">The runs made.</param>
/// <param name="Failed">Those that stalled or were blocked. They count with the throughput that they had.</param>
/// <param name="Throughput">The mean.</param>
/// <param name="Low">The lower end of its 95% confidence interval; null with one run.</param>
/// <param name="High">The upper end.</param>
/// <param name="RobotUse">The share of the robots' time on a task.</param>
/// <param name="StationUse">The share of its open time in which the busiest station's picker works.</param>
/// <param name="StationQueue">The mean length of the longest queue.</param>
/// <param name="ChargerUse">The share of the chargers' time in which they charge.</param>
/// <param name="ShelfShare">The share of the run that one shelf's tasks, one order, or the last release must take.</param>
/// <param name="TasksPerRobot">The tasks and lines of orders that there were for each.</param>
internal sealed record SizeRow(
    int Robots, int Runs, int Failed, double Throughput, double? Low, double? High,
    double RobotUse, double StationUse, double StationQueue, double ChargerUse, double ShelfShare, double TasksPerRobot)
{
    /// <summary>The robots of each type, as in fast=8+cheap=4, if the sweep gives them so.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Mix { get; init; }

    /// <inheritdoc cref="FleetSize.OnTime"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? OnTime { get; init; }

    /// <summary>The pickers at work at a time, on average.</summary>
    public double BusyPickers { get; init; }

    /// <summary>The means of the orders' figures, if there were orders.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public OrderMeans? Orders { get; init; }

    public static SizeRow Of(FleetSize size, SweepEntry[] entries)
    {
        var runs = Array.ConvertAll(entries, entry => entry.Result.Summary);
        return new(
            size.Robots, size.Runs.Count, size.Failed, size.Throughput, size.Low, size.High,
            RobotUse: runs.Average(run => run.RobotUse),
            StationUse: runs.Average(run => run.Stations.Max(station => (double?)station.Use) ?? run.StationUse),
            StationQueue: runs.Average(run => run.Stations.Max(station => (double?)station.QueueMean) ?? 0),
            ChargerUse: runs.Average(run => run.ChargerUse),
            ShelfShare: entries.Average(entry => entry.BoundShare),
            TasksPerRobot: runs.Average(run => (run.Tasks + (run.Orders?.LinesPicked ?? 0)) / Math.Max(1.0, run.Robots)))
        {
            OnTime = size.OnTime,
            BusyPickers = runs.Average(run => run.StationUse * run.Stations.Count),
            Orders = OrderMeans.Of([.. runs.Select(run => run.Orders).OfType<OrderSummary>()]),
        };
    }
}

/// <summary>Some of <see cref="OrderSummary"/>'s figures, as means over the seeds.</summary>
internal sealed record OrderMeans(
    double? OrdersPerHour, double? LinesPerHour, double? UnitsPerHour, double UnitsPerVisit, double? MetresPerUnit,
    double OrderTimeMean, double Late, double ShortLines)
{
    public static OrderMeans? Of(OrderSummary[] runs) => runs.Length == 0 ? null : new(
        runs.Average(run => run.OrdersPerHour), runs.Average(run => run.LinesPerHour), runs.Average(run => run.UnitsPerHour),
        runs.Average(run => run.UnitsPerVisit), runs.Average(run => run.MetresPerUnit), runs.Average(run => run.OrderTimeMean),
        runs.Average(run => run.Late), runs.Average(run => run.Shortages.Count));
}
