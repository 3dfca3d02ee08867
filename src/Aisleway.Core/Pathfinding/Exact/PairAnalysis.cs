namespace Aisleway.Pathfinding.Exact;

/// <summary>What two agents force on each other.</summary>
/// <param name="Delay">One of the two must cost at least this much more.</param>
/// <param name="Split">A constraint for each, of which every plan keeps at least one; null if none was found.</param>
internal sealed record Clash(int Delay, Constraint[]? Split);

/// <summary>
/// Finds pairs of agents that cannot both keep their costs, by walking their diagrams in step, after mutex propagation
/// (Zhang et al., 2020). If no two paths get past some level, one of the agents must be outside its diagram there. That one
/// split does the work of the special rules for rectangles and corridors, and holds on any graph.
/// </summary>
internal sealed class PairAnalysis(Diagrams diagrams, int vertexCount)
{
    private const int MostSlack = 16, MostWork = 100_000, CacheCap = 300_000;

    private readonly Dictionary<(AgentRules, AgentRules), Clash> _cache = [];
    private readonly Stack<(int Time, int First, int Second)> _pending = new();
    private readonly HashSet<long> _seen = [];
    private readonly int[] _marks = new int[vertexCount];
    private int _mark;

    public Clash Of(AgentRules first, AgentRules second)
    {
        if (_cache.TryGetValue((first, second), out var clash)) return clash;
        if (_cache.Count > CacheCap) _cache.Clear();
        clash = new(0, null);
        int work = MostWork;
        for (int slack = 0; slack <= MostSlack; slack++)
        {
            Diagram one = diagrams.Of(first, first.Cost + slack)!, other = diagrams.Of(second, second.Cost + slack)!;
            if (FirstImpassableLevel(one, other, ref work) is not { } level) break;
            // Past its last level a diagram does not hold every way to its goal, so a split there would lose plans.
            clash = new(slack + 1, level > Math.Min(one.LastLevel, other.LastLevel) ? clash.Split :
            [
                new(first.Agent, Ban.Vertices, level, [.. one.VerticesAt(level)]),
                new(second.Agent, Ban.Vertices, level, [.. other.VerticesAt(level)]),
            ]);
        }
        return _cache[(first, second)] = clash;
    }

    /// <summary>Null if two paths get through, or if finding out is too much work.</summary>
    private int? FirstImpassableLevel(Diagram one, Diagram other, ref int work)
    {
        int end = Math.Max(one.LastLevel, other.LastLevel), first = 1;
        while (first <= end && !MayMeet(one, other, first)) first++;
        while (end >= first && !MayMeet(one, other, end)) end--;
        if (first > end) return null;
        _seen.Clear();
        _pending.Clear();
        // Up to here the agents are apart, so any node of one can go with any of the other.
        int deepest = first - 1;
        var (ones, others) = (one.Level(deepest), other.Level(deepest));
        for (int pair = 0; pair < ones.Count * others.Count; pair++)
        {
            _pending.Push((first - 1, ones.First + pair / others.Count, others.First + pair % others.Count));
            while (_pending.TryPop(out var at))
            {
                if (at.Time == end || --work < 0) return null;
                deepest = Math.Max(deepest, at.Time);
                PushSuccessors(one, other, at.Time + 1, at.First, at.Second);
            }
        }
        return deepest + 1;
    }

    private void PushSuccessors(Diagram one, Diagram other, int time, int first, int second)
    {
        foreach (int nextFirst in one.Successors(first))
        {
            foreach (int nextSecond in other.Successors(second))
            {
                bool collides = one.Vertices[nextFirst] == other.Vertices[nextSecond]
                    || (one.Vertices[nextFirst] == other.Vertices[second] && other.Vertices[nextSecond] == one.Vertices[first]);
                if (!collides && _seen.Add((long)nextFirst * 0x1_0001_0001 + nextSecond))
                    _pending.Push((time, nextFirst, nextSecond));
            }
        }
    }

    private bool MayMeet(Diagram one, Diagram other, int time)
    {
        _mark++;
        foreach (int vertex in one.VerticesAt(time)) _marks[vertex] = _mark;
        foreach (int vertex in other.VerticesAt(time))
            if (_marks[vertex] == _mark) return true;
        foreach (int vertex in other.VerticesAt(time - 1))
            if (_marks[vertex] == _mark) return true;
        return false;
    }
}
