using System.Collections.Concurrent;
using Aisleway.Pathfinding;

namespace Aisleway.Exact;

/// <summary>
/// The k-way split of Yu and LaValle (2016): cuts the trips into parts, solves those side by side, and joins them. The time that
/// is left goes to programs that reach across the cuts.
/// </summary>
internal sealed class SplitSolver(Instance instance, ProgramRunner runner)
{
    // A part that needs more steps than this beyond its longest leg may have no plan at all, as when it reverses a queue.
    private const int MostSpareSteps = 12;

    private readonly Incumbent _incumbent = runner.Incumbent;
    private readonly int _threads = runner.Options.Threads;

    // By the cuts at a part's two ends. Null for a part that was given up.
    private readonly ConcurrentDictionary<(int[] From, int[] To), int[][]?> _plans = [];

    /// <summary>Offers each better plan. If it ends early, then only the program of the whole problem is left to try.</summary>
    public void Run()
    {
        var cuts = new IntermediateGoals(instance, new(runner.Options.Seed), runner.ShouldStop).Choose(runner.Exact.Split);
        if (SolveParts(cuts) is not { } plans) return;
        int[][] plan = Join(plans);
        _incumbent.Offer(plan, instance.CostOf(plan));
        if (runner.ShouldStop()) return;
        var oneThread = runner.WithThreads(1);
        if (instance.Objective == Objective.Makespan) new WindowShortening(instance, oneThread, plan).Run(_threads);
        else new GroupImprovement(instance, oneThread).Run(_threads);
    }

    /// <summary>Merges each part that is given up with its neighbour. Null if the time runs out, or no cut is left.</summary>
    private int[][][]? SolveParts(List<int[]> cuts)
    {
        while (cuts.Count > 2 && !runner.ShouldStop())
        {
            var parts = cuts.Zip(cuts[1..]).ToList();
            var unsolved = new ConcurrentQueue<(int[] From, int[] To)>(parts.Where(part => !_plans.ContainsKey(part)));
            var partRunner = runner.WithThreads(Math.Max(1, _threads / Math.Max(1, unsolved.Count)));
            PathSolver.OnEveryThread(_threads, _incumbent, _ =>
            {
                while (unsolved.TryDequeue(out var part)) _plans[part] = SolvePart(part.From, part.To, partRunner);
            });
            int givenUp = parts.FindIndex(part => _plans[part] is null);
            if (givenUp < 0) return [.. parts.Select(part => _plans[part]!)];
            cuts.RemoveAt(Math.Min(givenUp + 1, cuts.Count - 2));
        }
        return null;
    }

    // Each part is made as short as it can be. The other objectives gain more from whole trips, once those are joined.
    private int[][]? SolvePart(int[] from, int[] to, ProgramRunner partRunner)
    {
        if (runner.ShouldStop()) return null;
        var part = instance.Between(from, to) with { Objective = Objective.Makespan };
        var solver = new FlowSolver(part, partRunner);
        bool hasNoPlan = solver.RaiseHorizon((int)part.ShortestPathBound, longest: part.ShortestPathBound + MostSpareSteps);
        // The time left is too short for this part, and so for any larger one.
        if (solver.Plan is null && !hasNoPlan) _incumbent.Abandon();
        return solver.Plan;
    }

    private int[][] Join(int[][][] plans)
    {
        int[] lengths = Array.ConvertAll(plans, plan => plan.Max(path => path.Length));
        IEnumerable<int> Padded(int[] path, int part) =>
            Enumerable.Range(1, lengths[part] - 1).Select(step => path[Math.Min(step, path.Length - 1)]);
        return [.. instance.Starts.Select((start, robot) =>
            Instance.Trimmed([start, .. plans.SelectMany((plan, part) => Padded(plan[robot], part))]))];
    }
}
