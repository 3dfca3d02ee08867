using Aisleway.Checking;
using Aisleway.Pathfinding;

namespace Aisleway.Tests;

public static class Problems
{
    /// <summary>A tiny grid, or a tiny roadmap with one-way edges.</summary>
    public static RoutingProblem Tiny(int seed)
    {
        var random = new Random(seed);
        if (seed % 2 == 0)
            return RandomProblems.Agents(RandomProblems.Map(3 + seed % 4 / 2, 3, 0.3, seed), random.Next(2, 4), seed);
        int count = random.Next(4, 8);
        var lines = Enumerable.Range(0, count).Select(vertex => $"vertex v{vertex}")
            .Concat(Enumerable.Range(1, count - 1).Select(vertex => $"edge v{vertex} v{random.Next(vertex)}"))
            .Concat(Enumerable.Range(0, random.Next(3)).Select(from => $"oneway v{from} v{random.Next(from + 1, count)}"))
            .Concat(["vertex pit", "oneway v0 pit"]);
        return RandomProblems.Agents(RouteMap.Parse($"roadmap 1\n{string.Join('\n', lines)}"), random.Next(2, 4), seed);
    }

    public static void AssertValid(RoutingProblem problem, Objective objective, Solution solution)
    {
        var verdict = PlanChecker.Check(problem.Trips, solution.RawPaths);
        Assert.Null(verdict.BrokenRule);
        long[] costs = [verdict.TotalTime, verdict.Makespan, verdict.TotalDistance, verdict.MaxDistance];
        Assert.Equal(costs[(int)objective], solution.Cost);
        Assert.InRange(solution.LowerBound, 0, solution.Cost!.Value);
    }
}
