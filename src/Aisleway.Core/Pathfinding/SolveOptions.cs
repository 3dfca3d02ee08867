namespace Aisleway;

/// <summary>What a plan should make as small as possible. Later versions may add objectives.</summary>
public enum Objective
{
    /// <summary>The sum of the steps at which the robots last arrive on their goals.</summary>
    TotalTime,

    /// <summary>The step at which the last robot arrives.</summary>
    Makespan,

    /// <summary>The moves of all robots together. Waiting is free.</summary>
    TotalDistance,

    /// <summary>The most moves of any one robot.</summary>
    MaxDistance,
}

/// <summary>The settings of <see cref="PathSolver.Solve"/>.</summary>
public sealed record SolveOptions
{
    /// <summary>What to minimise.</summary>
    public Objective Objective { get; init; }

    /// <summary>How long to search. A proof ends the search sooner.</summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>Whether to stop at the first plan.</summary>
    public bool FirstPlan { get; init; }

    /// <summary>Seeds the random choices. The result still depends on how far the search gets in its time.</summary>
    public long Seed { get; init; }

    /// <summary>The threads to use; by default, one a core.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The clock by which the time limit is kept.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;
}
