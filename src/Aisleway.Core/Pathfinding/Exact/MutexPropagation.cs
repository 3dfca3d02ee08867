namespace Aisleway.Pathfinding.Exact;

/// <summary>What two agents force on each other.</summary>
/// <param name="Delay">One of the two must cost at least this much more.</param>
/// <param name="Split">A constraint for each, of which every plan keeps at least one; null if none was found.</param>
internal sealed record PairDelay(int Delay, Constraint[]? Split);

/// <summary>
/// Finds pairs of agents that cannot both keep their costs, by walking their MDDs in step, after mutex propagation
/// (Zhang et al., 2020). If no two paths get past some level, one of the agents must be outside its MDD there. That one
/// split does the work of the special constraints for rectangles and corridors, and holds on any graph.
/// </summary>
internal sealed class MutexPropagation(MddCache mdds, int vertexCount)
{
    // These bound the time spent on one pair, and the pairs remembered. Stopping early only weakens the delay found.
    private const int MostSlack = 16, MostWork = 100_000, CacheCap = 300_000;

    // Packs two nodes in one word. The first is spread over both halves, which the hash folds together.
    private const long Spread = 0x1_0001_0001;

    private readonly Dictionary<(AgentConstraints, AgentConstraints), PairDelay> _cache = [];
    private readonly Stack<(int Time, int First, int Second)> _pending = new();
    private readonly HashSet<long> _seen = [];
    private readonly int[] _marks = new int[vertexCount];
    private int _mark;

    public PairDelay Of(AgentConstraints first, AgentConstraints second)
    {
        if (_cache.TryGetValue((first, second), out var delay)) return delay;
        if (_cache.Count > CacheCap) _cache.Clear();
        delay = new(0, null);
        int work = MostWork;
        for (int slack = 0; slack <= MostSlack; slack++)
        {
            var one = mdds.Of(first, first.Cost + slack)!;
            var other = mdds.Of(second, second.Cost + slack)!;
            if (FirstImpassableLevel(one, other, ref work) is not { } level) break;
            // Past its last level an MDD does not hold every way to its goal, so a split there would lose plans.
            Constraint[]? split = level > Math.Min(one.LastLevel, other.LastLevel)
                ? delay.Split
                : [Outside(one, first.Agent, level), Outside(other, second.Agent, level)];
            delay = new(slack + 1, split);
        }
        _cache[(first, second)] = delay;
        return delay;
    }

    private static Constraint Outside(Mdd mdd, int agent, int level) =>
        new(agent, ConstraintKind.Vertices, level, [.. mdd.VerticesAt(level)]);

    /// <summary>Null if two paths get through, or if finding out is too much work.</summary>
    private int? FirstImpassableLevel(Mdd one, Mdd other, ref int work)
    {
        int end = Math.Max(one.LastLevel, other.LastLevel);
        int first = 1;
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
                if (at.Time == end || work == 0) return null;
                work--;
                deepest = Math.Max(deepest, at.Time);
                PushSuccessors(one, other, at.Time + 1, at.First, at.Second);
            }
        }
        return deepest + 1;
    }

    private void PushSuccessors(Mdd one, Mdd other, int time, int first, int second)
    {
        foreach (int nextFirst in one.Successors(first))
        {
            foreach (int nextSecond in other.Successors(second))
            {
                bool collides = one.Vertices[nextFirst] == other.Vertices[nextSecond]
                    || (one.Vertices[nextFirst] == other.Vertices[second] && other.Vertices[nextSecond] == one.Vertices[first]);
                if (!collides && _seen.Add(nextFirst * Spread + nextSecond)) _pending.Push((time, nextFirst, nextSecond));
            }
        }
    }

    private bool MayMeet(Mdd one, Mdd other, int time)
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
