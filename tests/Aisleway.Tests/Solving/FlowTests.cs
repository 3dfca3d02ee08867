using System.Text;
using Aisleway.Checking;
using Aisleway.Exact;
using Aisleway.Exact.Backends;
using Aisleway.Exact.Programs;
using Aisleway.Pathfinding;
using Aisleway.Pathfinding.Anytime;
using static Aisleway.Tests.Problems;

namespace Aisleway.Tests;

public class FlowTests
{
    private static readonly SolveOptions _patient = new() { TimeLimit = TimeSpan.FromMinutes(5), Threads = 1 };

    public static TheoryData<Objective> Objectives => [.. Enum.GetValues<Objective>()];

    private static Solution Solve(RoutingProblem problem, Objective objective, ExactOptions exact)
    {
        var solution = ExactSolver.Solve(problem, _patient with { Objective = objective }, exact);
        if (solution.Cost is not null) AssertValid(problem, objective, solution);
        return solution;
    }

    private static void AssertExact(RoutingProblem problem, Objective objective, ExactOptions exact, int seed)
    {
        long? optimum = Exhaustive.Optimum(problem, objective);
        var solution = Solve(problem, objective, exact);
        Assert.Equal(
            (seed, optimum is null ? SolveStatus.Infeasible : SolveStatus.Optimal, optimum),
            (seed, solution.Status, solution.Cost));
    }

    [Theory]
    [MemberData(nameof(Objectives))]
    public void FlowAndAutoAgreeWithExhaustiveSearch(Objective objective)
    {
        for (int seed = 0; seed < 40; seed++)
        {
            AssertExact(Tiny(seed), objective, new(Method.Flow), seed);
            AssertExact(Tiny(seed), objective, new(Method.Auto), seed);
        }
    }

    [Fact]
    public void EachObjectiveSometimesNeedsAPlanOfItsOwn()
    {
        var beaten = new HashSet<(Objective Minimised, Objective Other)>();
        var objectives = Enum.GetValues<Objective>();
        for (int seed = 0; seed < 60; seed++)
        {
            var problem = RandomProblems.Agents(RandomProblems.Map(3, 3, 0.11, seed), 3, seed);
            if (Exhaustive.Optimum(problem, Objective.Makespan) is null) continue;
            var plans = Array.ConvertAll(objectives, objective => Solve(problem, objective, new(Method.Flow)));
            Assert.Equal(objectives.Select(objective => Exhaustive.Optimum(problem, objective)), plans.Select(plan => plan.Cost));
            foreach (var minimised in objectives)
            {
                var verdict = PlanChecker.Check(problem.Trips, plans[(int)minimised].RawPaths);
                long[] costs = [verdict.TotalTime, verdict.Makespan, verdict.TotalDistance, verdict.MaxDistance];
                beaten.UnionWith(objectives.Where(other => costs[(int)other] > plans[(int)other].Cost)
                    .Select(other => (minimised, other)));
            }
        }
        Assert.Equal(objectives, beaten.Select(pair => pair.Minimised).Distinct().Order());
        Assert.Equal(objectives, beaten.Select(pair => pair.Other).Distinct().Order());
    }

    [Fact]
    public void TheLeastDistanceIsFoundBeyondTheLeastMakespan()
    {
        // Two robots cross a bridge in opposite directions, one after the other, or at once if one takes the long way.
        var map = new RouteMap([".#...#.", ".#.#.#.", ".......", ".#####."]);
        int At(int x, int y) => map.VertexAt(new(x, y))!.Value;
        var problem = new RoutingProblem(map, [(At(0, 1), At(6, 3)), (At(6, 1), At(0, 3))]);
        var (fastest, shortest) =
            (Solve(problem, Objective.Makespan, new(Method.Flow)), Solve(problem, Objective.TotalDistance, new(Method.Flow)));
        Assert.Equal((SolveStatus.Optimal, 16), (shortest.Status, shortest.Cost));
        Assert.True(PlanChecker.Check(problem.Trips, shortest.RawPaths).Makespan > fastest.Cost);
    }

