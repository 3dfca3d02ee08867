namespace Aisleway.Pathfinding.Approach;

/// <summary>
/// An exact search for small approach problems in which robots share goals, where conflict-based search would branch at
/// every time point. Robots that collide are joined and planned together: independence detection (Standley, 2010).
/// </summary>
internal static class GroupSearch
{
    /// <summary>An optimal plan; null if it takes more than <paramref name="work"/> expansions.</summary>
    public static int[][]? Solve(ApproachProblem problem, long work)
    {
        var costsAlone = CostsToGo.ForEachRobot(problem);
        int[][] pathsAlone = Array.ConvertAll(costsAlone, costs => costs.BestPath());
        int[][] plan = [.. pathsAlone];
        int[][] groups = [.. Enumerable.Range(0, plan.Length).Select(robot => new[] { robot })];
        var jointSearch = new ApproachJointRules(problem, work);
        while (ApproachProblem.FirstCollision(plan) is var (first, second, _))
        {
            int[] joined = [.. groups[first], .. groups[second]];
            foreach (int robot in joined) groups[robot] = joined;
            if (!jointSearch.TryPlan(joined, CrowdTolls(problem, joined, costsAlone, pathsAlone), plan)) return null;
        }
        return plan;
    }

    /// <summary>
    /// Prices the cells round a shared goal so that, to a robot alone, they are no better than the edge of the crowd. These
    /// are Lagrange multipliers for "one robot a cell", so any values give a true bound, and these give a tight one.
    /// </summary>
    private static int[] CrowdTolls(ApproachProblem problem, int[] group, CostsToGo[] costsAlone, int[][] pathsAlone)
    {
        int cells = problem.Grid.Count;
        var tolls = new int[problem.Horizon * cells];
        foreach (int[] crowd in group.GroupBy(robot => problem.Robots[robot].Goal).Select(crowd => crowd.ToArray()))
        {
            if (crowd.Length == 1) continue;
            var offsets = costsAlone[crowd[0]];
            var open = Enumerable.Range(0, cells).Where(cell => Array.Exists(crowd, robot => costsAlone[robot].IsOpen[cell]));
            int[] places = [.. open.OrderBy(offsets.OffsetOf).Take(crowd.Length)];
            int RobotsWithin(int edge, int step) => crowd.Count(robot => offsets.OffsetOf(pathsAlone[robot][step]) <= edge);
            int PlacesWithin(int edge) => places.Count(cell => offsets.OffsetOf(cell) <= edge);
            for (int step = 1; step < problem.Horizon; step++)
            {
                int edge = 0;
                while (RobotsWithin(edge, step) > PlacesWithin(edge)) edge++;
                foreach (int cell in places) tolls[step * cells + cell] += (step + 1) * Math.Max(0, edge - offsets.OffsetOf(cell));
            }
        }
        return tolls;
    }
}
