using System.Runtime.ExceptionServices;
using Aisleway.Common;
using Aisleway.Pathfinding;
using Aisleway.Topology;

namespace Aisleway.Exact;

/// <summary>The k-way split: cuts each shortest path into equal parts, solves the parts side by side, and joins them.</summary>
internal sealed class SplitSolver(Instance instance, ProgramRunner runner)
{
    /// <summary>The joined plan; null if some part was not solved in the time.</summary>
    public int[][]? Solve()
    {
        int parts = runner.Exact.Split;
        var random = new SeededRandom(runner.Options.Seed);
        int[][] paths = [.. Enumerable.Range(0, instance.Agents).Select(robot => ShortestPath(robot, random))];
        var innerCuts = Enumerable.Range(1, parts - 1).Select(cut => CutPoints(paths, (double)cut / parts));
        int[][] cuts = [instance.Starts, .. innerCuts, instance.Goals];
        // Total time does not add up over parts, so there the split only gives a first plan and horizon.
        var whole = instance with { Objective = instance.CountsMoves ? instance.Objective : Objective.Makespan };
        var partRunner = runner with { Options = runner.Options with { Threads = Math.Max(1, runner.Options.Threads / parts) } };
        var legs = cuts.Zip(cuts[1..], (starts, goals) => whole.Between(starts, goals)).ToList();
        if (legs.Any(part => part.Distances.Any(table => table.FromStart >= Graph.Unreachable))) return null;
        var plans = new int[parts][][];
        try
        {
            Parallel.For(0, parts, new() { MaxDegreeOfParallelism = runner.Options.Threads }, part =>
            {
                var solver = new FlowSolver(legs[part], partRunner);
                solver.SolveWithoutProof(share: Math.Min(1, (double)runner.Options.Threads / (parts - part)) / 2);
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

    /// <summary>Where cut points coincide, the robots share out the free vertices nearby so that none is moved far.</summary>
    private int[] CutPoints(int[][] paths, double share)
    {
        int[] wanted = Array.ConvertAll(paths, path => path[(int)Math.Round(share * (path.Length - 1))]);
        var taken = new HashSet<int>();
        foreach (int point in wanted) taken.Add(NearestFirst(point).FirstOrDefault(vertex => !taken.Contains(vertex), point));
        if (taken.Count < wanted.Length || runner.ShouldStop()) return instance.Starts;
        int[] points = [.. taken];
        var shifts = new SquaredShifts(
            [.. wanted.Select(instance.Graph.StepsFrom).Select(steps => Array.ConvertAll(points, point => steps[point]))]);
        int[] columns = new HungarianMethod().Solve(points.Length, points.Length, shifts).ToArray();
        return Array.ConvertAll(columns, column => points[column]);
    }

    private IEnumerable<int> NearestFirst(int origin)
    {
        HashSet<int> seen = [origin];
        var queue = new Queue<int>(seen);
        while (queue.TryDequeue(out int vertex))
        {
            yield return vertex;
            foreach (int next in instance.Graph.Exits(vertex).ToArray().Where(seen.Add)) queue.Enqueue(next);
        }
    }

    private readonly record struct SquaredShifts(int[][] Steps) : IAssignmentCosts
    {
        public long Cost(int row, int column) => (long)Math.Pow(Math.Min(Steps[row][column], Limits.Cells), 2);
    }
}
