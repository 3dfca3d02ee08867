using Aisleway.Exact.Programs;
using Google.OrTools.LinearSolver;

namespace Aisleway.Exact.Backends;

/// <summary>SCIP, through OR-Tools' interface for linear programs. That shows no solution before the solve has ended.</summary>
internal static class ScipBackend
{
    // Otherwise SCIP takes over the handlers of Ctrl-C and SIGTERM, and prints on standard output when Ctrl-C comes.
    private const string LeaveSignalsAlone = "misc/catchctrlc = FALSE";

    public static void Solve(IntegerProgram program, SolverLimits limits, Action<ProgramResult> report)
    {
        using var solver = Solver.CreateSolver("SCIP") ?? throw new InputException("this build of OR-Tools has no SCIP");
        var variables = program.Variables.ConvertAll(range => solver.MakeIntVar(range.Least, range.Most, ""));
        foreach (var row in program.Rows)
        {
            if (limits.Cancellation.IsCancellationRequested) return;
            var constraint = solver.MakeConstraint(row.Least, row.Limit);
            foreach (var (variable, coefficient) in row.Terms) constraint.SetCoefficient(variables[variable.Index], coefficient);
        }
        var objective = solver.Objective();
        foreach (var (variable, coefficient) in program.Linear) objective.SetCoefficient(variables[variable.Index], coefficient);
        objective.SetOffset(program.Constant);
        objective.SetMinimization();

        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, limits.Gap);
        solver.SetTimeLimit(Math.Max(1, (long)limits.Time.TotalMilliseconds));
        solver.SetSolverSpecificParametersAsString($"{LeaveSignalsAlone}\nlimits/solutions = {(limits.FirstOnly ? 1 : -1)}");
        using var stop = new RepeatedStop(() => solver.InterruptSolve(), limits.Cancellation);
        var status = solver.Solve(parameters);
        if (status == Solver.ResultStatus.INFEASIBLE) report(ProgramResult.Infeasible);
        if (status is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE)
            report(ProgramResult.Rounded(variables.Select(variable => variable.SolutionValue()), objective.BestBound()));
    }
}
