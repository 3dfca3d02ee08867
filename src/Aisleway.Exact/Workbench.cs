using Aisleway.Exact.Backends;
using Aisleway.Exact.Programs;
using Aisleway.Pathfinding;

namespace Aisleway.Exact;

/// <summary>Solves programs within the time that is left. OR-Tools is not loaded until the first.</summary>
internal sealed record Workbench(Incumbent Incumbent, SolveOptions Options, ExactOptions Exact, CancellationToken Cancellation)
{
    public bool ShouldStop() =>
        Incumbent.ShouldStop || (Incumbent.Plan is not null && Incumbent.Cost - Incumbent.LowerBound <= Exact.Gap * Incumbent.Cost);

    /// <summary>Solves a program, in at most a share of the time left.</summary>
    public Answer Solve(IntegerProgram program, double share = 1)
    {
        Exact.OnProgram?.Invoke(program);
        // The solver's clock runs neither while a program is handed over nor while it is torn down.
        var time = (Options.TimeLimit - Incumbent.Elapsed) * share - TimeSpan.FromMicroseconds(
            3.0 * (program.Variables.Count + program.Rows.Count));
        if (time <= TimeSpan.Zero || ShouldStop()) return Answer.Unknown;
        var budget = new Budget(time, Options.Threads, Exact.Gap, Options.FirstPlan, Options.Seed, Cancellation);
        return Exact.Backend == Backend.CpSat
            ? CpSatBackend.Solve(program, budget)
            : LinearBackend.Solve(Exact.Backend, program, budget);
    }
}
