using System.Text.Json;
using Spectre.Console;

namespace Aisleway.Cli;

/// <summary>What a person sees of a search in the terminal.</summary>
internal static class SolveDisplay
{
    public static string NameOf(SolveStatus status) => JsonNamingPolicy.CamelCase.ConvertName(status.ToString());

    /// <summary>
    /// Shows the best plan and bound while <paramref name="solve"/> runs, if there is a terminal to show them in.
    /// </summary>
    public static Solution WithProgress(bool isWanted, Func<IProgress<Solution>?, Solution> solve) =>
        isWanted && !Console.IsOutputRedirected
            ? AnsiConsole.Status().Start("Looking for a first plan", line => solve(new StatusLine(line)))
            : solve(null);

    public static void PrintSummary(Solution solution, string objective, int agents, double seconds, IEnumerable<string> outputs)
    {
        string verdict = solution.Status switch
        {
            SolveStatus.Optimal => "no plan costs less",
            SolveStatus.Feasible when solution.LowerBound == 0 => "not proven best",
            SolveStatus.Feasible => $"at most {100.0 * solution.Cost / solution.LowerBound - 100:N2}% above the optimum",
            SolveStatus.Infeasible => "the robots cannot all reach their goals",
            _ => "no plan was found in the time",
        };
        string cost = solution.Cost is null ? "none" : $"{solution.Cost:N0}";
        FigureTable.Print(
        [
            ("Status", NameOf(solution.Status), verdict),
            ("Cost", cost, $"{objective} of {agents:N0} robot{(agents == 1 ? "" : "s")}"),
            ("Lower bound", $"{solution.LowerBound:N0}", ""),
            ("Time", $"{seconds:N2} s", ""),
        ]);
        if (solution.Cost is null) return;
        foreach (string path in outputs) Console.WriteLine($"Wrote {Path.GetFullPath(path)}");
    }

    private sealed class StatusLine(StatusContext line) : IProgress<Solution>
    {
        public void Report(Solution best)
        {
            if (best.Cost is { } cost) line.Status = $"Best {cost:N0}, lower bound {best.LowerBound:N0}. Ctrl-C takes this plan.";
        }
    }
}
