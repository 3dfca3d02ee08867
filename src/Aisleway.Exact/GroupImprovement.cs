using Aisleway.Common;
using Aisleway.Pathfinding;
using Aisleway.Pathfinding.Anytime;

namespace Aisleway.Exact;

/// <summary>
/// Lowers the total time or the distances of a joined plan, by planning whole trips again round the other robots' paths: first
/// one robot at a time, and then in groups, which grow whenever they stop gaining.
/// </summary>
internal sealed class GroupImprovement(Instance instance, ProgramRunner runner)
{
    // The groups grow by this factor after so many rounds for each robot without a gain.
    private const int FirstLargestGroup = 4, RoundsPerAgent = 2;
    private const double Growth = 1.5;

    private readonly Incumbent _incumbent = runner.Incumbent;

    /// <summary>Ends once the next group could be the whole fleet.</summary>
    public void Run(int threads)
    {
        StraightenEachPath();
        var shared = new SharedPlan(instance, _incumbent);
        PathSolver.OnEveryThread(threads, _incumbent, worker => ImproveGroups(shared, new(runner.Options.Seed, worker)));
    }

    /// <summary>Takes out the stops between parts. A single robot's flow is a shortest path, and needs no solver.</summary>
    private void StraightenEachPath()
    {
        int[][] plan = [.. _incumbent.Plan!];
        var occupancy = new OccupancyTable(instance.Graph.Count);
        var search = new SafeIntervalSearch(instance, occupancy, new(runner.Options.Seed));
        foreach (var (robot, path) in plan.Index()) occupancy.Add(robot, path);
        for (long before = long.MaxValue; _incumbent.Cost < before;)
        {
            before = _incumbent.Cost;
            for (int robot = 0; robot < plan.Length && !runner.ShouldStop(); robot++)
            {
                occupancy.Remove(plan[robot]);
                plan[robot] = search.Find(robot, instance.CostOf(plan[robot])) ?? plan[robot];
                occupancy.Add(robot, plan[robot]);
            }
            _incumbent.Offer(plan, instance.CostOf(plan));
        }
    }

    private void ImproveGroups(SharedPlan shared, SeededRandom random)
    {
        for (int largest = FirstLargestGroup; largest < instance.Agents && !runner.ShouldStop(); largest = (int)(Growth * largest))
        {
            var program = new GroupProgram(instance, runner, largest, random);
            var search = new NeighbourhoodSearch(instance, shared, _incumbent, random, program);
            for (long before = long.MaxValue; _incumbent.Cost < before && !runner.ShouldStop();)
            {
                before = _incumbent.Cost;
                search.Run(untilTimeUsed: 1, RoundsPerAgent * instance.Agents);
            }
        }
    }
}
