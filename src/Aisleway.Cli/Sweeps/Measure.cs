namespace Aisleway.Cli.Sweeps;

/// <summary>What a sweep counts as throughput.</summary>
/// <param name="Counted">Orders, lines, units or a site's tasks; null for a warehouse's tasks.</param>
/// <param name="IsTimed">Whether the runs are in real time.</param>
internal sealed record Measure(string? Counted, bool IsTimed)
{
    private const string SiteTasks = "tasks";
    private const double Hour = 3600, StepsCounted = 100;

    public static string[] OfOrders => ["orders", "lines", "units"];

    public string Unit => (Counted, IsTimed) switch
    {
        (null, true) => "picks per hour",
        (_, true) => $"{Counted} an hour",
        _ => $"{Counted ?? "tasks"} per {StepsCounted} steps",
    };

    public static Measure Of(IEnumerable<RunFigures> runs, string counted)
    {
        var made = runs.Where(run => !run.IsRefused).ToList();
        if (made.Exists(run => run.IsOnSite)) return new(SiteTasks, IsTimed: true);
        return new(made.Exists(run => run.Orders?.Count > 0) ? counted : null, made.TrueForAll(run => run.Seconds is not null));
    }

    public double ThroughputOf(RunFigures run)
    {
        if (Counted == SiteTasks) return run.TasksPerHour!.Value;
        if (Counted is null) return IsTimed ? run.PicksPerHour!.Value : StepsCounted * run.Throughput;
        double length = IsTimed ? run.Seconds!.Value / Hour : run.Steps / StepsCounted;
        return length > 0 ? CountOf(run) / length : 0;
    }

    /// <summary>The throughput that clears the orders of a peak hour within the hour, if the runs are of one.</summary>
    public double? PeakOf(IEnumerable<RunFigures> runs) =>
        IsTimed ? runs.Where(run => run is { PeakHour: true, Status: "finished" }).Max(run => (double?)CountOf(run)) : null;

    private long CountOf(RunFigures run) => Counted switch
    {
        "lines" => run.Orders?.LinesPicked ?? 0,
        "units" => run.UnitsPicked,
        _ => run.OrdersDone,
    };
}
