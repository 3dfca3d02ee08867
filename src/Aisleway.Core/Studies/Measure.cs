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
        double seconds = run.Seconds ?? 0;
        if (!HasPicks) return seconds > 0 ? Hour * run.TasksDone / seconds : 0;
        if (Counted is null) return IsTimed ? run.PicksPerHour ?? 0 : StepsCounted * run.Throughput;
        double length = IsTimed ? seconds / Hour : run.Steps / StepsCounted;
        return length > 0 ? CountOf(run) / length : 0;
    }

    public long CountOf(RunSummary run) => Counted switch
    {
        TargetUnit.Lines => run.Orders?.LinesPicked ?? 0,
        TargetUnit.Units => run.UnitsPicked,
        _ => run.OrdersDone,
    };
}
