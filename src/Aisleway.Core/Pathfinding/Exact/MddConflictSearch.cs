namespace Aisleway.Pathfinding.Exact;

/// <summary>Conflict-based search for total time and makespan. Paths, splits and the heuristic all come from MDDs.</summary>
internal sealed class MddConflictSearch : ConflictBasedSearch<MddConflictSearch.Node, Constraint[]>
{
    // A node's size is an estimate.
    private const long MemoryCap = 600L << 20, BytesPerNode = 400, BytesPerAgent = 16;

    private readonly Instance _instance;
    private readonly MddCache _mdds;
    private readonly MddPathSearch _pathSearch;
    private readonly MutexPropagation _mutexes;
    private readonly MutexBarriers _barriers;
    private readonly WeightedVertexCover _cover;
    private readonly List<(int First, int Second, int Delay)> _delays = [];

    public MddConflictSearch(Instance instance, Incumbent incumbent, double untilTimeUsed)
        : base(incumbent, untilTimeUsed, mostOpenNodes: MemoryCap / (BytesPerNode + BytesPerAgent * instance.Agents))
    {
        _instance = instance;
        _mdds = new(instance, () => incumbent.ShouldStopAt(untilTimeUsed));
        _pathSearch = new(instance, _mdds);
        _mutexes = new(_mdds, instance.Graph.Count);
        _barriers = new(_mdds, instance.Graph.Count);
        _cover = new(instance.Agents);
    }

    protected override Node Root()
    {
        AgentConstraints[] unconstrained = [.. Enumerable.Range(0, _instance.Agents).Select(agent => new AgentConstraints(agent))];
        var root = new Node(unconstrained, new int[_instance.Agents][], []);
        for (int agent = 0; agent < _instance.Agents; agent++)
        {
            int shortest = _instance.Distances[agent].FromStart;
            root.SetPath(agent, _pathSearch.Find(root.Constraints[agent], shortest, shortest, root.Plan)!);
        }
        root.Cost = _instance.CostOf(root.Plan);
        root.Bound = root.Cost;
        return root;
    }

    protected override Constraint[][] Split(Node node)
    {
        if (node.Conflicts.Count == 0) return [];
        var conflict = node.Conflicts.MaxBy(candidate => SplitPriority(node, candidate));
        if (conflict.IsOnGoal(node.Plan)) return conflict.Split(node.Plan);
        var split = DelayOf(node, conflict).Split
            ?? _barriers.Split(node.Constraints[conflict.First], node.Constraints[conflict.Second], node.Plan);
        return split is [var one, var other] ? [[one], [other]] : conflict.Split(node.Plan);
    }

    protected override Node? Child(Node parent, Constraint[] branch)
    {
        var child = new Node([.. parent.Constraints], [.. parent.Plan], [.. parent.Conflicts]);
        foreach (var constraint in branch)
        {
            var old = child.Constraints[constraint.Agent];
            child.Constraints[constraint.Agent] = new(constraint.Agent, old, constraint) { Cost = old.Cost };
        }
        // Only the first constraint's agent has a path that breaks it.
        var constraints = child.Constraints[branch[0].Agent];
        long most = Incumbent.Cost - 1 - (_instance.TakesMaximum ? 0 : parent.Cost - constraints.Cost);
        if (_pathSearch.Find(constraints, constraints.Cost, most, child.Plan) is not { } path) return null;
        child.SetPath(constraints.Agent, path);
        child.Cost = _instance.CostOf(child.Plan);
        child.Bound = Math.Max(parent.Bound, child.Cost);
        return child;
    }

    // The fewest conflicts go first, and then the node whose cost is nearest its bound.
    protected override long TieBreak(Node node) => new SortKey(node.Conflicts.Count, (uint)(node.Bound - node.Cost)).Packed;

    protected override bool TryRaiseBound(Node node)
    {
        if (_instance.TakesMaximum) return false;
        _delays.Clear();
        foreach (var conflict in node.Conflicts)
        {
            int delay = DelayOf(node, conflict).Delay;
            if (delay > 0) _delays.Add((conflict.First, conflict.Second, delay));
        }
        long bound = node.Cost + _cover.LeastTotal(_delays);
        if (bound <= node.Bound) return false;
        node.Bound = bound;
        return true;
    }

    // A child that costs no more and collides less shows a better path for this node.
    protected override Node? Bypass(Node node, List<Node> children) =>
        children.Find(child => child.Conflicts.Count < node.Conflicts.Count && child.TotalLength == node.TotalLength) is { } better
            ? new(node.Constraints, better.Plan, better.Conflicts) { Cost = node.Cost, Bound = node.Bound }
            : null;

    private PairDelay DelayOf(Node node, Conflict conflict) => _mutexes.Of(
        node.Constraints[Math.Min(conflict.First, conflict.Second)],
        node.Constraints[Math.Max(conflict.First, conflict.Second)]);

    /// <summary>Conflicts that must raise the cost go first, as splitting on them lifts the bound.</summary>
    private (int Delay, int Cardinality, bool IsOnGoal, int Earliness) SplitPriority(Node node, Conflict conflict)
    {
        int cardinality = 0;
        foreach (int agent in (ReadOnlySpan<int>)[conflict.First, conflict.Second])
        {
            var constraints = node.Constraints[agent];
            if (_mdds.Of(constraints, constraints.Cost)!.Level(conflict.Time).Count == 1) cardinality++;
        }
        return (DelayOf(node, conflict).Delay, cardinality, conflict.IsOnGoal(node.Plan), -conflict.Time);
    }

    internal sealed class Node(AgentConstraints[] constraints, int[][] plan, List<Conflict> conflicts) : ConstraintTreeNode(plan)
    {
        public AgentConstraints[] Constraints => constraints;

        public List<Conflict> Conflicts => conflicts;

        public int TotalLength => Plan.Sum(path => path.Length);

        public void SetPath(int agent, int[] path)
        {
            Plan[agent] = path;
            conflicts.RemoveAll(conflict => conflict.First == agent || conflict.Second == agent);
            for (int other = 0; other < Plan.Length; other++)
            {
                if (other == agent || Plan[other] is null) continue;
                if (Conflict.Between(agent, other, Plan) is { } conflict) conflicts.Add(conflict);
            }
        }
    }
}
