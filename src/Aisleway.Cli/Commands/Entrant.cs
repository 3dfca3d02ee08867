namespace Aisleway.Cli;

/// <summary>A built-in planner or an outside program in a comparison, with the names of it and its dispatcher.</summary>
internal sealed record Entrant(string Name, string Dispatch, PlannerResult Result)
{
    public int Finished => Result.Runs.Count(run => run.Status == RunStatus.Finished);

    public double? ProvenShare => Result.Mean(run => run.ProvenShare);

    /// <summary>Why some of its runs are not in the means, if that is so.</summary>
    public string? Note => Finished == Result.Runs.Count
        ? null
        : Result.Runs.Select(run => run.Reason).FirstOrDefault(reason => reason is not null)
            ?? $"{Result.Runs.Count - Finished} of its runs did not finish, and are left out";
}
