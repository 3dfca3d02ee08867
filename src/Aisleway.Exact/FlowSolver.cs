using Aisleway.Exact.Backends;
using Aisleway.Exact.Programs;
using Aisleway.Pathfinding;

namespace Aisleway.Exact;

/// <summary>The horizon search: solves an instance by flow programs, and reports each plan and bound as it comes.</summary>
/// <param name="instance">The robots to plan for, which may be only some of the problem's, or only a part of their trips.</param>
/// <param name="bench">Solves the programs.</param>
/// <param name="onPlan">Told of each better plan.</param>
/// <param name="onBound">Told of costs that no plan, of any length, is below.</param>
internal sealed class FlowSolver(Instance instance, Workbench bench, Action<int[][]>? onPlan = null, Action<long>? onBound = null)
{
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

    /// <summary>Finds the least makespan, and the best plan of that length within a share of the time left.</summary>
    public void SolveWithoutProof(double share)
    {
        RaiseHorizon(instance.Distances.Max(table => table.FromStart), long.MaxValue);
        if (Plan is not null && instance.Objective != Objective.Makespan && Cost > instance.ShortestPathBound)
            Minimise(Plan.Max(path => path.Length) - 1, Cost + 1, Plan, share);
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
        if (Cost > bound && lastStep < _programs.LongestPlanBelow(Cost)) Minimise(lastStep, Cost + 1, Plan ?? known, share: 0.6);
        if (Cost <= bound || bench.ShouldStop()) return;
        try
        {
            long proven = Minimise((int)Math.Min(_programs.LongestPlanBelow(Cost), 1 << 24), Cost, Plan ?? known, share: 1);
            onBound?.Invoke(Math.Min(proven, Cost));
        }
        catch (ProgramTooLargeException)
        {
            // The plan in hand stands, without a proof.
        }
    }

    private void RaiseHorizon(int lastStep, long longest)
    {
        for (; lastStep <= longest && !bench.ShouldStop(); lastStep++)
        {
            var flow = _programs.Within(lastStep, bench.ShouldStop);
            var answer = bench.Solve(flow.Program);
            Keep(flow, answer);
            if (answer != Answer.Infeasible) return;
            if (instance.Objective == Objective.Makespan) onBound?.Invoke(lastStep + 1);
        }
    }

    // A cutoff above the cost admits the hint, from which the solver can then improve step by step.
    private long Minimise(int lastStep, long cutoff, int[][] hint, double share)
    {
        var flow = _programs.Cheapest(lastStep, cutoff, bench.ShouldStop);
        flow.Hint(hint);
        var answer = bench.Solve(flow.Program, share);
        Keep(flow, answer);
        return flow.Program.HasObjective || answer.Values is null ? answer.Bound : flow.Program.Constant;
    }

    private void Keep(FlowProgram flow, Answer answer)
    {
        if (answer.Values is null) return;
        int[][] plan = Array.ConvertAll(flow.PlanFrom(answer.Values), Instance.Trimmed);
        if (instance.CostOf(plan) >= Cost) return;
        (Plan, Cost) = (plan, instance.CostOf(plan));
        onPlan?.Invoke(plan);
    }
}
