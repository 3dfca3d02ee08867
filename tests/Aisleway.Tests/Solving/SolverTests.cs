using Aisleway.Floors.Graphs;
using Aisleway.Pathfinding;
using Aisleway.Pathfinding.Anytime;
using Aisleway.Pathfinding.Exact;
using static Aisleway.Tests.Problems;

namespace Aisleway.Tests;

public class SolverTests
{
    // Far more than any test needs: each ends on a proof or a cancellation, and none on the clock.
    private static readonly SolveOptions _patient = new() { TimeLimit = TimeSpan.FromMinutes(5), Threads = 2 };

    public static TheoryData<Objective> Objectives => [.. Enum.GetValues<Objective>()];

    [Theory]
    [MemberData(nameof(Objectives))]
    public void AgreesWithExhaustiveSearchOnTinyProblems(Objective objective)
    {
        int unsolvable = 0;
        for (int seed = 0; seed < 120; seed++)
        {
            var problem = Tiny(seed);
            long? optimum = Exhaustive.Optimum(problem, objective);
            var solution = PathSolver.Solve(problem, _patient with { Objective = objective, Seed = seed });
            Assert.Equal(
                (seed, optimum is null ? SolveStatus.Infeasible : SolveStatus.Optimal, optimum),
                (seed, solution.Status, solution.Cost));
            if (optimum is null) unsolvable++;
            else AssertValid(problem, objective, solution);
        }
        Assert.InRange(unsolvable, 5, 80);
    }

    [Theory]
    [InlineData(Objective.TotalTime)]
    [InlineData(Objective.Makespan)]
    public void ConflictSearchAloneFindsTheOptimum(Objective objective)
    {
        int hard = 0;
        for (int seed = 0; seed < 150; seed++)
        {
            var problem = seed % 3 == 0 ? Tiny(seed) : RandomProblems.Agents(RandomProblems.Map(5, 4, 0.3, seed), 3, seed);
            var (graph, queue) = (problem.Map.Graph, new int[problem.Map.VertexCount + 1]);
            GoalDistances[] tables =
                [.. problem.Starts.Zip(problem.Goals, (start, goal) => new GoalDistances(graph, start, goal, queue))];
            var instance = new Instance(graph, problem.Starts, problem.Goals, tables, objective);
            // Tight puzzles are the joint search's job.
            if (Exhaustive.Optimum(problem, objective) is not { } optimum
                || optimum > instance.ShortestPathBound + (instance.TakesMaximum ? 3 : 8))
                continue;
            var incumbent = new Incumbent(_patient, null, default);
            int[][] first = new Lacam(instance, new(seed), null).Solve(long.MaxValue, () => false)!;
            incumbent.Offer(first, instance.CostOf(first) + 3);
            new MddConflictSearch(instance, incumbent, untilTimeUsed: 1).Run();
            Assert.Equal((seed, optimum, optimum), (seed, incumbent.Cost, incumbent.LowerBound));
            AssertValid(problem, objective, incumbent.Snapshot());
            hard += optimum > instance.ShortestPathBound ? 1 : 0;
        }
        Assert.True(hard > 15);
    }

    [Theory]
    [MemberData(nameof(Objectives))]
    public void EveryReportedPlanIsValidAndBetterAndCancellingKeepsTheBest(Objective objective)
    {
        var problem = RandomProblems.Agents(RandomProblems.Map(26, 26, 0.12, seed: 4), 230, seed: 4);
        using var stop = new CancellationTokenSource();
        var seen = new List<Solution>();
        var progress = new Watcher(solution =>
        {
            if (solution.Cost < (seen.LastOrDefault()?.Cost ?? long.MaxValue)) seen.Add(solution);
            if (seen.Count == (objective is Objective.Makespan or Objective.MaxDistance ? 3 : 40)) stop.Cancel();
        });
        var best = PathSolver.Solve(problem, new() { Objective = objective, Threads = 3 }, progress, stop.Token);
        Assert.True(seen.Count > 1);
        Assert.Equal(seen[^1].Cost, best.Cost);
        seen.ForEach(solution => AssertValid(problem, objective, solution));
    }

    [Fact]
    public void FindsAFirstPlanInACrowdedMaze()
    {
        var problem = RandomProblems.Agents(RandomProblems.Map(40, 40, 0.25, seed: 1), 350, seed: 1);
        var solution = PathSolver.Solve(problem, _patient with { FirstPlan = true });
        Assert.Equal(SolveStatus.Feasible, solution.Status);
        AssertValid(problem, Objective.TotalTime, solution);
    }

    [Fact]
    public void DistancesBeyondAByteAreExact()
    {
        var problem = new RoutingProblem(RandomProblems.Map(700, 2, 0, seed: 0), [(0, 699), (699, 0)]);
        var solution = PathSolver.Solve(problem, _patient);
        Assert.Equal((SolveStatus.Optimal, 1400), (solution.Status, solution.Cost));
    }

    [Fact]
    public void ACancelledSearchWithNoPlanIsATimeout()
    {
        var solution = PathSolver.Solve(Tiny(0), cancellation: new(canceled: true));
        Assert.Equal((SolveStatus.Timeout, null), (solution.Status, solution.Cost));
    }

    private sealed class Watcher(Action<Solution> see) : IProgress<Solution>
    {
        public void Report(Solution value) => see(value);
    }
}
