using System.CommandLine;
using System.Text.Json.Nodes;
using Aisleway.Common;

namespace Aisleway.Bench;

/// <summary>Reruns the published experiments on the flow and coordinate programs.</summary>
internal sealed class ExactBenchmark : Command
{
    private const int Runs = 10;

    private static readonly Row[] _proofs =
    [
        new("24x18", 0.1, 100, "up to 100 s"), new("24x18", 0.1, 180, "approximate only"),
            new("24x18", 0.1, 300, "approximate only"),
        new("8x8", 0, 50, "approximate only"), new("4x4", 0, 16, "4.2 s"), new("5x5", 0, 25, "392 s"),
    ];

    private static readonly Row[] _whole =
    [
        new("24x18", 0.1, 50, "about 15 s"), new("24x18", 0.1, 100, "up to 100 s"),
        new("3x3", 0, 9, "0.46 s"), new("4x4", 0, 16, "4.2 s"), new("5x5", 0, 25, "392 s"),
        new("6x6", 0, 36, "mostly unsolved in 24 h"),
    ];

    private static readonly Row[] _splits =
    [
        new("16x16", 0, 160, "1.03", Split: 4), new("16x16", 0, 190, "1.4", Split: 8),
        new("24x18", 0.1, 100, "1.1 within 600 s", Split: 4, Objective: "total-time"),
        new("24x18", 0.1, 180, "mostly within 10 s, under 1.1", Split: 4), new("24x18", 0.1, 300, "solved", Split: 16),
        new("8x8", 0, 50, "makespan 11.8 in 10 s", Split: 2), new("8x8", 0, 60, "1.7", Split: 4),
    ];

    private readonly Option<int> _instances =
        new("--instances") { Description = "Random instances for each of the paper's rows.", DefaultValueFactory = _ => Runs };

    private readonly Option<int> _timeLimit =
        new("--time-limit") { Description = "Seconds for each run.", DefaultValueFactory = _ => 120 };

    private readonly Option<bool> _splitsOnly = new("--splits-only") { Description = "Run only the rows with a split." };

    public ExactBenchmark()
        : base("exact", "Proven makespans, the flow paper's table, and the thesis's experiments.")
    {
        Add(_instances);
        Add(_timeLimit);
        Add(_splitsOnly);
        SetAction(parsed => Scratch.WithProgram((aisleway, folder) =>
        {
            var runner = new Runner(aisleway, Path.Combine(folder, "problem"), parsed.GetValue(_timeLimit));
            bool runsAll = !parsed.GetValue(_splitsOnly);
            if (runsAll) Table(runner, _proofs, "auto", Runs);
            if (runsAll) ThesisExperiments(runner);
            if (runsAll) Table(runner, _whole, "flow", parsed.GetValue(_instances));
            Table(runner, _splits, "flow", parsed.GetValue(_instances));
            Table(runner, _splits, "flow", parsed.GetValue(_instances), "--first");
        }));
    }

    private static void Table(Runner runner, Row[] rows, string solver, int instances, params string[] flags)
    {
        Markdown.Header(
            "Grid", "Robots", "Objective", "Split", "Solved", "Proven", "Median time", "Mean cost", "÷ bound", "Published");
        foreach (var row in rows)
        {
            var results = Enumerable.Range(1, instances).Select(seed =>
            {
                runner.Generate(row, seed);
                return runner.Solve([], ["--solver", solver, "--objective", row.Objective, "--split", $"{row.Split}", .. flags]);
            }).ToList();
            var solved = results.FindAll(result => result.Cost is not null);
            Markdown.Row(
                row.Size, $"{row.Robots}", row.Objective, row.Split > 1 ? $"{row.Split}" : "", $"{solved.Count} of {instances}",
                $"{results.Count(result => result.Cost == result.Bound)}", $"{Median(results):N2} s",
                solved.Count == 0 ? "–" : $"{solved.Average(result => result.Cost):N1}",
                solved.Count == 0 ? "–" : $"{solved.Average(result => result.Cost / result.Bound):N2}", row.Published);
        }
    }

