using Aisleway.Pathfinding.Approach;
using Aisleway.Pathfinding.Approach.Crowds;

namespace Aisleway.Traffic.Zones;

/// <summary>Plans a zone by search. Its limits count work and not time, which keeps runs repeatable.</summary>
internal static class ZoneSearch
{
    // A* takes a state for each robot and time point even where it never errs. If it needs many more, it seldom ends soon.
    private const int StatesPerMove = 8;

    // In a zone that is too large for the crowd search, A* gets longer.
    private const int StatesAlone = 30_000;

    // About a fifth of a second.
    private const long CrowdWork = 16_000_000;

    public static ApproachPlan Solve(ApproachProblem problem)
    {
        bool suitsCrowdSearch = CrowdSearch.Suits(problem, CrowdWork);
        long states = Math.Max(suitsCrowdSearch ? 0 : StatesAlone, (long)StatesPerMove * problem.Robots.Count * problem.Horizon);
        if (GroupSearch.Solve(problem, states) is { } paths) return new(paths, IsProven: true);
        return suitsCrowdSearch ? CrowdSearch.Solve(problem, CrowdWork) : new(Rollout.Of(problem), IsProven: false);
    }
}
