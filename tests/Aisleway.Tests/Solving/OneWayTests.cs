using Aisleway.Checking;
using Aisleway.Floors.Graphs;
using Aisleway.Pathfinding;
using Aisleway.Pathfinding.Anytime;
using Aisleway.Pathfinding.OneWay;
using static Aisleway.Tests.OneWayMaps;
using static Aisleway.Tests.Problems;

namespace Aisleway.Tests;

public class OneWayTests
{
    private static readonly SolveOptions _first = new() { TimeLimit = TimeSpan.FromMinutes(5), Threads = 1, FirstPlan = true };

    private static readonly Dictionary<string, Func<int, string>> _kinds = new()
    {
        ["streets"] = seed => Streets(blocks: 3, blockLength: 1 + seed % 3),
        ["loop"] = seed => Loop(10 + seed),
        ["siding"] = seed => LoopWithSiding(10 + seed),
        ["bays"] = seed => LoopWithBays(12 + seed, bays: 1 + seed % 4, depth: 1 + seed % 3),
        ["chain"] = seed => Chain(loops: 2 + seed % 3, length: 6 + seed % 7, (LoopLink)(seed % 4)),
        ["tangle"] = seed => Tangle(detours: 1 + seed % 7, longest: 8, seed),
    };

    public static TheoryData<string> Kinds => [.. _kinds.Keys];

    private static RoutingProblem Filled(string roadmap, double share, int seed) =>
        Solvable(roadmap, (int)(share * RouteMap.Parse(roadmap).VertexCount), seed);

    /// <summary>A loop, spurs into it and out of it, and a few random edges. Each goal is within its agent's reach.</summary>
    private static RoutingProblem TinyWithTraps(int seed)
    {
        var random = new Random(seed);
        int length = random.Next(3, 6), count = length + 3;
        (int From, int To)[] edges =
        [
            .. Enumerable.Range(0, length).Select(vertex => (vertex, (vertex + 1) % length)),
            (length, 0), (random.Next(length), length + 1), (length + 1, length + 2),
            .. Enumerable.Range(0, seed % 3).Select(_ => (random.Next(count), random.Next(count))),
        ];
        var map = RouteMap.Parse(string.Join('\n', [
            "roadmap 1", .. Enumerable.Range(0, count).Select(vertex => $"vertex v{vertex}"),
            .. edges.Distinct().Where(edge => edge.From != edge.To).Select(edge => $"oneway v{edge.From} v{edge.To}")]));
        int[] Shuffled() => [.. Enumerable.Range(0, count).OrderBy(_ => random.Next())];
        var trips = Shuffled().Zip(Shuffled()).Where(trip => map.Graph.StepsFrom(trip.First)[trip.Second] < Graph.Unreachable);
        return new(map, [.. trips.Take(4)]);
    }

    private static Instance Measured(RoutingProblem problem) => PathSolver.Measure(problem, _first, new(_first, null, default));

    [Theory]
    [MemberData(nameof(Kinds))]
    public void TheSequentialPlannerSolvesSparseAndCrowdedProblems(string kind)
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var problem = Filled(_kinds[kind](seed), share: 0.3 + 0.1 * (seed % 5), seed);
            int[][]? plan = new SequentialPlanner(Measured(problem), () => false).Solve();
            Assert.Equal((seed, null), (seed, plan is null ? "no plan" : PlanChecker.Check(problem.Trips, plan).BrokenRule));
        }
    }

    [Fact]
    public void TheSequentialPlannerSortsAgentsIntoLoopsThatTheyCannotLeave()
    {
        for (int seed = 0; seed < 30; seed++)
        {
            var problem = Downstream(loops: 2 + 2 * (seed % 3), length: 8 + seed, agents: 6 + seed * (1 + seed % 3) / 2, seed);
            int[][]? plan = new SequentialPlanner(Measured(problem), () => false).Solve();
            Assert.Equal((seed, null), (seed, plan is null ? "no plan" : PlanChecker.Check(problem.Trips, plan).BrokenRule));
        }
    }

    [Fact]
    public void OnAnyTinyGraphTheSequentialPlannerGivesOnlyLegalPlansAndTrueVerdicts()
    {
        int plans = 0, verdicts = 0;
        for (int seed = 0; seed < 150; seed++)
        {
            var problem = TinyWithTraps(seed);
            var planner = new SequentialPlanner(Measured(problem), () => false);
            if (planner.IsImpossible())
            {
                Assert.Equal((seed, null), (seed, Exhaustive.Optimum(problem, Objective.Makespan)));
                verdicts++;
            }
            if (planner.Solve() is not { } plan) continue;
            Assert.Equal((seed, null), (seed, PlanChecker.Check(problem.Trips, plan).BrokenRule));
            plans++;
        }
        Assert.InRange(plans, 75, 150);
        Assert.InRange(verdicts, 2, 75);
    }

    [Fact]
    public void TheSequentialPlannerNeedsOnlyOneFreeVertexOnStreets()
    {
        var map = RouteMap.Parse(Streets(blocks: 3, blockLength: 2));
        var problem = RandomProblems.Agents(map, map.VertexCount - 1, seed: 1);
        Assert.Null(PlanChecker.Check(problem.Trips, new SequentialPlanner(Measured(problem), () => false).Solve()!).BrokenRule);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void SolveFindsAPlan(string kind)
    {
        for (int seed = 0; seed < 6; seed++)
        {
            var problem = Filled(_kinds[kind](seed), share: 0.4, seed);
            AssertValid(problem, Objective.TotalTime, PathSolver.Solve(problem, _first));
        }
    }

    [Fact]
    public void AFirstPlanOnStreetsIsNearTheBound()
    {
        for (int seed = 0; seed < 4; seed++)
        {
            var problem = RandomProblems.Agents(RouteMap.Parse(Streets(blocks: 5, blockLength: 3)), 30 + 10 * seed, seed);
            var solution = PathSolver.Solve(problem, _first);
            AssertValid(problem, Objective.TotalTime, solution);
            Assert.InRange(solution.Cost!.Value, solution.LowerBound, 3 * solution.LowerBound);
        }
    }

    [Fact]
    public void AgentsInTheWrongOrderOnALongLoopAreProvenToHaveNoPlan()
    {
        var problem = Solvable(Loop(40), agents: 12, seed: 1);
        int[] goals = [problem.Goals[1], problem.Goals[0], .. problem.Goals[2..]];
        Assert.Equal(SolveStatus.Infeasible, PathSolver.Solve(new(problem.Map, problem.Starts.Zip(goals)), _first).Status);
    }

    [Fact]
    public void OneOneWayEdgeDoesNotKeepLacamFromSwappingInCorridors()
    {
        // Agents must get past each other in a long corridor, by a bay at its far end.
        string[] corridor = [.. Enumerable.Range(0, 30).Select(place => $"c{place}")];
        var map = RouteMap.Parse(string.Join('\n', [
            "roadmap 1", "vertex bay", "vertex pit", .. corridor.Select(name => $"vertex {name}"),
            .. corridor.Zip(corridor[1..], (from, to) => $"edge {from} {to}"), "edge c1 bay", "oneway c0 pit"]));
        int At(int place) => map.VertexNamed(corridor[place])!.Value;
        var problem = new RoutingProblem(map, [(At(28), At(29)), (At(29), At(28))]);
        int[][]? plan = new Lacam(Measured(problem), new(0), guidance: null).Solve(effort: 70, () => false);
        Assert.Null(PlanChecker.Check(problem.Trips, plan!).BrokenRule);
    }
}
