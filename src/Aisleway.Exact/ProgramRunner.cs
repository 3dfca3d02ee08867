using Aisleway.Exact.Backends;
using Aisleway.Exact.Programs;
using Aisleway.Pathfinding;

namespace Aisleway.Exact;

/// <summary>Solves programs within the time that is left. OR-Tools is not loaded until the first.</summary>
internal sealed record ProgramRunner(Incumbent Incumbent, SolveOptions Options, ExactOptions Exact, CancellationToken Cancellation)
{
    // The larger its program, the longer a solver takes to stop.
    private const double StoppingMicrosecondsPerPart = 3;

    public bool ShouldStop() =>
        Incumbent.ShouldStop || (Incumbent.Plan is not null && Incumbent.Cost - Incumbent.LowerBound <= Exact.Gap * Incumbent.Cost);

    public ProgramRunner WithThreads(int threads) => this with { Options = Options with { Threads = threads } };

    /// <summary>Solves a program, in at most a share of the time left.</summary>
    public ProgramResult Solve(IntegerProgram program, double share = 1)
    {
        Exact.OnProgram?.Invoke(program);
        if (program.Squares.Count > 0 && Exact.Backend != Backend.CpSat)
        {
            string name = Exact.Backend == Backend.Scip ? "SCIP" : "HiGHS";
            throw new InputException($"{name} cannot take a quadratic objective here; use --backend cp-sat, or --solver flow");
        }
        var stopping = TimeSpan.FromMicroseconds(StoppingMicrosecondsPerPart * (program.Variables.Count + program.Rows.Count));
        if (stopping > SolverThread.Grace) stopping = SolverThread.Grace;
        var time = (Options.TimeLimit - Incumbent.Elapsed) * share - stopping;
        if (time <= TimeSpan.Zero || ShouldStop()) return ProgramResult.Unknown;
        var limits = new SolverLimits(time, Options.Threads, Exact.Gap, Options.FirstPlan, Options.Seed, Cancellation);
        BackendRun solve = Exact.Backend switch
        {
            Backend.Scip => ScipBackend.Solve,
            Backend.Highs => HighsBackend.Solve,
            _ => CpSatBackend.Solve,
        };
        return SolverThread.Run(solve, program, limits);
    }
}
