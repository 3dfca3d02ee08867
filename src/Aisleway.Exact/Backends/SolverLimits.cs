namespace Aisleway.Exact.Backends;

/// <summary>What a back end may spend on one program, and when it may stop early.</summary>
internal sealed record SolverLimits(
    TimeSpan Time, int Threads, double Gap, bool FirstOnly, long Seed, CancellationToken Cancellation);
