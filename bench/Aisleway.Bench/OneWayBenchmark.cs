using System.CommandLine;
using System.Text.Json.Nodes;
using Aisleway.Pathfinding;
using Aisleway.Tests;
using static Aisleway.Tests.OneWayMaps;

namespace Aisleway.Bench;

/// <summary>Runs <c>solve</c> on roadmaps with one-way edges, and checks each plan.</summary>
internal sealed class OneWayBenchmark : Command
{
    private const int Seeds = 5;

    private static readonly Row[] _rows =
    [
        Scattered("Streets, 5 × 5 blocks", Streets(blocks: 5, blockLength: 3), agents: 30),
        Scattered("Streets, 5 × 5 blocks", Streets(blocks: 5, blockLength: 3), agents: 60),
        Scattered("Streets, 7 × 7 blocks", Streets(blocks: 7, blockLength: 3), agents: 100),
        Scattered("Streets, 7 × 7 blocks", Streets(blocks: 7, blockLength: 3), agents: 200),
        Scattered("Grid, 30 × 30", Streets(blocks: 29, blockLength: 1), agents: 300),
        new("Bare loop", Loop(400), seed => Solvable(Loop(400), agents: 120, seed)),
        Scattered("Loop with one siding", LoopWithSiding(100), agents: 30),
        Scattered("Chain of 10 loops", Chain(loops: 10, length: 20, LoopLink.SharedVertex), agents: 60),
        Scattered("Chain of 4 long loops", Chain(loops: 4, length: 60, LoopLink.TwoOneWayEdges), agents: 80),
        new("Chain with no way back", Chain(loops: 6, length: 60, LoopLink.OneWayEdge),
            seed => Downstream(loops: 6, length: 60, agents: 60, seed)),
    ];

    public OneWayBenchmark()
        : base("one-way", "First plans, and plans after 10 s, on one-way streets, loops and chains of loops.") =>
        SetAction(_ => Scratch.WithProgram(Execute));

    private static Row Scattered(string name, string roadmap, int agents) =>
        new(name, roadmap, seed => RandomProblems.Agents(RouteMap.Parse(roadmap), agents, seed));

    private static void Execute(string aisleway, string folder)
    {
        string[] files = [Path.Combine(folder, "site.roadmap"), Path.Combine(folder, "site.agents")];
        string plan = Path.Combine(folder, "plan.json");
        Result Solve(RoutingProblem problem, params string[] flags)
        {
            string Line(int start, int goal) => $"{problem.Map.NameOf(start)} {problem.Map.NameOf(goal)}";
            File.WriteAllLines(files[1], problem.Starts.Zip(problem.Goals, Line));
            var run = Measurement.Of(aisleway, ["solve", .. files, "--plan", plan, "--json", .. flags], worstStatus: 1);
            double? cost = (double?)JsonNode.Parse(run.Output)!["cost"];
            if (cost is not null) Measurement.Of(aisleway, ["check", plan, .. files]);
            return new(run.Seconds, cost, run["lowerBound"]);
        }

        Markdown.Header(
            "Roadmap", "Vertices", "Agents", "Solved", "Slowest first plan", "Worst ÷ bound", "Seed 1: first", "after 10 s");
        foreach (var row in _rows)
        {
            File.WriteAllText(files[0], row.Roadmap);
            var problems = Enumerable.Range(1, Seeds).Select(row.Problem).ToList();
            var firsts = problems.ConvertAll(problem => Solve(problem, "--first"));
            var improved = Solve(problems[0], "--time-limit", "10");
            Markdown.Row(
                row.Name, $"{problems[0].Map.VertexCount}", $"{problems[0].AgentCount}",
                $"{firsts.Count(first => first.Cost is not null)} of {Seeds}", $"{firsts.Max(first => first.Seconds):N1} s",
                $"{firsts.Max(first => first.Cost / first.Bound):N1}", $"{firsts[0].Cost / firsts[0].Bound:N2}",
                $"{improved.Cost / firsts[0].Bound:N2}");
        }
    }

    private sealed record Row(string Name, string Roadmap, Func<int, RoutingProblem> Problem);

    private sealed record Result(double Seconds, double? Cost, double Bound);
}
