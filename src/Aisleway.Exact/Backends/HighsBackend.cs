using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Aisleway.Exact.Programs;

namespace Aisleway.Exact.Backends;

/// <summary>
/// HiGHS, through its own C interface. OR-Tools 9.15 cannot interrupt it, and passes on a solution only if it is proven best
/// (highs_proto_solver.cc), so that a run that reaches its time limit would lose its plan and its bound.
/// </summary>
internal static class HighsBackend
{
    public static void Solve(IntegerProgram program, SolverLimits limits, Action<ProgramResult> report)
    {
        var values = new double[program.Variables.Count];
        HighsApi.Callback callback = (occasion, _, state, answer, _) =>
        {
            if (occasion == HighsApi.OnChanceToInterrupt)
            {
                if (limits.Cancellation.IsCancellationRequested) Marshal.WriteInt32(answer, 1);
                return;
            }
            Marshal.Copy(HighsApi.GetStateItem(state, "mip_solution"), values, 0, values.Length);
            report(ProgramResult.Rounded(values, Marshal.PtrToStructure<double>(HighsApi.GetStateItem(state, "mip_dual_bound"))));
        };
        nint highs = HighsApi.Create();
        try
        {
            SetOptions(highs, limits);
            Pass(highs, program);
            Check(HighsApi.SetCallback(highs, callback, userData: 0));
            Check(HighsApi.StartCallback(highs, HighsApi.OnImprovingSolution));
            Check(HighsApi.StartCallback(highs, HighsApi.OnChanceToInterrupt));
            if (HighsApi.Run(highs) != HighsApi.Error && Outcome(highs, values) is { } outcome) report(outcome);
        }
        finally
        {
            HighsApi.Destroy(highs);
            GC.KeepAlive(callback);
        }
    }

    private static void SetOptions(nint highs, SolverLimits limits)
    {
        void Set(string name, double value) => Check(HighsApi.SetOption(highs, name, value.ToString(CultureInfo.InvariantCulture)));

        Check(HighsApi.SetOption(highs, "output_flag", "false"));
        // Its branch and bound runs on one thread, so more would only be started and ended with each program.
        Set("threads", 1);
        Set("time_limit", limits.Time.TotalSeconds);
        Set("mip_rel_gap", limits.Gap);
        Set("random_seed", limits.Seed & int.MaxValue);
        if (limits.FirstOnly) Set("mip_max_improving_sols", 1);
    }

    private static void Pass(nint highs, IntegerProgram program)
    {
        var costs = new double[program.Variables.Count];
        foreach (var (variable, coefficient) in program.Linear) costs[variable.Index] += coefficient;
        List<int> rowStarts = [];
        List<Term> entries = [];
        foreach (var row in program.Rows)
        {
            rowStarts.Add(entries.Count);
            entries.AddRange(row.Terms);
        }
        Check(HighsApi.PassMip(
            highs, costs.Length, rowStarts.Count, entries.Count, HighsApi.RowWise, HighsApi.Minimise, program.Constant, costs,
            columnLeast: [.. program.Variables.Select(range => (double)range.Least)],
            columnMost: [.. program.Variables.Select(range => (double)range.Most)],
            rowLeast: [.. program.Rows.Select(row => row.Least)],
            rowMost: [.. program.Rows.Select(row => (double)row.Limit)],
            rowStarts: [.. rowStarts],
            entryColumns: [.. entries.Select(term => term.Variable.Index)],
            entryValues: [.. entries.Select(term => (double)term.Coefficient)],
            integrality: [.. Enumerable.Repeat(HighsApi.Integer, costs.Length)]));
    }

    private static ProgramResult? Outcome(nint highs, double[] values)
    {
        // Every variable has bounds, so no program is unbounded.
        if (HighsApi.GetModelStatus(highs) is HighsApi.ModelIsInfeasible or HighsApi.ModelIsUnboundedOrInfeasible)
            return ProgramResult.Infeasible;
        if (HighsApi.GetInfo(highs, "primal_solution_status", out int status) != 0 || status != HighsApi.SolutionIsFeasible)
            return null;
        Check(HighsApi.GetSolution(highs, values, columnDuals: 0, rowValues: 0, rowDuals: 0));
        Check(HighsApi.GetInfo(highs, "mip_dual_bound", out double bound));
        return ProgramResult.Rounded(values, bound);
    }

    private static void Check(int status, [CallerArgumentExpression(nameof(status))] string call = "")
    {
        if (status == HighsApi.Error) throw new InvalidOperationException($"HiGHS refuses {call}");
    }
}
