using Aisleway.Exact;
using Aisleway.Exact.Backends;
using Aisleway.Exact.Programs;
using Aisleway.Floors.Graphs;
using Aisleway.Pathfinding.Approach;

namespace Aisleway.Tests;

public class ApproachTests
{
    private const string Cross = "@@@.@@@/@@@.@@@/......./@@@.@@@/@@@.@@@";
    private const string Block = "@@@@.@@@@.@@@@./@@@@.@@@@.@@@@./...............";
    private const string Aisles = $"{Block}/{Block}/{Block}";

    private static readonly SolveOptions _patient = new() { TimeLimit = TimeSpan.FromMinutes(5), Threads = 2 };

    /// <summary>Each trip is four numbers: the start's x and y, and the goal's.</summary>
    private static ApproachProblem Problem(string rows, int[] trips, int? horizon, bool isSquared)
    {
        var map = new RouteMap(rows.Replace('@', RouteMap.Wall).Split('/'));
        int At(int x, int y) => map.VertexAt(new(x, y))!.Value;
        return ApproachProblem.Of(
            new(map, trips.Chunk(4).Select(trip => (At(trip[0], trip[1]), At(trip[2], trip[3])))), horizon, isSquared);
    }

    private static long Proven(ApproachProblem problem, Method method, Backend backend = Backend.CpSat)
    {
        var solution = ExactSolver.Solve(problem, _patient, new(method, backend));
        Assert.Equal(SolveStatus.Optimal, solution.Status);
        return solution.Cost!.Value;
    }

    [Theory]
    [InlineData(Cross, new[] { 0, 2, 6, 2, 6, 2, 0, 2 }, 9, 178, 584, 1900, 2421)]
    [InlineData(Cross, new[] { 0, 2, 5, 2, 5, 2, 0, 2 }, 8, 107, 305, 1688, 2151)]
    [InlineData(Aisles, new[] { 0, 2, 8, 2, 8, 2, 0, 5, 9, 0, 4, 0, 4, 5, 14, 8 }, 14, 1175, 4511, 17_312, 21_730)]
    public void ReproducesThePublishedFigures(
        string rows, int[] trips, int horizon, int linear, int squared, int variables, int constraints)
    {
        var program = new CoordinateProgram(Problem(rows, trips, horizon, isSquared: false)).Program;
        Assert.Equal((variables, constraints), (program.Variables.Count, program.Rows.Count));
        foreach (var method in (Method[])[Method.Coordinate, Method.Auto])
        {
            Assert.Equal(linear, Proven(Problem(rows, trips, horizon, isSquared: false), method));
            Assert.Equal(squared, Proven(Problem(rows, trips, horizon, isSquared: true), method));
        }
    }

    [Fact]
    public void AllMethodsAgreeWithSharedGoalsAndEachRobotsOwnObstacles()
    {
        var grid = new Grid(4, 3, (_, _, _) => true);
        for (int seed = 0; seed < 25; seed++)
        {
            var random = new Random(seed);
            var shelves = Enumerable.Range(0, 3).Select(_ => random.Next(grid.Count)).ToHashSet();
            ApproachRobot[] robots = [.. Enumerable.Range(0, 3).Select(robot => new ApproachRobot(
                4 * robot + random.Next(4), 5 + random.Next(3), random.Next(2) == 0 ? shelves : []))];
            var problem = new ApproachProblem(grid, robots, Horizon: 5, IsSquared: seed % 2 == 0);
            Assert.Single(new[] { Method.Search, Method.Flow, Method.Coordinate }.Select(method => Proven(problem, method))
                .Distinct());
        }
    }

    [Fact]
    public void OnlyALoadedRobotGoesRoundAShelf()
    {
        long CostWith(HashSet<int> obstacles) =>
            Proven(new(new(3, 2, (_, _, _) => true), [new(0, 2, obstacles)], 5, false), Method.Coordinate);
        Assert.Equal((2 + 2 * 1, 2 + 2 * 3 + 3 * 2 + 4 * 1), (CostWith([0, 2]), CostWith([1])));
    }

    [Fact]
    public void TheDefaultHorizonLeavesThreeStepsToSpare() => Assert.Equal(10, Problem(Cross, [0, 2, 6, 2], null, false).Horizon);

    [Fact]
    public void TheLinearBackendsTakeTheLinearObjectiveAndRefuseTheSquares()
    {
        foreach (var backend in (Backend[])[Backend.Scip, Backend.Highs])
        {
            Assert.Equal(
                Proven(Problem("...", [0, 0, 2, 0, 2, 0, 0, 0], 3, false), Method.Search),
                Proven(Problem("...", [0, 0, 2, 0, 2, 0, 0, 0], 3, false), Method.Coordinate, backend));
            var error =
                Assert.Throws<InputException>(() => Proven(Problem("...", [0, 0, 2, 0], 3, true), Method.Coordinate, backend));
            Assert.Contains("cannot take a quadratic objective", error.Message);
        }
    }
}
