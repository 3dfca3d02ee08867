using System.Runtime.ExceptionServices;
using Aisleway.Graphs;
using Aisleway.Pathfinding;

namespace Aisleway.Exact;

/// <summary>The k-way split: cuts each shortest path into equal parts, solves the parts side by side, and joins them.</summary>
internal sealed class SplitSolver(Instance instance, Workbench bench)
{
    /// <summary>The joined plan; null if some part was not solved in the time.</summary>
    public int[][]? Solve()
    {
        int parts = bench.Exact.Split;
        var random = new SeededRandom(bench.Options.Seed);
        int[][] paths = [.. Enumerable.Range(0, instance.Agents).Select(robot => ShortestPath(robot, random))];
        int[][] cuts = [instance.Starts, .. Enumerable.Range(1, parts - 1)
            .Select(cut => CutPoints(paths, (double)cut / parts)), instance.Goals];
        // Total time does not add up over parts, so there the split only gives a first plan and horizon.
        var whole = instance with { Objective = instance.CountsMoves ? instance.Objective : Objective.Makespan };
        var partBench = bench with { Options = bench.Options with { Threads = Math.Max(1, bench.Options.Threads / parts) } };
        var legs = cuts.Zip(cuts[1..], (starts, goals) => whole.Between(starts, goals)).ToList();
        if (legs.Any(part => part.Distances.Any(table => table.FromStart >= GoalDistances.Unreachable))) return null;
        var plans = new int[parts][][];
        try
        {
            Parallel.For(0, parts, new() { MaxDegreeOfParallelism = bench.Options.Threads }, part =>
            {
                var solver = new FlowSolver(legs[part], partBench);
                solver.SolveWithoutProof(share: Math.Min(1, (double)bench.Options.Threads / (parts - part)) / 2);
                plans[part] = solver.Plan ?? [];
            });
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }
        return plans.Any(plan => plan.Length == 0) ? null : Join(plans);
    }

    private int[][] Join(int[][][] plans)
    {
        int[] lengths = Array.ConvertAll(plans, plan => plan.Max(path => path.Length));
        IEnumerable<int> Padded(int[] path, int part) =>
            Enumerable.Range(1, lengths[part] - 1).Select(step => path[Math.Min(step, path.Length - 1)]);
        return [.. instance.Starts.Select((start, robot) =>
            Instance.Trimmed([start, .. plans.SelectMany((plan, part) => Padded(plan[robot], part))]))];
    }

    private int[] ShortestPath(int robot, SeededRandom random)
    {
        List<int> path = [instance.Starts[robot]];
        while (path[^1] != instance.Goals[robot]) path.Add(instance.Downhill(robot, path[^1], random));
        return [.. path];
    }

    /// <summary>
    /// The robots with the longest trips get their own cut points; one whose point is taken gets the nearest free.
    /// </summary>
    private int[] CutPoints(int[][] paths, double share)
    {
        var points = new int[paths.Length];
        var taken = new HashSet<int>();
        foreach (var (robot, path) in paths.Index().OrderByDescending(entry => entry.Item.Length))
        {
            var queue = new Queue<int>([points[robot] = path[(int)Math.Round(share * (path.Length - 1))]]);
            for (HashSet<int> seen = [.. queue]; queue.TryDequeue(out points[robot]) && !taken.Add(points[robot]);)
            {
                foreach (int next in instance.Graph.Exits(points[robot]))
                    if (seen.Add(next)) queue.Enqueue(next);
            }
        }
        return points.Distinct().Count() == points.Length ? points : instance.Starts;
    }
}
