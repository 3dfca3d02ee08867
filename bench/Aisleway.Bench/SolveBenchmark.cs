using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;

namespace Aisleway.Bench;

/// <summary>Runs start-to-goal problems under Aisleway and lacam3, one after the other, and checks both plans.</summary>
internal sealed class SolveBenchmark : Command
{
    private const string LargeMap = "warehouse-20-40-10-2-2";
    private const int Mazes = 3, MazeSide = 128, MazeAgents = 500;

    private static readonly (string Map, int Agents)[] _rows =
    [
        ("random-32-32-20", 200), ("random-32-32-20", 409), ("room-64-64-8", 500),
        ("warehouse-10-20-10-2-1", 1000), (LargeMap, 1000), ("den520d", 1000),
    ];

    private readonly Option<string> _data =
        new("--data") { Description = "A folder that holds the Moving AI maps and scenarios.", Required = true };
    private readonly Option<string> _peer = new("--peer") { Description = "lacam3's binary." };
    private readonly Option<int> _scenario =
        new("--scenario") { Description = "Which -random-N.scen to use.", DefaultValueFactory = _ => 1 };
    private readonly Option<string> _optima =
        new("--optima") { Description = "Also try to prove these: a CSV of map,scen,agents,optimum." };

    public SolveBenchmark()
        : base("solve", "Cost after 10 s, and time and memory to a first plan.")
    {
        foreach (var option in (Option[])[_data, _peer, _scenario, _optima]) Add(option);
        SetAction(parsed =>
            Scratch.WithProgram((aisleway, scratch) => Execute(parsed, new(aisleway, parsed.GetValue(_peer), scratch))));
    }

    private void Execute(ParseResult parsed, Contestants both)
    {
        string Find(string name) => Scratch.FindData(parsed.GetValue(_data), name);
        Problem Row((string Map, int Agents) row) =>
            new(Find($"{row.Map}.map"), Find($"{row.Map}-random-{parsed.GetValue(_scenario)}.scen"), row.Agents);

        Markdown.Header("Map", "Agents", "Total time", "÷ peer", "Excess over the bound ÷ peer's", "Wall time");
        var mazes = Enumerable.Range(0, Mazes).Select(index => NewMaze(both, seed: parsed.GetValue(_scenario) * Mazes + index));
        foreach (var problem in _rows.Select(Row).Concat(mazes))
        {
            var (ours, cost) = both.Ours(problem, "--time-limit", "10");
            double? theirs = both.Theirs(problem, "-t", "10")?.Cost;
            Markdown.Row(
                problem.Name, $"{problem.Agents:N0}", $"{cost:N0}", Markdown.Ratio(cost, theirs),
                Markdown.Ratio(cost - ours["lowerBound"], theirs - ours["lowerBound"]), $"{ours.Seconds:N2} s");
        }

        string crowd = Path.Combine(both.Folder, "crowd");
        Measurement.Of(both.Aisleway, "generate", "--map", Find($"{LargeMap}.map"), "--robots", "10000", "--output", crowd);
        Markdown.Header("Map", "Agents", "First plan", "÷ peer", "Memory", "÷ peer", "Total time ÷ peer");
        foreach (var problem in _rows[3..].Select(Row)) CompareFirstPlans(both, problem, "--no-star");
        CompareFirstPlans(both, new(Find($"{LargeMap}.map"), $"{crowd}.scen", 10_000), "--no-all");

        if (parsed.GetValue(_optima) is { } optima) ProveOptima(both, optima, Find);
    }

    private static Problem NewMaze(Contestants both, int seed)
    {
        string map = Path.Combine(both.Folder, $"maze-{seed}.map"), agents = Path.Combine(both.Folder, "agents");
        Maze.Write(map, MazeSide, seed);
        Measurement.Of(both.Aisleway, "generate", "--map", map, "--robots", $"{MazeAgents}", "--output", agents);
        return new(map, $"{agents}.scen", MazeAgents);
    }

    private static void CompareFirstPlans(Contestants both, Problem problem, string peerMode)
    {
        var (ours, cost) = both.Ours(problem, "--first", "--time-limit", "120");
        var theirs = both.Theirs(problem, peerMode, "-t", "120");
        Markdown.Row(
            problem.Name, $"{problem.Agents:N0}", $"{ours.Seconds:N2} s", Markdown.Ratio(ours.Seconds, theirs?.Run.Seconds),
            $"{ours.PeakBytes >> 20:N0} MB", Markdown.Ratio(ours.PeakBytes, theirs?.Run.PeakBytes),
            Markdown.Ratio(cost, theirs?.Cost));
    }

    private static void ProveOptima(Contestants both, string path, Func<string, string> find)
    {
        var results = new List<(bool IsProven, double Excess, double Seconds)>();
        foreach (string[] row in File.ReadLines(path).Skip(1).Select(line => line.Split(',')))
        {
            int agents = int.Parse(row[2], CultureInfo.InvariantCulture), optimum = int.Parse(row[3], CultureInfo.InvariantCulture);
            var (run, cost) = both.Ours(new(find(row[0]), find(row[1]), agents), "--time-limit", "10");
            bool isProven = (string?)JsonNode.Parse(run.Output)!["status"] == "optimal";
            if (run["lowerBound"] > optimum || (isProven && cost != optimum))
                throw new InvalidOperationException($"a wrong bound or proof on {row[1]} with {agents} agents");
            results.Add((isProven, cost / optimum - 1, run.Seconds));
        }
        Markdown.Header("Problems", "Proven optimal", "Slowest proof", "Worst cost above the optimum");
        Markdown.Row(
            $"{results.Count}", $"{results.Count(result => result.IsProven)}",
            $"{results.Max(result => result.IsProven ? result.Seconds : 0):N1} s",
            $"{100 * results.Max(result => result.Excess):N2}%");
    }

    private sealed record Problem(string Map, string Scenario, int Agents)
    {
        public string Name => Path.GetFileNameWithoutExtension(Map);
    }

    private sealed record Contestants(string Aisleway, string? Peer, string Folder)
    {
        private string PlanPath => Path.Combine(Folder, "plan");

        public (Measurement Run, double Cost) Ours(Problem problem, params string[] flags) => Checked(
            problem,
            Measurement.Of(
                Aisleway,
                ["solve", problem.Map, problem.Scenario, "--agents", $"{problem.Agents}", "--plan", PlanPath, "--json", .. flags]));

        public (Measurement Run, double Cost)? Theirs(Problem problem, params string[] flags) => Peer is null
            ? null
            : Checked(
                problem,
                Measurement
                    .Of(Peer, ["-m", problem.Map, "-i", problem.Scenario, "-N", $"{problem.Agents}", "-o", PlanPath, .. flags]));

        private (Measurement, double) Checked(Problem problem, Measurement run) =>
            (run, Measurement.Of(Aisleway, "check", PlanPath, problem.Map, problem.Scenario, "--json")["totalTime"]);
    }
}
