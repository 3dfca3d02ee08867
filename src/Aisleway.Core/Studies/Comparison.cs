namespace Aisleway;

/// <summary>Runs the same robots and work under each planner.</summary>
/// <param name="Scenario">What to run. If it names no dispatch, every planner gets <see cref="DispatchPolicy.Nearest"/>.</param>
public sealed record Comparison(Scenario Scenario)
{
    private const int WarmUpSteps = 30;

    /// <summary>How many seeds to run, counting up from the scenario's.</summary>
    public int Seeds { get; init; } = Sweep.DefaultSeeds;

    /// <summary>Makes the runs one after another, so that their timings are fair. Cancelling interrupts those left.</summary>
    /// <exception cref="InputException">The scenario is refused under the default planner.</exception>
    public IReadOnlyList<PlannerResult> Run(CancellationToken cancellation = default)
    {
        var planners = Enum.GetValues<PlannerKind>();
        // A first round that is not counted, so that no planner's time includes compiling the code.
        foreach (var planner in planners) Make(Under(planner) with { LastStep = WarmUpSteps });
        return [.. planners.Select(planner => new PlannerResult(planner, [.. Under(planner).Replicas(Seeds).Select(Make)]))];

        RunResult Make(Scenario run) => run.Options.Planner == PlannerKind.Auto ? run.Run(cancellation) : run.Attempt(cancellation);
    }

    internal Scenario Under(PlannerKind planner)
    {
        var options = Scenario.Options with { Planner = planner };
        // Left to themselves the planners take different dispatchers, and the figures would compare those as well.
        if (options is { Dispatch: null, DispatcherName: null }) options = options with { Dispatch = DispatchPolicy.Nearest };
        return Scenario with { Options = planner == PlannerKind.Auto ? options : options with { StepBudget = null } };
    }
}

/// <summary>One planner's part in a <see cref="Comparison"/>.</summary>
/// <param name="Planner">The planner.</param>
/// <param name="Runs">A run for each seed. They are refused if the planner cannot take the floor or the options.</param>
public sealed record PlannerResult(PlannerKind Planner, IReadOnlyList<RunResult> Runs)
{
    /// <summary>The mean of a figure over the runs that finished; null if none did.</summary>
    public double? Mean(Func<RunSummary, double?> figure) =>
        Runs.Where(run => run.Status == RunStatus.Finished).Average(run => figure(run.Summary));
}
