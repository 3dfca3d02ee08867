using Aisleway.Exact.Programs;
using Google.OrTools.LinearSolver;

namespace Aisleway.Exact.Backends;

/// <summary>SCIP and HiGHS, through OR-Tools' interface for linear programs.</summary>
internal static class LinearBackend
{
    public static ProgramResult Solve(Backend backend, IntegerProgram program, SolverLimits limits)
    {
        string name = backend == Backend.Scip ? "SCIP" : "HiGHS";
        if (program.Squares.Count > 0)
            throw new InputException($"{name} cannot take a quadratic objective here; use --backend cp-sat, or --solver flow");
        using var solver = Solver.CreateSolver(name.ToUpperInvariant())
            ?? throw new InputException($"this build of OR-Tools has no {name}");
        var variables = program.Variables.ConvertAll(range => solver.MakeIntVar(range.Least, range.Most, ""));
        foreach (var row in program.Rows)
        {
            var constraint = solver.MakeConstraint(row.Sense == Sense.Equal ? row.Limit : double.NegativeInfinity, row.Limit);
            foreach (var (variable, coefficient) in row.Terms) constraint.SetCoefficient(variables[variable.Index], coefficient);
        }
        var objective = solver.Objective();
        foreach (var (variable, coefficient) in program.Linear) objective.SetCoefficient(variables[variable.Index], coefficient);
        objective.SetMinimization();

        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, limits.Gap);
        solver.SetTimeLimit(Math.Max(1, (long)limits.Time.TotalMilliseconds));
        // HiGHS prints a banner on standard output unless told otherwise.
        if (backend == Backend.Highs) solver.SetSolverSpecificParametersAsString("output_flag=false\nmip_rel_gap=0");
        using var stop = limits.Cancellation.Register(() => solver.InterruptSolve());
        var status = solver.Solve(parameters);
        if (status is not (Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE))
            return status == Solver.ResultStatus.INFEASIBLE ? ProgramResult.Infeasible : ProgramResult.Unknown;
        // OR-Tools does not pass on HiGHS's bound, so only its proofs count.
        double bound = double.NaN;
        if (backend == Backend.Scip) bound = objective.BestBound();
        else if (status == Solver.ResultStatus.OPTIMAL) bound = objective.Value();
        long[] values = [.. variables.Select(variable => (long)Math.Round(variable.SolutionValue()))];
        return new(values, ProgramResult.Whole(bound + program.Constant));
    }
}
