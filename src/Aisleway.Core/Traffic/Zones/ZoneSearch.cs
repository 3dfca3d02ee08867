using Aisleway.Pathfinding.Approach;
using Aisleway.Pathfinding.Approach.Crowds;

namespace Aisleway.Traffic.Zones;

/// <summary>Plans a zone by search. Its limits count work and not time, which keeps runs repeatable.</summary>
internal static class ZoneSearch
{
    // A* takes a state for each robot and time point even where it never errs. If it needs many more, it seldom ends soon.
    private const int StatesPerMove = 8;

    // One or two tenths of a second.
    private const long CrowdWork = 11_000_000;

    // A few robots in a tight spot have few enough states to try them all, where no bound is close. More robots get fewer.
    private const int LastStatesTimesRobots = 1_200_000;

    public static ApproachPlan Solve(ApproachProblem problem)
    {
        int robots = problem.Robots.Count;
        if (ByAStar(problem, (long)StatesPerMove * robots * problem.Horizon) is { } easy) return easy;
        var plan = CrowdSearch.Suits(problem, CrowdWork)
            ? CrowdSearch.Solve(problem, CrowdWork)
            : new(Rollout.Of(problem), IsProven: false);
        return plan.IsProven ? plan : ByAStar(problem, LastStatesTimesRobots / robots) ?? plan;
    }

    private static ApproachPlan? ByAStar(ApproachProblem problem, long states) =>
        GroupSearch.Solve(problem, states) is { } paths ? new(paths, IsProven: true) : null;
}
