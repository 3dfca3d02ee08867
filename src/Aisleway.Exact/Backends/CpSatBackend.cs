using Aisleway.Exact.Programs;
using Google.OrTools.Sat;

namespace Aisleway.Exact.Backends;

internal static class CpSatBackend
{
    // Without an objective the program is pure satisfiability, on which presolve and relaxations only cost time. So does
    // simplifying the clauses at restarts, which took three quarters of the time on the parts of a split.
    private const string SatisfiabilitySearch =
        "cp_model_presolve:false linearization_level:0 cp_model_probing_level:0 symmetry_level:0 use_feasibility_jump:false "
        + "use_sat_inprocessing:false subsolvers:'no_lp' subsolvers:'quick_restart_no_lp'";

    private const string CoreGuidedSearch = "optimize_with_core:true linearization_level:0";

    public static void Solve(IntegerProgram program, SolverLimits limits, Action<ProgramResult> report)
    {
        using var solver = new CpSolver { StringParameters = Parameters(program, limits) };
        var model = Translate(program);
        if (limits.Cancellation.IsCancellationRequested) return;
        using var reporter = new SolutionReporter(report);
        using var stop = new RepeatedStop(solver.StopSearch, limits.Cancellation);
        var status = solver.Solve(model, reporter);
        if (status == CpSolverStatus.ModelInvalid)
            throw new InvalidOperationException($"CP-SAT rejects the program: {model.Validate()}");
        if (status == CpSolverStatus.Infeasible) report(ProgramResult.Infeasible);
        if (status is CpSolverStatus.Optimal or CpSolverStatus.Feasible) report(ResultOf(solver.Response!));
    }

    private static ProgramResult ResultOf(CpSolverResponse response) =>
        new([.. response.Solution], ProgramResult.Whole(response.BestObjectiveBound));

    private static string Parameters(IntegerProgram program, SolverLimits limits)
    {
        string search = "";
        if (!program.HasObjective) search = $"{SatisfiabilitySearch} num_full_subsolvers:{limits.Threads}";
        else if (IsCountOfDelays(program)) search = CoreGuidedSearch;
        return FormattableString.Invariant(
            $"max_time_in_seconds:{limits.Time.TotalSeconds:F3} num_workers:{limits.Threads} relative_gap_limit:{limits.Gap} ")
            + $"random_seed:{limits.Seed & int.MaxValue} stop_after_first_solution:{(limits.FirstOnly ? 1 : 0)} "
            + $"catch_sigint_signal:false {search}";
    }

    // Such an objective has a weak relaxation, and its optimum is near its bound: the case for core-guided search.
    private static bool IsCountOfDelays(IntegerProgram program) =>
        program.Squares.Count == 0 && program.Linear.TrueForAll(term => Math.Abs(term.Coefficient) <= 2);

    private static CpModel Translate(IntegerProgram program)
    {
        var model = new CpModel();
        var proto = model.Model;
        foreach (var (least, most) in program.Variables) proto.Variables.Add(new IntegerVariableProto { Domain = { least, most } });
        foreach (var row in program.Rows) proto.Constraints.Add(Translate(program, row));
        if (program.Hints.Count > 0)
        {
            proto.SolutionHint = new()
            {
                Vars = { program.Hints.Select(hint => hint.Variable.Index) },
                Values = { program.Hints.Select(hint => hint.Value) },
            };
        }
        if (!program.HasObjective) return model;

        var costs = program.Linear.ToList();
        foreach (var (variable, weight) in program.Squares)
        {
            long most = program.Variables[variable.Index].Most;
            var square = new Variable(proto.Variables.Count);
            proto.Variables.Add(new IntegerVariableProto { Domain = { 0, most * most } });
            proto.Constraints.Add(
                new ConstraintProto { IntProd = new() { Target = Alone(square), Exprs = { Alone(variable), Alone(variable) } } });
            costs.Add(weight * square);
        }
        proto.Objective = new()
        {
            Vars = { costs.Select(term => term.Variable.Index) },
            Coeffs = { costs.Select(term => term.Coefficient) },
            Offset = program.Constant,
        };
        return model;
    }

    private static LinearExpressionProto Alone(Variable variable) => new() { Vars = { variable.Index }, Coeffs = { 1 } };

    /// <summary>A row that allows one of some binaries is given as such, which CP-SAT propagates far faster than a sum.</summary>
    private static ConstraintProto Translate(IntegerProgram program, Row row)
    {
        bool isChoice = row.Limit + row.Terms.Count(term => term.Coefficient < 0) == 1
            && row.Terms.All(term => Math.Abs(term.Coefficient) == 1 && program.Variables[term.Variable.Index] is ( >= 0, <= 1));
        if (isChoice)
        {
            var literals = row.Terms.Select(term => term.Coefficient > 0 ? term.Variable.Index : ~term.Variable.Index);
            var choice = new BoolArgumentProto { Literals = { literals } };
            return row.Sense == Sense.Equal ? new() { ExactlyOne = choice } : new() { AtMostOne = choice };
        }
        return new()
        {
            Linear = new()
            {
                Vars = { row.Terms.Select(term => term.Variable.Index) },
                Coeffs = { row.Terms.Select(term => term.Coefficient) },
                Domain = { row.Sense == Sense.Equal ? row.Limit : long.MinValue, row.Limit },
            },
        };
    }

    private sealed class SolutionReporter(Action<ProgramResult> report) : SolutionCallback
    {
        public override void OnSolutionCallback() => report(ResultOf(Response()));
    }
}
