using Aisleway.Exact;
using Aisleway.Pathfinding;
using Aisleway.Pathfinding.Anytime;
using static Aisleway.Tests.Problems;

namespace Aisleway.Tests;

public class SplitTests
{
    private static readonly SolveOptions _patient = new() { TimeLimit = TimeSpan.FromMinutes(5), Threads = 1 };

    private static RoutingProblem Grid(int width, int height, int robots, int seed) =>
        RandomProblems.Agents(RandomProblems.Map(width, height, blocked: 0, seed), robots, seed);

    /// <summary>A problem with LaCAM's plan in hand, made worse by some steps in which all robots wait at their starts.</summary>
    private static (Instance, ProgramRunner) WithPoorPlan(RoutingProblem problem, Objective objective, double gap)
    {
        const int Waits = 3;
        var options = _patient with { Objective = objective };
        var incumbent = new Incumbent(options, null, default);
        var instance = PathSolver.Measure(problem, options, incumbent);
        int[][] plan = Array.ConvertAll(
            new Lacam(instance, new(0), null).Solve(long.MaxValue, () => false)!,
            path => Instance.Trimmed([.. Enumerable.Repeat(path[0], Waits), .. path]));
        incumbent.Offer(plan, instance.CostOf(plan));
        return (instance, new(incumbent, options, new(Gap: gap), default));
    }

    [Fact]
    public void OnACrowdedGridTheLongestLegsAddUpToTheLongestTrip()
    {
        for (int seed = 0; seed < 3; seed++)
        {
            var options = _patient with { Objective = Objective.Makespan };
            var instance = PathSolver.Measure(Grid(12, 12, robots: 90, seed), options, new(options, null, default));
            var cuts = new IntermediateGoals(instance, new(seed), () => false).Choose(parts: 4);
            Assert.Equal(5, cuts.Count);
            Assert.All(cuts, cut => Assert.Equal(instance.Agents, cut.Distinct().Count()));
            Assert.Equal(instance.ShortestPathBound, cuts.Zip(cuts[1..], instance.Between).Sum(part => part.ShortestPathBound));
        }
    }

    [Theory]
    [MemberData(nameof(FlowTests.Objectives), MemberType = typeof(FlowTests))]
    public void TheJoinedPlanIsLegalAndClaimsOnlyTheShortestPathBound(Objective objective)
    {
        var problem = Grid(7, 6, robots: 20, seed: 1);
        var options = _patient with { Objective = objective, FirstPlan = true, Threads = 2 };
        var solution = ExactSolver.Solve(problem, options, new(Method.Flow, Split: 3));
        AssertValid(problem, objective, solution);
        Assert.Equal(PathSolver.Solve(problem, options).LowerBound, solution.LowerBound);
    }

    [Fact]
    public void ACutThatReversesAQueueIsDropped()
    {
        // Robots can pass only at the far end of the corridor, which is too far for any one part.
        var map = new RouteMap(["..............", "#.############"]);
        int At(int x) => map.VertexAt(new(x, 0))!.Value;
        var problem = new RoutingProblem(map, [(At(13), At(9)), (At(9), At(13))]);
        var solution = ExactSolver.Solve(problem, _patient with { Objective = Objective.Makespan }, new(Method.Flow, Split: 4));
        AssertValid(problem, Objective.Makespan, solution);
        Assert.Equal(Exhaustive.Optimum(problem, Objective.Makespan), solution.Cost);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void WindowsShortenAPoorPlanToNearTheBound(int threads)
    {
        var problem = Grid(10, 3, robots: 12, seed: threads);
        var (instance, runner) = WithPoorPlan(problem, Objective.Makespan, gap: 0);
        new WindowShortening(instance, runner, runner.Incumbent.Plan!).Run(threads);
        AssertValid(problem, Objective.Makespan, runner.Incumbent.Snapshot());
        Assert.InRange(runner.Incumbent.Cost, instance.ShortestPathBound, instance.ShortestPathBound + 2);
    }

    [Theory]
    [InlineData(Objective.TotalTime, 0.15)]
    [InlineData(Objective.TotalDistance, 0.05)]
    [InlineData(Objective.MaxDistance, 0)]
    public void GroupsImproveAPoorPlanToNearTheBound(Objective objective, double gap)
    {
        var problem = Grid(8, 8, robots: 24, seed: 2);
        var (instance, runner) = WithPoorPlan(problem, objective, gap);
        new GroupImprovement(instance, runner).Run(threads: 1);
        AssertValid(problem, objective, runner.Incumbent.Snapshot());
        Assert.InRange(instance.ShortestPathBound, (1 - gap) * runner.Incumbent.Cost, runner.Incumbent.Cost);
    }
}
