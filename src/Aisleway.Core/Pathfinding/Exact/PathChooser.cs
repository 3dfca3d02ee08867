namespace Aisleway.Pathfinding.Exact;

/// <summary>Finds an agent's cheapest path under its rules and, of those, the one that collides least with the others.</summary>
internal sealed class PathChooser(Instance instance, Diagrams diagrams)
{
    private const int NoWay = int.MaxValue / 2;

    private readonly (int Stamp, int Count, int From)[] _visits = new (int, int, int)[instance.Graph.Count];
    private int[] _collisions = [], _cameFrom = [];
    private int _stamp;

    /// <summary>The path, if one costs from <paramref name="least"/> to <paramref name="most"/>. Sets the rules' cost.</summary>
    public int[]? Find(AgentRules rules, int least, long most, int[]?[] plan)
    {
        foreach (var rule in rules.Constraints())
        {
            if (rule.Ban == Ban.FinishBy) least = Math.Max(least, rule.Time + 1);
            if (rule.Ban == Ban.FinishAfter) most = Math.Min(most, rule.Time);
        }
        for (rules.Cost = least; rules.Cost <= most; rules.Cost++)
            if (diagrams.Of(rules, rules.Cost) is { } diagram && LeastColliding(diagram, rules.Agent, plan) is { } path)
                return path;
        return null;
    }

    private int[]? LeastColliding(Diagram diagram, int agent, int[]?[] plan)
    {
        int[] vertices = diagram.Vertices;
        if (_collisions.Length < vertices.Length)
            (_collisions, _cameFrom) = (new int[2 * vertices.Length], new int[2 * vertices.Length]);
        _collisions.AsSpan(0, vertices.Length).Fill(NoWay);
        _collisions[0] = 0;
        for (int time = 1; time <= diagram.LastLevel; time++)
        {
            MarkOthers(agent, plan, time);
            var (first, count) = diagram.Level(time - 1);
            for (int node = first; node < first + count; node++)
            {
                // The path ends with a move, or its cost would be less.
                if (time == diagram.LastLevel && vertices[node] == vertices[^1]) continue;
                var here = _visits[vertices[node]];
                foreach (int next in diagram.Successors(node))
                {
                    var there = _visits[vertices[next]];
                    bool swaps = here.Stamp == _stamp && here.From == vertices[next] && vertices[next] != vertices[node];
                    int collisions = _collisions[node] + (there.Stamp == _stamp ? there.Count : 0) + (swaps ? 1 : 0);
                    if (collisions < _collisions[next]) (_collisions[next], _cameFrom[next]) = (collisions, node);
                }
            }
        }
        if (_collisions[vertices.Length - 1] == NoWay) return null;
        var path = new int[diagram.LastLevel + 1];
        for (int time = diagram.LastLevel, node = vertices.Length - 1; time >= 0; time--, node = _cameFrom[node])
            path[time] = vertices[node];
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