    private static void ThesisExperiments(Runner runner)
    {
        Result Solve(string objective, string solver) =>
            runner.Solve(["--horizon", "14"], "--objective", objective, "--solver", solver);

        runner.WriteAisles(removedShare: 0, seed: 0);
        Markdown.Header("Objective", "Cost", "`coordinate`", "`flow`", "`auto`", "Published");
        foreach (var (objective, published) in ((string, string)[])[("approach", "19–29 s"), ("approach-squared", "154–216 s")])
        {
            var results = Array.ConvertAll(["coordinate", "flow", "auto"], solver => Solve(objective, solver));
            Markdown.Row([objective, $"{results[0].Cost:N0}", .. results.Select(result => $"{result.Seconds:N2} s"), published]);
        }

        int[] percentages = [.. Enumerable.Range(0, 11).Select(tenths => 10 * tenths)];
        Markdown.Header(["Obstacles removed", .. percentages.Select(percent => $"{percent}%")]);
        Markdown.Row(
            ["`coordinate`, median s", .. percentages.Select(percent => $"{Median([.. Enumerable.Range(1, Runs).Select(seed =>
        {
            runner.WriteAisles(percent / 100.0, seed);
            return Solve("approach", "coordinate");
        })]):N2}")]);
    }

    private static double Median(List<Result> results)
    {
        double[] sorted = [.. results.Select(result => result.Seconds).Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    private sealed record Row(
        string Size, double Blocked, int Robots, string Published, int Split = 1, string Objective = "makespan");

    private sealed record Result(double Seconds, double? Cost, double Bound);

    private sealed record Runner(string Aisleway, string Name, int TimeLimit)
    {
        public void Generate(Row row, int seed) => Measurement.Of(
            Aisleway, "generate", "--map", row.Size, "--blocked", $"{row.Blocked}", "--robots", $"{row.Robots}", "--seed",
            $"{seed}", "--output", Name);

        /// <summary>The thesis's floor of 3 × 3 blocks with its four robots, less some of its 72 obstacles.</summary>
        public void WriteAisles(double removedShare, int seed)
        {
            char[] tiles = [.. Enumerable.Range(0, 15 * 9).Select(cell => cell % 15 % 5 == 4 || cell / 15 % 3 == 2 ? '.' : '@')];
            int[] obstacles = [.. Enumerable.Range(0, tiles.Length).Where(cell => tiles[cell] == '@')];
            new SeededRandom(seed).Shuffle<int>(obstacles);
            foreach (int cell in obstacles.Take((int)Math.Round(removedShare * obstacles.Length))) tiles[cell] = '.';
            File.WriteAllLines(
                $"{Name}.map", ["type octile", "height 9", "width 15", "map", .. tiles.Chunk(15).Select(row => new string(row))]);
            string[] trips = ["0 2 8 2", "8 2 0 5", "9 0 4 0", "4 5 14 8"];
            File.WriteAllLines($"{Name}.scen", ["version 1", .. trips.Select(trip => $"0 aisles.map 15 9 {trip} 0")]);
        }

        /// <summary>Solves the problem last written, and checks the plan if there is one.</summary>
        public Result Solve(string[] sharedFlags, params string[] flags)
        {
            string[] problem = [$"{Name}.map", $"{Name}.scen", .. sharedFlags];
            var run = Measurement.Of(
                Aisleway, ["solve", .. problem, .. flags, "--time-limit", $"{TimeLimit}", "--plan", Name, "--json"],
                worstStatus: 1);
            double? cost = (double?)JsonNode.Parse(run.Output)!["cost"];
            if (cost is not null) Measurement.Of(Aisleway, ["check", Name, .. problem]);
            return new(run.Seconds, cost, run["lowerBound"]);
        }
    }
}
