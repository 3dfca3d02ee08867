namespace Aisleway.Pathfinding.Exact;

/// <summary>
/// Joint A* for agents that must reach their goals, under any objective. It proves tight puzzles, on which conflict-based search
/// is slowest. A state holds each agent's vertex and then a tally for each: whether it has settled, for total time, or its moves
/// so far, for the greatest distance.
/// </summary>
internal struct GoalJointRules(Instance instance, Incumbent incumbent, double untilTimeUsed) : IJointRules
{
    // Bounds the memory. Not every position is visited, so a problem may have several times as many.
    private const int MostStates = 1_500_000, MostPositions = 4 * MostStates;
    private const int MostAgentsForDistances = 6;
    private const int CallsPerClockCheck = 1024;
    private const int Settled = 1, NoParent = -1;

    private readonly int _agents = instance.Agents;
    private readonly Objective _objective = instance.Objective;
    private readonly List<Node> _nodes = [];
    private readonly Dictionary<int[], long> _costs = new(new PositionsComparer());
    private readonly int[] _nextState = new int[2 * instance.Agents], _nextRemaining = new int[instance.Agents];
    private readonly JointMove[][] _moves = MoveBuffers(instance);
    private Node _current;
    private int _currentIndex;
    private long _calls;

    // From then on the open list may lack states, and bounds nothing.
    private bool _hasGivenUp;

    public readonly int AgentsPerExpansion => _agents;

    /// <summary>Whether the positions are few enough to list, or the agents few enough for the bound to guide.</summary>
    public static bool Suits(Instance instance)
    {
        double positions = 1;
        for (int agent = 0; agent < instance.Agents; agent++) positions *= instance.Graph.Count - agent;
        return positions <= MostPositions || (instance.CountsMoves && instance.Agents <= MostAgentsForDistances);
    }

    /// <summary>Proves the incumbent optimal, or finds the plan that is, as far as time and memory allow.</summary>
    public void Run()
    {
        int[] start = [.. instance.Starts, .. new int[_agents]];
        _costs[start] = 0;
        _nodes.Add(new(start, [.. instance.Distances.Select(table => table.FromStart)], 0, NoParent));
        if (new JointAStar().Search(ref this, _agents, root: 0, instance.ShortestPathBound) is { } last) OfferPlanTo(last);
        if (!_hasGivenUp) incumbent.RaiseBound(incumbent.Cost);
    }

    public readonly bool ShouldStop(long bound)
    {
        if (_hasGivenUp || bound >= incumbent.Cost) return true;
        incumbent.RaiseBound(bound);
        return false;
    }

    public int Load(int node, Span<int> from, Span<int> to)
    {
        _currentIndex = node;
        _current = _nodes[node];
        _current.State.AsSpan(0, _agents).CopyTo(from);
        return 0;
    }

    public readonly bool IsGoal() => !_current.Remaining.AsSpan().ContainsAnyExcept(0);

    public readonly bool TryExpand(ReadOnlySpan<int> from, long bound, out long cost)
    {
        cost = _current.Cost + (_objective == Objective.Makespan ? 1 : 0);
        return _current.Cost == _costs[_current.State];
    }

    public ReadOnlySpan<JointMove> Moves(int agent, int from, long cost)
    {
        _calls++;
        if (_calls % CallsPerClockCheck == 0) _hasGivenUp |= _costs.Count > MostStates || incumbent.ShouldStopAt(untilTimeUsed);
        if (_hasGivenUp) return [];
        var moves = _moves[agent];
        int count = 0;
        int tally = _current.State[_agents + agent];
        bool isTimed = _objective == Objective.TotalTime;
        if (isTimed && from == instance.Goals[agent]) moves[count++] = new(from, cost, Settled);
        if (isTimed && tally == Settled) return moves.AsSpan(0, count);
        moves[count++] = new(from, isTimed ? cost + 1 : cost, tally);
        var (costAfter, tallyAfter) = _objective switch
        {
            Objective.MaxDistance => (Math.Max(cost, tally + 1), tally + 1),
            Objective.Makespan => (cost, tally),
            _ => (cost + 1, tally),
        };
        foreach (int to in instance.Graph.Exits(from)) moves[count++] = new(to, costAfter, tallyAfter);
        return moves.AsSpan(0, count);
    }

    public readonly bool TryTake(int agent, JointMove move)
    {
        _nextState[agent] = move.To;
        _nextState[_agents + agent] = move.Tally;
        _nextRemaining[agent] = instance.Distances[agent].At(move.To, _current.Remaining[agent]);
        return _nextRemaining[agent] < incumbent.Cost;
    }

    public readonly bool TryStore(ReadOnlySpan<int> from, ReadOnlySpan<int> to, long cost, out int node, out SortKey rank)
    {
        bool isTallied = _objective == Objective.MaxDistance;
        long ahead = 0, remaining = 0;
        for (int agent = 0; agent < _agents; agent++)
        {
            remaining += _nextRemaining[agent];
            ahead = instance.Combine(ahead, _nextRemaining[agent] + (isTallied ? _nextState[_agents + agent] : 0));
        }
        long bound = isTallied ? ahead : cost + ahead;
        node = _nodes.Count;
        rank = new(bound, tieBreak: (uint)remaining);
        if (bound >= incumbent.Cost || (_costs.TryGetValue(_nextState, out long known) && known <= cost)) return false;
        int[] state = [.. _nextState];
        _costs[state] = cost;
        _nodes.Add(new(state, [.. _nextRemaining], (int)cost, _currentIndex));
        return true;
    }

    private static JointMove[][] MoveBuffers(Instance instance)
    {
        // An agent may also wait, or settle.
        int most = 2 + Enumerable.Range(0, instance.Graph.Count).Max(vertex => instance.Graph.Exits(vertex).Length);
        return Array.ConvertAll(instance.Starts, _ => new JointMove[most]);
    }

    private readonly void OfferPlanTo(int last)
    {
        var steps = new Stack<int[]>();
        for (int node = last; node != NoParent; node = _nodes[node].Parent) steps.Push(_nodes[node].State);
        int[][] plan = instance.PathsOf([.. steps]);
        incumbent.Offer(plan, instance.CostOf(plan));
    }

    private readonly record struct Node(int[] State, int[] Remaining, int Cost, int Parent);
}
