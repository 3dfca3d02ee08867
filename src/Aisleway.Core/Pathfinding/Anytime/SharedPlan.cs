namespace Aisleway.Pathfinding.Anytime;

/// <summary>The plan that all threads improve. Each keeps a copy, and catches up with the others' changes under the lock.</summary>
internal sealed class SharedPlan(Instance instance, Incumbent incumbent)
{
    private readonly int[] _costs = new int[instance.Agents];

    public Lock Gate { get; } = new();

    public int[][] Paths { get; } = new int[instance.Agents][];

    /// <summary>Goes up with every change.</summary>
    public long Version { get; private set; }

    public long Cost { get; private set; }

    /// <summary>The least cost that this plan has had. A lower incumbent has come from some other search.</summary>
    public long BestCost { get; private set; } = long.MaxValue;

    /// <summary>Takes the incumbent: at first, and whenever that is cheaper than this plan has been.</summary>
    public void Restart()
    {
        int[][] plan = incumbent.Plan!;
        BestCost = long.MaxValue;
        Replace([.. Enumerable.Range(0, plan.Length)], plan);
    }

    public void Replace(ReadOnlySpan<int> agents, ReadOnlySpan<int[]> paths)
    {
        for (int index = 0; index < agents.Length; index++)
        {
            int agent = agents[index];
            int cost = instance.CostOf(paths[index]);
            Paths[agent] = paths[index];
            Cost += cost - _costs[agent];
            _costs[agent] = cost;
        }
        if (instance.TakesMaximum) Cost = _costs.Max();
        Version++;
        BestCost = Math.Min(BestCost, Cost);
        incumbent.Offer(Paths, Cost);
    }
}
