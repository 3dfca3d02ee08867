namespace Aisleway.Pathfinding.Exact;

/// <summary>Of an agent's cheapest paths under its constraints, finds the one that collides least with the others.</summary>
internal sealed class MddPathSearch(Instance instance, MddCache mdds)
{
    private const int NoWay = int.MaxValue / 2;

    private readonly (int Stamp, int Count, int From)[] _visits = new (int, int, int)[instance.Graph.Count];
    private int[] _collisions = [], _cameFrom = [];
    private int _stamp;

    /// <summary>The path, if one costs from <paramref name="least"/> to <paramref name="most"/>. Records that cost.</summary>
    public int[]? Find(AgentConstraints constraints, int least, long most, int[]?[] plan)
    {
        foreach (var rule in constraints.All)
        {
            if (rule.Kind == ConstraintKind.FinishBy) least = Math.Max(least, rule.Time + 1);
            if (rule.Kind == ConstraintKind.FinishAfter) most = Math.Min(most, rule.Time);
        }
        for (int cost = least; cost <= most; cost++)
        {
            if (mdds.Of(constraints, cost) is not { } mdd || LeastColliding(mdd, constraints.Agent, plan) is not { } path) continue;
            constraints.Cost = cost;
            return path;
        }
        return null;
    }

    private int[]? LeastColliding(Mdd mdd, int agent, int[]?[] plan)
    {
        int[] vertices = mdd.Vertices;
        if (_collisions.Length < vertices.Length)
        {
            _collisions = new int[2 * vertices.Length];
            _cameFrom = new int[2 * vertices.Length];
        }
        _collisions.AsSpan(0, vertices.Length).Fill(NoWay);
        _collisions[0] = 0;
        for (int time = 1; time <= mdd.LastLevel; time++)
        {
            MarkOthers(agent, plan, time);
            var (first, count) = mdd.Level(time - 1);
            for (int node = first; node < first + count; node++)
            {
                // The path ends with a move, or its cost would be less.
                if (time == mdd.LastLevel && vertices[node] == vertices[^1]) continue;
                var here = _visits[vertices[node]];
                foreach (int next in mdd.Successors(node))
                {
                    var there = _visits[vertices[next]];
                    bool swaps = here.Stamp == _stamp && here.From == vertices[next] && vertices[next] != vertices[node];
                    int collisions = _collisions[node] + (there.Stamp == _stamp ? there.Count : 0) + (swaps ? 1 : 0);
                    if (collisions >= _collisions[next]) continue;
                    _collisions[next] = collisions;
                    _cameFrom[next] = node;
                }
            }
        }
        if (_collisions[vertices.Length - 1] == NoWay) return null;
        var path = new int[mdd.LastLevel + 1];
        int onPath = vertices.Length - 1;
        for (int time = mdd.LastLevel; time >= 0; time--)
        {
            path[time] = vertices[onPath];
            onPath = _cameFrom[onPath];
        }
        return path;
    }

    private void MarkOthers(int agent, int[]?[] plan, int time)
    {
        _stamp++;
        for (int other = 0; other < plan.Length; other++)
        {
            if (other == agent || plan[other] is not { } path) continue;
            ref var visit = ref _visits[path[Math.Min(time, path.Length - 1)]];
            visit = (_stamp, visit.Stamp == _stamp ? visit.Count + 1 : 1, path[Math.Min(time - 1, path.Length - 1)]);
        }
    }
}
