using Aisleway.Pathfinding;
using Aisleway.Pathfinding.Exact;

namespace Aisleway.Exact;

/// <summary>
/// Finishes what the search began, giving the solver only the robots that cost more than the bound allows. Their optimum on
/// an otherwise empty map is a bound for all; if their plan also misses the others' paths, it is the optimum. Robots that it
/// does not miss join them.
/// </summary>
internal sealed class SubsetSolver(Instance instance, ProgramRunner runner)
{
    public void Run()
    {
        var incumbent = runner.Incumbent;
        int[][] known = incumbent.Plan!;
        int[] everyone = [.. Enumerable.Range(0, instance.Agents)];
        long Allowed(int robot) => instance.TakesMaximum ? incumbent.LowerBound : instance.Distances[robot].FromStart;
        int[] chosen = Array.FindAll(everyone, robot => instance.CostOf(known[robot]) > Allowed(robot));
        while (!runner.ShouldStop())
        {
            if (2 * chosen.Length > everyone.Length) chosen = everyone;
            int[] others = [.. everyone.Except(chosen)];
            int[] hit = [];
            long othersCost = instance.TakesMaximum ? 0 : others.Sum(Allowed);
            void Merge(int[][] part)
            {
                int[][] plan = [.. known];
                foreach (var (robot, path) in chosen.Zip(part)) plan[robot] = path;
                hit = Array.FindAll(others, other => chosen.Any(robot => Conflict.Between(robot, other, plan) is not null));
                if (hit.Length == 0) incumbent.Offer(plan, instance.CostOf(plan));
            }

            var subset = instance.Of(chosen);
            var solver = new FlowSolver(subset, runner, Merge, bound => incumbent.RaiseBound(bound + othersCost));
            long bound = Math.Max(subset.ShortestPathBound, instance.TakesMaximum ? incumbent.LowerBound : 0);
            solver.Improve([.. chosen.Select(robot => known[robot])], incumbent.Cost - othersCost, bound);
            if (hit.Length == 0) return;
            chosen = [.. chosen, .. hit];
        }
    }
}
