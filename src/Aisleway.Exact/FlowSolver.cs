using Aisleway.Exact.Backends;
using Aisleway.Exact.Programs;
using Aisleway.Pathfinding;

namespace Aisleway.Exact;

/// <summary>The horizon search: solves an instance by flow programs, and reports each plan and bound as it comes.</summary>
/// <param name="instance">The robots to plan for, which may be only some of the problem's, or only a part of their trips.</param>
/// <param name="runner">Solves the programs.</param>
/// <param name="onPlan">Told of each better plan.</param>
/// <param name="onBound">Told of costs that no plan, of any length, is below.</param>
internal sealed class FlowSolver(
    Instance instance, ProgramRunner runner, Action<int[][]>? onPlan = null, Action<long>? onBound = null)
{
    // The share of the time left that the short horizon gets. The rest is for the proof.
    private const double ShortHorizonShare = 0.6;

    // Keeps the horizon an int. A program this long is refused as too large anyway.
    private const int LongestHorizon = 1 << 24;

    private readonly GoalFlow _programs = new(instance);

    public int[][]? Plan { get; private set; }

    /// <summary>The plan's cost, or the cutoff until there is a plan below it.</summary>
    public long Cost { get; private set; } = long.MaxValue;

    /// <summary>Finds the least makespan, and from there the best plan under the objective.</summary>
    public void SolveFromScratch()
    {
        RaiseHorizon(instance.Distances.Max(table => table.FromStart), long.MaxValue);
        if (Plan is not null && instance.Objective != Objective.Makespan) Improve(Plan, Cost, instance.ShortestPathBound);
    }

    /// <summary>Looks for the best plan below a cutoff. Costs below the given bound are of no interest.</summary>
    public void Improve(int[][] known, long cutoff, long bound)
    {
        Cost = cutoff;
        if (instance.Objective == Objective.Makespan)
        {
            RaiseHorizon((int)bound, cutoff - 1);
            return;
        }
        // The optimum may need a longer plan than any so far, but a short horizon is quick and shrinks the long one.
        int lastStep = known.Max(path => path.Length) - 1;
        if (Cost > bound && lastStep < _programs.LongestPlanBelow(Cost))
            Minimise(lastStep, Cost + 1, Plan ?? known, ShortHorizonShare);
        if (Cost <= bound || runner.ShouldStop()) return;
        try
        {
            long proven = Minimise((int)Math.Min(_programs.LongestPlanBelow(Cost), LongestHorizon), Cost, Plan ?? known, share: 1);
            onBound?.Invoke(Math.Min(proven, Cost));
        }
        catch (ProgramTooLargeException)
        {
            // The plan in hand stands, without a proof.
        }
    }

    /// <summary>Finds a plan of the least makespan from the given one up to the longest.</summary>
    /// <returns>Whether there is proven to be none.</returns>
    public bool RaiseHorizon(int lastStep, long longest)
    {
        for (; lastStep <= longest && !runner.ShouldStop(); lastStep++)
        {
            var flow = _programs.Within(lastStep, runner.ShouldStop);
            var result = runner.Solve(flow.Program);
            Keep(flow, result);
            if (result != ProgramResult.Infeasible) return false;
            if (instance.Objective == Objective.Makespan) onBound?.Invoke(lastStep + 1);
        }
        return lastStep > longest;
    }

    // A cutoff above the cost admits the hint, from which the solver can then improve step by step.
    private long Minimise(int lastStep, long cutoff, int[][] hint, double share)
    {
        var flow = _programs.Cheapest(lastStep, cutoff, runner.ShouldStop);
        flow.Hint(hint);
        var result = runner.Solve(flow.Program, share);
        Keep(flow, result);
        return flow.Program.HasObjective || result.Values is null ? result.Bound : flow.Program.Constant;
    }

    private void Keep(FlowProgram flow, ProgramResult result)
    {
        if (result.Values is null) return;
        int[][] plan = Array.ConvertAll(flow.PlanFrom(result.Values), Instance.Trimmed);
        long cost = instance.CostOf(plan);
        if (cost >= Cost) return;
        Plan = plan;
        Cost = cost;
        onPlan?.Invoke(plan);
    }
}