    [Theory]
    [MemberData(nameof(Objectives))]
    public void TheSolverFinishesFromAPoorPlanWithOnlySomeRobots(Objective objective)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            var problem = RandomProblems.Agents(RandomProblems.Map(5, 4, 0.1, seed), 4, seed);
            var options = _patient with { Objective = objective };
            var incumbent = new Incumbent(options, null, default);
            var instance = PathSolver.Measure(problem, options, incumbent);
            int[][] first = new Lacam(instance, new(seed), null).Solve(long.MaxValue, () => false)!;
            incumbent.Offer(first, instance.CostOf(first));
            new SubsetSolver(instance, new(incumbent, options, new(), default)).Run();
            long? optimum = PathSolver.Solve(problem, options).Cost;
            Assert.Equal((seed, optimum, optimum), (seed, incumbent.Cost, incumbent.LowerBound));
            AssertValid(problem, objective, incumbent.Snapshot());
        }
    }

    [Fact]
    public void EveryBackendGivesTheSameOptimum()
    {
        foreach (var backend in (Backend[])[Backend.Scip, Backend.Highs])
        {
            for (int seed = 0; seed < 8; seed++) AssertExact(Tiny(seed), Objective.TotalTime, new(Method.Flow, backend), seed);
        }
    }

    [Fact]
    public void SolvesAFullGrid()
    {
        var problem = RandomProblems.Agents(RandomProblems.Map(3, 3, 0, seed: 1), 9, seed: 1);
        var (flow, search) =
            (Solve(problem, Objective.Makespan, new(Method.Flow)), Solve(problem, Objective.Makespan, new(Method.Search)));
        Assert.Equal((SolveStatus.Optimal, search.Cost), (flow.Status, flow.Cost));
    }

    [Theory]
    [MemberData(nameof(Objectives))]
    public void GivenTimeASplitEndsWithTheOptimum(Objective objective)
    {
        for (int seed = 0; seed < 12; seed++) AssertExact(Tiny(seed), objective, new(Method.Flow, Split: 2 + seed % 3), seed);
    }

    [Fact]
    public void AGapEndsTheSolveWithinIt()
    {
        var solution =
            Solve(RandomProblems.Agents(RandomProblems.Map(6, 6, 0.1, 2), 10, 2), Objective.TotalTime, new(Method.Flow, Gap: 0.3));
        Assert.InRange(solution.LowerBound, 0.7 * solution.Cost!.Value, solution.Cost.Value);
    }

    [Fact]
    public void NegotiationMeetsTheBoundOnACrowdedGrid()
    {
        var problem = RandomProblems.Agents(RandomProblems.Map(12, 10, 0, seed: 3), 70, seed: 3);
        var options = _patient with { Objective = Objective.Makespan };
        var instance = PathSolver.Measure(problem, options, new(options, null, default));
        var verdict = PlanChecker.Check(problem.Trips, new NegotiatedCongestion(instance, (int)instance.ShortestPathBound, new(0))
            .Solve(2000, () => false)!);
        Assert.Equal((null, instance.ShortestPathBound), (verdict.BrokenRule, (long)verdict.Makespan));
    }

    [Fact]
    public void AHugeProgramIsRefusedWithAdvice()
    {
        var problem = RandomProblems.Agents(RandomProblems.Map(300, 300, 0, 0), 500, 0);
        var error = Assert.Throws<InputException>(() => Solve(problem, Objective.Makespan, new(Method.Flow)));
        Assert.Matches("--split.*search", error.Message);
    }

    [Theory]
    [InlineData("m.lp", "Minimize| cost: 7 one - 1 x0| + [ + 6 x1 * x1 ] / 2|Subject To| r0: - 1 x0 - 2 x1 <= -3| r1: + 1 x1 = 2|"
        + "Bounds| one = 1| 0 <= x0 <= 1| 0 <= x1 <= 5|Generals| x0| x1|End|")]
    [InlineData("m.mps", "NAME aisleway FREE|ROWS| N cost| L r0| E r1|COLUMNS| one cost 7| begin 'MARKER' 'INTORG'| x0 cost -1|"
        + " x0 r0 -1| x1 cost 0| x1 r0 -2| x1 r1 1| end 'MARKER' 'INTEND'|RHS| limits r0 -3| limits r1 2|BOUNDS| FX bounds one 1|"
        + " LO bounds x0 0| UP bounds x0 1| LO bounds x1 0| UP bounds x1 5|QMATRIX| x1 x1 6|ENDATA|")]
    public void WritesModels(string name, string expected)
    {
        var program = new IntegerProgram { Constant = 7 };
        var (first, second) = (program.Binary(), program.Integer(0, 5));
        program.AtLeast(3, first, 2 * second);
        program.Exactly(2, second);
        program.Linear.Add(-first);
        program.Squares.Add(3 * second);
        using var stream = new MemoryStream();
        ModelWriter.Write(stream, name, program);
        Assert.Equal(expected, Encoding.UTF8.GetString(stream.ToArray()).Replace('\n', '|'));
    }
}
