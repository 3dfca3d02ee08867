namespace Aisleway;

/// <summary>What one run came to.</summary>
public sealed record RunResult
{
    internal RunResult() { }

    /// <summary>The seed of its random choices.</summary>
    public long Seed { get; internal init; }

    /// <summary>How it ended.</summary>
    public RunStatus Status { get; internal init; }

    /// <summary>Its figures; all zero if it was refused.</summary>
    public RunSummary Summary { get; internal init; } = new();

    /// <summary>Why it was refused, or how its policy failed; otherwise null.</summary>
    public string? Reason { get; internal init; }

    /// <summary>The time that some order needs in any fleet, as one picker takes all its units after its release.</summary>
    internal double? OrderBound { get; init; }

    internal bool IsSound => Status is RunStatus.Finished or RunStatus.StepLimit;

    internal static RunResult Of(InputException refusal, long seed) =>
        new() { Seed = seed, Status = RunStatus.Refused, Reason = refusal.Message };

    /// <summary>Runs a fleet.</summary>
    internal static RunResult Of(Fleet fleet, int lastStep, Action<FleetStep>? onStep, CancellationToken cancellation)
    {
        var result = new RunResult { Seed = fleet.Options.Seed };
        try
        {
            var summary = fleet.Run(onStep, lastStep, cancellation);
            var stop = summary.Steps >= lastStep ? RunStatus.StepLimit : RunStatus.Interrupted;
            return result with { Status = fleet.Outcome ?? stop, Summary = summary };
        }
        catch (PolicyException failure)
        {
            // What cancels a run may end its policy too, and that is no failure.
            result = result with { Status = RunStatus.Interrupted, Summary = fleet.Summarise() };
            if (cancellation.IsCancellationRequested) return result;
            return result with { Status = RunStatus.PolicyFailed, Reason = failure.Message };
        }
    }
}
