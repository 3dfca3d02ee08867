using Aisleway.Pathfinding.Anytime;

namespace Aisleway.Pathfinding.Exact;

/// <summary>
/// A* over the joint positions of a few agents, for any objective. It proves tight puzzles, on which conflict-based search
/// is slowest. A state holds each agent's vertex and then a tally for each: 1 once it has settled, for total time, or its
/// moves so far, for the greatest distance.
/// </summary>
internal sealed class JointSearch(Instance instance, Incumbent incumbent, double untilTimeUsed)
{
    private const int MostStates = 1_500_000;

    private readonly int _agents = instance.Agents;
    private readonly Dictionary<int[], long> _costs = new(new SamePositions());
    private readonly PriorityQueue<Node, (long Bound, long Remaining)> _open = new();
    private readonly int[] _next = new int[2 * instance.Agents], _remaining = new int[instance.Agents];
    private long _calls;

    // From then on the open list may lack states, and bounds nothing.
    private bool _hasGivenUp;

    /// <summary>Whether the positions are few enough to list, or the agents few enough for the bound to guide.</summary>
    public static bool Suits(Instance instance) =>
        (instance.CountsMoves && instance.Agents <= 6)
        || Enumerable.Range(0, instance.Agents)
            .Aggregate(1.0, (ways, agent) => ways * (instance.Graph.Count - agent)) <= 4 * MostStates;

    public void Run()
    {
        int[] start = [.. instance.Starts, .. new int[_agents]];
        _costs[start] = 0;
        _open.Enqueue(
            new(start, [.. instance.Distances.Select(table => table.FromStart)], 0, null), (instance.ShortestPathBound, 0));
        while (_open.TryDequeue(out var node, out var rank) && rank.Bound < incumbent.Cost)
        {
            if (_hasGivenUp) return;
            incumbent.RaiseBound(rank.Bound);
            if (node.Remaining.Sum() == 0) Finish(node);
            else if (node.Cost == _costs[node.State])
                MoveAgents(node, 0, node.Cost + (instance.Objective == Objective.Makespan ? 1 : 0));
        }
        if (!_hasGivenUp) incumbent.RaiseBound(incumbent.Cost);
    }

    /// <summary>Tries every move of each agent from this one on.</summary>
    private void MoveAgents(Node node, int agent, long cost)
    {
        if (++_calls % 1024 == 0) _hasGivenUp |= _costs.Count > MostStates || incumbent.ShouldStopAt(untilTimeUsed);
        if (_hasGivenUp) return;
        if (agent == _agents)
        {
            Reach(node, cost);
            return;
        }
        int from = node.State[agent], tally = node.State[_agents + agent];
        bool isTimed = instance.Objective == Objective.TotalTime;
        if (isTimed && from == instance.Goals[agent]) Try(node, agent, from, 1, cost);
        if (isTimed && tally == 1) return;
        Try(node, agent, from, tally, cost + (isTimed ? 1 : 0));
        foreach (int to in instance.Graph.Exits(from))
        {
            if (instance.Objective == Objective.MaxDistance) Try(node, agent, to, tally + 1, Math.Max(cost, tally + 1));
            else Try(node, agent, to, tally, cost + (instance.TakesMaximum ? 0 : 1));
        }
    }

    private void Try(Node node, int agent, int to, int tally, long cost)
    {
        for (int other = 0; other < agent; other++)
            if (_next[other] == to || (_next[other] == node.State[agent] && node.State[other] == to)) return;
        (_next[agent], _next[_agents + agent], _remaining[agent]) =
            (to, tally, instance.Distances[agent].At(to, node.Remaining[agent]));
        if (_remaining[agent] < incumbent.Cost) MoveAgents(node, agent + 1, cost);
    }

    private void Reach(Node parent, long cost)
    {
        long ahead = 0, remaining = 0;
        for (int agent = 0; agent < _agents; agent++)
        {
            remaining += _remaining[agent];
            ahead = instance.Combine(
                ahead, _remaining[agent] + (instance.Objective == Objective.MaxDistance ? _next[_agents + agent] : 0));
        }
        long bound = instance.Objective == Objective.MaxDistance ? ahead : cost + ahead;
        if (bound >= incumbent.Cost || cost >= _costs.GetValueOrDefault(_next, long.MaxValue)) return;
        var node = new Node([.. _next], [.. _remaining], cost, parent);
        _costs[node.State] = cost;
        _open.Enqueue(node, (bound, remaining));
    }

    private void Finish(Node last)
    {
        var steps = new List<int[]>();
        for (var node = last; node is not null; node = node.Parent) steps.Add(node.State);
        steps.Reverse();
        int[][] plan = instance.PathsOf(steps);
        incumbent.Offer(plan, instance.CostOf(plan));
    }

    private sealed record Node(int[] State, int[] Remaining, long Cost, Node? Parent);
}
