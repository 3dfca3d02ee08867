using Aisleway.Exact.Programs;

namespace Aisleway.Exact.Backends;

/// <summary>Solves a program, and reports each result that is better than the one before.</summary>
internal delegate void BackendRun(IntegerProgram program, SolverLimits limits, Action<ProgramResult> report);

/// <summary>
/// Runs a back end on a thread of its own. While it loads a program or solves a relaxation, a solver may heed neither its time
/// limit nor a request to stop for many seconds. It is then left to end by itself, and the last result that it reported stands.
/// </summary>
internal static class SolverThread
{
    /// <summary>How long a solver that has been asked to stop is waited for.</summary>
    public static readonly TimeSpan Grace = TimeSpan.FromSeconds(0.5);

    // The longest that a wait can be given.
    private static readonly TimeSpan _longestWait = TimeSpan.FromMilliseconds(int.MaxValue);

    public static ProgramResult Run(BackendRun solve, IntegerProgram program, SolverLimits limits)
    {
        var latest = ProgramResult.Unknown;
        using var stop = new CancellationTokenSource();
        var ownLimits = limits with { Cancellation = stop.Token };
        var solving = Task.Factory.StartNew(
            () => solve(program, ownLimits, result => Volatile.Write(ref latest, result)),
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        if (!Ends(solving, limits.Time < _longestWait ? limits.Time : Timeout.InfiniteTimeSpan, limits.Cancellation)) stop.Cancel();
        if (Ends(solving, Grace, CancellationToken.None)) solving.GetAwaiter().GetResult();
        return Volatile.Read(ref latest);
    }

    private static bool Ends(Task task, TimeSpan within, CancellationToken cancellation)
    {
        try
        {
            return Task.WaitAny([task], (int)within.TotalMilliseconds, cancellation) == 0;
        }
        catch (OperationCanceledException)
        {
            return false;
        }
    }
}
