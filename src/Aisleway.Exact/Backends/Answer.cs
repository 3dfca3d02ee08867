namespace Aisleway.Exact.Backends;

internal enum Backend { CpSat, Scip, Highs }

/// <summary>What a back end found.</summary>
/// <param name="Values">The best solution, if there is one.</param>
/// <param name="Bound">No solution is cheaper; <see cref="long.MaxValue"/> if there is none at all.</param>
internal sealed record Answer(long[]? Values, long Bound)
{
    public static Answer Infeasible { get; } = new(null, long.MaxValue);

    public static Answer Unknown { get; } = new(null, 0);

    /// <summary>Rounds a solver's bound up to the whole number that it implies, allowing for its tolerance.</summary>
    public static long Whole(double bound) => double.IsFinite(bound) && bound > 0 ? (long)Math.Ceiling(bound - 1e-4) : 0;
}

internal sealed record Budget(TimeSpan Time, int Threads, double Gap, bool FirstOnly, long Seed, CancellationToken Cancellation);
