namespace Aisleway.Pathfinding.Exact;

/// <summary>
/// Conflict-based search (Sharon et al., 2015) for total time and makespan. It looks only for plans cheaper than the
/// incumbent, so running out of nodes proves the incumbent optimal, and its cheapest open node is always a lower bound.
/// </summary>
internal sealed class ConflictSearch
{
    private const long MemoryCap = 600L << 20;

    private readonly Instance _instance;
    private readonly Incumbent _incumbent;
    private readonly Diagrams _diagrams;
    private readonly PathChooser _chooser;
    private readonly PairAnalysis _pairs;
    private readonly DelayCover _cover;
    private readonly PriorityQueue<Node, (long Bound, int Conflicts, long Cost)> _open = new();
    private readonly List<(int, int, int)> _delays = [];
    private readonly double _untilTimeUsed;

    public ConflictSearch(Instance instance, Incumbent incumbent, double untilTimeUsed)
    {
        (_instance, _incumbent, _untilTimeUsed) = (instance, incumbent, untilTimeUsed);
        (_diagrams, _cover) = (new(instance, ThrowIfStopped), new(instance.Agents));
        (_chooser, _pairs) = (new(instance, _diagrams), new(_diagrams, instance.Graph.Count));
    }

    public void Run()
    {
        try
        {
            Search();
        }
        catch (OperationCanceledException)
        {
            // One diagram can take longer than the time left. The bounds reported so far stand.
        }
    }

    private void ThrowIfStopped()
    {
        if (_incumbent.ShouldStopAt(_untilTimeUsed)) throw new OperationCanceledException();
    }

    private void Search()
    {
        Enqueue(Root());
        while (_open.TryDequeue(out var node, out _) && node.Bound < _incumbent.Cost)
        {
            _incumbent.RaiseBound(node.Bound);
            ThrowIfStopped();
            if (_open.Count * (400L + 16 * _instance.Agents) > MemoryCap) return;
            if (node.Conflicts.Count == 0) _incumbent.Offer(node.Plan, node.Cost);
            else if (!_instance.TakesMaximum && TryRaiseBound(node)) Enqueue(node);
            else Expand(node);
        }
        _incumbent.RaiseBound(_incumbent.Cost);
    }

    private Node Root()
    {
        var root = new Node(
            [.. Enumerable.Range(0, _instance.Agents).Select(agent => new AgentRules(agent))], new int[_instance.Agents][], []);
        for (int agent = 0; agent < _instance.Agents; agent++)
        {
            int shortest = _instance.Distances[agent].FromStart;
            SetPath(root, agent, _chooser.Find(root.Rules[agent], shortest, shortest, root.Plan)!);
        }
        root.Bound = root.Cost = _instance.CostOf(root.Plan);
        return root;
    }

    private void Enqueue(Node node)
    {
        if (node.Bound < _incumbent.Cost) _open.Enqueue(node, (node.Bound, node.Conflicts.Count, -node.Cost));
    }

    private bool TryRaiseBound(Node node)
    {
        _delays.Clear();
        foreach (var conflict in node.Conflicts)
            if (ClashOf(node, conflict).Delay is > 0 and var delay) _delays.Add((conflict.First, conflict.Second, delay));
        long bound = node.Cost + _cover.LeastTotal(_delays);
        if (bound <= node.Bound) return false;
        node.Bound = bound;
        return true;
    }

    private Clash ClashOf(Node node, Conflict conflict) =>
        _pairs.Of(node.Rules[Math.Min(conflict.First, conflict.Second)], node.Rules[Math.Max(conflict.First, conflict.Second)]);

    private void Expand(Node node)
    {
        var conflict = node.Conflicts.MaxBy(candidate => Promise(node, candidate));
        var split = !conflict.IsOnGoal(node.Plan) && ClashOf(node, conflict).Split is [var one, var other]
            ? [[one], [other]]
            : conflict.Split(node.Plan);
        var children = split.Select(constraints => Child(node, constraints)).OfType<Node>().ToList();
        // A child that costs no more and collides less shows a better path for this node, which then need not split.
        if (children.Find(child => child.Conflicts.Count < node.Conflicts.Count && SameCosts(child, node)) is { } bypass)
            Enqueue(new(node.Rules, bypass.Plan, bypass.Conflicts) { Cost = node.Cost, Bound = node.Bound });
        else children.ForEach(Enqueue);
    }

    private static bool SameCosts(Node child, Node node) =>
        child.Plan.Sum(path => path.Length) == node.Plan.Sum(path => path.Length);

    /// <summary>Conflicts that must raise the cost go first, as splitting on them lifts the bound.</summary>
    private (int Delay, int Forced, bool IsOnGoal, int Earliness) Promise(Node node, Conflict conflict)
    {
        int forced = 0;
        foreach (int agent in (ReadOnlySpan<int>)[conflict.First, conflict.Second])
            forced += _diagrams.Of(node.Rules[agent], node.Rules[agent].Cost)!.Level(conflict.Time).Count == 1 ? 1 : 0;
        return (ClashOf(node, conflict).Delay, forced, conflict.IsOnGoal(node.Plan), -conflict.Time);
    }

    private Node? Child(Node parent, Constraint[] constraints)
    {
        var child = new Node([.. parent.Rules], [.. parent.Plan], [.. parent.Conflicts]);
        foreach (var constraint in constraints)
        {
            var old = child.Rules[constraint.Agent];
            child.Rules[constraint.Agent] = new(constraint.Agent, old, constraint) { Cost = old.Cost };
        }
        // Only the first constraint's agent has a path that breaks it.
        var rules = child.Rules[constraints[0].Agent];
        long most = _incumbent.Cost - 1 - (_instance.TakesMaximum ? 0 : parent.Cost - rules.Cost);
        if (_chooser.Find(rules, rules.Cost, most, child.Plan) is not { } path) return null;
        SetPath(child, rules.Agent, path);
        child.Bound = Math.Max(parent.Bound, child.Cost = _instance.CostOf(child.Plan));
        return child;
    }

    private static void SetPath(Node node, int agent, int[] path)
    {
        node.Plan[agent] = path;
        node.Conflicts.RemoveAll(conflict => conflict.First == agent || conflict.Second == agent);
        for (int other = 0; other < node.Plan.Length; other++)
            if (other != agent && node.Plan[other] is not null && Conflict.Between(agent, other, node.Plan) is { } conflict)
                node.Conflicts.Add(conflict);
    }

    private sealed record Node(AgentRules[] Rules, int[][] Plan, List<Conflict> Conflicts)
    {
        public long Cost { get; set; }

        public long Bound { get; set; }
    }
}
