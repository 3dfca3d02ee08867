using Aisleway.Common;
using Aisleway.Exact.Programs;
using Aisleway.Pathfinding;
using Aisleway.Pathfinding.Anytime;

namespace Aisleway.Exact;

/// <summary>
/// Plans a few robots of a joined plan again by one flow program, over their whole trips and round the paths of all others.
/// Each robot is held close to the best that it could do if the rest of its group were gone, which keeps the program small.
/// </summary>
internal sealed class GroupProgram(Instance instance, ProgramRunner runner, int largestGroup, SeededRandom random) : IJointPlanner
{
    // The steps and moves that a robot may spend beyond its best.
    private const int MostSlack = 4;

    // The share of the time left for one program.
    private const double Share = 0.02;

    public int LargestGroup => largestGroup;

    public int[][]? Replan(int[] group, int[][] present, OccupancyTable others)
    {
        var subset = instance.Of(group);
        var search = new SafeIntervalSearch(instance, others, random);
        int[][] best = [.. group.Zip(present, (robot, path) => search.Find(robot, instance.CostOf(path)) ?? path)];
        long cost = subset.CostOf(present);
        long mostGain = cost - subset.CostOf(best);
        if (mostGain == 0) return null;

        int slack = (int)Math.Min(mostGain, 1 + random.Next(MostSlack));
        int[] deadlines = Array.ConvertAll(best, path => path.Length - 1 + slack);
        int[] reaches = Array.ConvertAll(best, path => Instance.MovesOf(path) + slack);
        // Other paths of the same cost are taken too, as they may make room for a later group.
        var flow = new GoalFlow(subset, new(others, deadlines, reaches))
            .Cheapest(deadlines.Max(), cutoff: cost + 1, () => runner.Incumbent.ShouldStop);
        return runner.Solve(flow.Program, Share).Values is { } values
            ? Array.ConvertAll(flow.PlanFrom(values), Instance.Trimmed)
            : null;
    }
}
