using Aisleway.Exact.Backends;
using Aisleway.Exact.Programs;
using Aisleway.Pathfinding;

namespace Aisleway.Exact;

/// <summary>Solves programs within the time that is left. OR-Tools is not loaded until the first.</summary>
internal sealed record ProgramRunner(Incumbent Incumbent, SolveOptions Options, ExactOptions Exact, CancellationToken Cancellation)
{
    // The solver's clock runs neither while a program is handed over nor while it is torn down.
    private const double HandOverMicrosecondsPerPart = 3;

    public bool ShouldStop() =>
        Incumbent.ShouldStop || (Incumbent.Plan is not null && Incumbent.Cost - Incumbent.LowerBound <= Exact.Gap * Incumbent.Cost);

    /// <summary>Solves a program, in at most a share of the time left.</summary>
    public ProgramResult Solve(IntegerProgram program, double share = 1)
    {
        Exact.OnProgram?.Invoke(program);
        var handOver = TimeSpan.FromMicroseconds(HandOverMicrosecondsPerPart * (program.Variables.Count + program.Rows.Count));
        var time = (Options.TimeLimit - Incumbent.Elapsed) * share - handOver;
        if (time <= TimeSpan.Zero || ShouldStop()) return ProgramResult.Unknown;
        var limits = new SolverLimits(time, Options.Threads, Exact.Gap, Options.FirstPlan, Options.Seed, Cancellation);
        return Exact.Backend == Backend.CpSat
            ? CpSatBackend.Solve(program, limits)
            : LinearBackend.Solve(Exact.Backend, program, limits);
    }
}
