namespace Aisleway;

/// <summary>What throughput counts where there are orders.</summary>
public enum TargetUnit
{
    /// <summary>Orders done.</summary>
    Orders,

    /// <summary>Lines picked in full.</summary>
    Lines,

    /// <summary>Units picked.</summary>
    Units,
}

/// <summary>What counts as throughput, which is the same for all runs that are set side by side.</summary>
/// <param name="Counted">Null if there are no orders.</param>
/// <param name="IsTimed">Whether it is by the hour, as opposed to per 100 steps.</param>
/// <param name="HasPicks">False if the floors have no pick stations, so that the tasks are transports.</param>
internal sealed record Measure(TargetUnit? Counted, bool IsTimed, bool HasPicks)
{
    public const double Hour = 3600, StepsCounted = 100;

    // No more than this share of a run is taken for its warm-up.
    private const double MostWarmUp = 0.1;

    /// <summary>The seconds that do not count, as the runs begin on an empty floor where a real one would be busy.</summary>
    public double WarmUp { get; init; }

    public static Measure Of(IEnumerable<RunResult> runs, TargetUnit unit)
    {
        var made = runs.Where(run => run.Status != RunStatus.Refused).Select(run => run.Summary).ToList();
        return new(
            made.Exists(run => run.Orders?.Count > 0) ? unit : null,
            IsTimed: made.TrueForAll(run => run.Seconds is not null),
            HasPicks: made.TrueForAll(run => run.Stations.Count > 0));
    }

    public double ThroughputOf(RunSummary run)
    {
        double seconds = run.OpenSeconds ?? run.Seconds ?? 0;
        if (!HasPicks) return seconds > 0 ? Hour * run.TasksDone / seconds : 0;
        if (Counted is null) return IsTimed ? run.PicksPerHour ?? 0 : StepsCounted * run.Throughput;

        // While there is no order to pick, a fleet cannot show what it can do.
        double length = (IsTimed ? seconds : run.Steps) - (run.Orders?.Lull ?? 0);
        length -= Math.Min(WarmUp, MostWarmUp * length);
        return length > 0 ? CountOf(run) / (length / (IsTimed ? Hour : StepsCounted)) : 0;
    }

    /// <summary>What was asked for in a run that has finished, with what the stock could not fill.</summary>
    public long DemandOf(RunSummary run) => Counted switch
    {
        TargetUnit.Lines => CountOf(run) + run.Orders!.Shortages.Count,
        TargetUnit.Units => CountOf(run) + run.Orders!.Shortages.Sum(shortage => (long)shortage.Units),
        _ => run.Orders?.Count ?? 0,
    };

    private long CountOf(RunSummary run) => Counted switch
    {
        TargetUnit.Lines => run.Orders?.LinesPicked ?? 0,
        TargetUnit.Units => run.UnitsPicked,
        _ => run.OrdersDone,
    };
}
