namespace Aisleway.Pathfinding;

/// <summary>One agent's move in a joint step.</summary>
/// <param name="To">Where it ends.</param>
/// <param name="Cost">The cost so far, with this move.</param>
/// <param name="Tally">Whatever else the objective must remember about the agent.</param>
internal readonly record struct JointMove(int To, long Cost, int Tally = 0);

/// <summary>What a user of <see cref="JointAStar"/> decides: the moves, their costs, and how nodes are stored.</summary>
internal interface IJointRules
{
    /// <summary>All of them for plain A*, or one for operator decomposition (Standley, 2010).</summary>
    int AgentsPerExpansion { get; }

    /// <summary>Asked before each node, with the least cost that any plan can still have.</summary>
    bool ShouldStop(long bound);

    /// <summary>
    /// Makes a node the current one. Writes where the agents were when its step began and, for those that have moved in that
    /// step, where to. Returns the next agent to move.
    /// </summary>
    int Load(int node, Span<int> from, Span<int> to);

    bool IsGoal();

    /// <summary>Gives the current node's cost so far; false if its state has been reached in a way that is no worse.</summary>
    bool TryExpand(ReadOnlySpan<int> from, long bound, out long cost);

    /// <summary>The agent's moves. They must stay valid while later agents' moves are listed.</summary>
    ReadOnlySpan<JointMove> Moves(int agent, int from, long cost);

    /// <summary>Adds a move that collides with none before it to the successor; false if it can lead to no better plan.</summary>
    bool TryTake(int agent, JointMove move);

    /// <summary>Stores the successor that the moves taken make, unless it is not worth a visit.</summary>
    bool TryStore(ReadOnlySpan<int> from, ReadOnlySpan<int> to, long cost, out int node, out SortKey rank);
}

/// <summary>A* over the joint positions of a few agents, who may neither meet nor swap.</summary>
internal sealed class JointAStar
{
    private readonly PriorityQueue<int, long> _open = new();
    private int[] _from = [], _to = [];

    /// <summary>The last node of a cheapest plan; null if there is none, or if the rules stop the search.</summary>
    public int? Search<TRules>(ref TRules rules, int agents, int root, long rootBound) where TRules : struct, IJointRules
    {
        _from = new int[agents];
        _to = new int[agents];
        _open.Clear();
        _open.Enqueue(root, new SortKey(rootBound, 0).Packed);
        while (_open.TryDequeue(out int node, out long rank))
        {
            long bound = new SortKey(rank).Cost;
            if (rules.ShouldStop(bound)) return null;
            int agent = rules.Load(node, _from, _to);
            if (rules.IsGoal()) return node;
            if (rules.TryExpand(_from, bound, out long cost)) Expand(ref rules, agent, agent + rules.AgentsPerExpansion - 1, cost);
        }
        return null;
    }

    /// <summary>Tries every combination of moves of the agents from this one to the last.</summary>
    private void Expand<TRules>(ref TRules rules, int agent, int lastAgent, long cost) where TRules : struct, IJointRules
    {
        foreach (var move in rules.Moves(agent, _from[agent], cost))
        {
            if (Collides(agent, move.To) || !rules.TryTake(agent, move)) continue;
            _to[agent] = move.To;
            if (agent < lastAgent) Expand(ref rules, agent + 1, lastAgent, move.Cost);
            else if (rules.TryStore(_from, _to, move.Cost, out int node, out var rank)) _open.Enqueue(node, rank.Packed);
        }
    }

    private bool Collides(int agent, int to)
    {
        int from = _from[agent];
        for (int other = 0; other < agent; other++)
            if (_to[other] == to || (_to[other] == from && _from[other] == to)) return true;
        return false;
    }
}
