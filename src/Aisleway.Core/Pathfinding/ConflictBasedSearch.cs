namespace Aisleway.Pathfinding;

/// <summary>A node of the constraint tree: each agent's best path under the node's constraints.</summary>
internal abstract class ConstraintTreeNode(int[][] plan)
{
    public int[][] Plan => plan;

    public long Cost { get; set; }

    /// <summary>No collision-free plan that keeps the constraints costs less.</summary>
    public long Bound { get; set; }
}

/// <summary>
/// Conflict-based search (Sharon et al., 2015). It looks only for plans cheaper than the incumbent, so running out of nodes
/// proves the incumbent optimal, and its cheapest open node is always a lower bound. A subclass supplies the constraints, and
/// the search for one agent's path.
/// </summary>
internal abstract class ConflictBasedSearch<TNode, TBranch>(Incumbent incumbent, double untilTimeUsed, long mostOpenNodes)
    where TNode : ConstraintTreeNode
{
    private readonly PriorityQueue<TNode, (long Bound, long TieBreak)> _open = new();

    protected Incumbent Incumbent => incumbent;

    public void Run()
    {
        try
        {
            Search();
        }
        catch (OperationCanceledException)
        {
            // One node can take longer than the time left. The bounds reported so far stand.
        }
    }

    /// <summary>The node without constraints.</summary>
    protected abstract TNode Root();

    /// <summary>Branches that each remove one collision, and one of which every plan keeps. None if nothing collides.</summary>
    protected abstract TBranch[] Split(TNode node);

    /// <summary>Plans again under a branch's constraints; null if no path is worth having.</summary>
    protected abstract TNode? Child(TNode parent, TBranch branch);

    /// <summary>Of nodes with the same bound, the least goes first.</summary>
    protected abstract long TieBreak(TNode node);

    /// <summary>Applies a heuristic that is too dear for nodes that never come to the front.</summary>
    protected virtual bool TryRaiseBound(TNode node) => false;

    /// <summary>The node with a better path from one of its children, if that saves the split.</summary>
    protected virtual TNode? Bypass(TNode node, List<TNode> children) => null;

    private void Search()
    {
        Enqueue(Root());
        while (_open.TryDequeue(out var node, out _) && node.Bound < incumbent.Cost)
        {
            incumbent.RaiseBound(node.Bound);
            if (incumbent.ShouldStopAt(untilTimeUsed) || _open.Count > mostOpenNodes) return;
            if (TryRaiseBound(node)) Enqueue(node);
            else Expand(node);
        }
        incumbent.RaiseBound(incumbent.Cost);
    }

    private void Expand(TNode node)
    {
        var branches = Split(node);
        if (branches.Length == 0) incumbent.Offer(node.Plan, node.Cost);
        List<TNode> children = [.. branches.Select(branch => Child(node, branch)).OfType<TNode>()];
        if (Bypass(node, children) is { } bypass) Enqueue(bypass);
        else children.ForEach(Enqueue);
    }

    private void Enqueue(TNode node)
    {
        if (node.Bound < incumbent.Cost) _open.Enqueue(node, (node.Bound, TieBreak(node)));
    }
}
