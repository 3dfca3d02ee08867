namespace Aisleway.Pathfinding.Exact;

/// <summary>
/// Splits a collision that two agents could avoid, but only by a way that neither takes: say, because a third stands there.
/// Banning one vertex would only move the collision next door. This bans a set of nodes for each agent, such that any two ways to
/// the two sets collide: they are mutex (Zhang et al., 2020). On a grid the sets are the barriers of a rectangle conflict.
/// </summary>
internal sealed class MutexBarriers(MddCache mdds, int vertexCount)
{
    // Pairs of nodes on one level, and mutexes on all levels. Stopping early only makes the sets smaller.
    private const int MostPairs = 1 << 18, MostWork = 200_000;
    private const int None = -1;

    // Nodes are numbered from 0 on each level. For each pair, the pairs of moves into it that are ruled out.
    private readonly List<(int First, int Second)> _mutexes = [], _reached = [];
    private readonly int[] _secondOn = [.. Enumerable.Repeat(None, vertexCount)];
    private int[] _ruledOut = [];
    private bool[] _isMutex = [];
    private int _width;

    /// <summary>A constraint for each agent that its path breaks, of which every plan keeps one; null if none is found.</summary>
    public Constraint[]? Split(AgentConstraints first, AgentConstraints second, int[][] plan)
    {
        Mdd one = mdds.Of(first, first.Cost)!, other = mdds.Of(second, second.Cost)!;
        Constraint[]? best = null;
        double bestShare = 0;
        int work = MostWork;
        // Past its last level an MDD does not hold every way to its goal.
        for (int time = 1; time <= Math.Min(one.LastLevel, other.LastLevel) && work > 0 && TryAdvance(one, other, time); time++)
        {
            work -= _mutexes.Count;
            ReadOnlySpan<int> ones = one.VerticesAt(time), others = other.VerticesAt(time);
            int own = ones.IndexOf(plan[first.Agent][time]), theirs = others.IndexOf(plan[second.Agent][time]);
            if (!IsMutex(own, theirs)) continue;
            var (firsts, seconds) = SetsRound(own, theirs, ones.Length);
            double share = (double)firsts.Count * seconds.Count / (ones.Length * others.Length);
            if (share < bestShare) continue;
            bestShare = share;
            best = [Ban(first.Agent, one, time, firsts), Ban(second.Agent, other, time, seconds)];
        }
        ClearMutexes();
        return best;
    }

    private static Constraint Ban(int agent, Mdd mdd, int time, List<int> nodes) =>
        new(agent, ConstraintKind.Vertices, time, [.. nodes.Select(node => mdd.VerticesAt(time)[node])]);

    private bool IsMutex(int first, int second) => _isMutex[first * _width + second];

    /// <summary>Grows two sets from a mutex pair, a node for each in turn, so that neither crowds the other out.</summary>
    private (List<int> Firsts, List<int> Seconds) SetsRound(int own, int theirs, int height)
    {
        List<int> firsts = [own], seconds = [theirs];
        var moreFirsts = _mutexes.Where(pair => pair.Second == theirs && pair.First != own).Select(pair => pair.First)
            .OrderByDescending(first => Enumerable.Range(0, _width).Count(second => IsMutex(first, second))).ToList();
        var moreSeconds = _mutexes.Where(pair => pair.First == own && pair.Second != theirs).Select(pair => pair.Second)
            .OrderByDescending(second => Enumerable.Range(0, height).Count(first => IsMutex(first, second))).ToList();
        for (int index = 0; index < Math.Max(moreFirsts.Count, moreSeconds.Count); index++)
        {
            if (index < moreFirsts.Count && seconds.TrueForAll(second => IsMutex(moreFirsts[index], second)))
                firsts.Add(moreFirsts[index]);
            if (index < moreSeconds.Count && firsts.TrueForAll(first => IsMutex(first, moreSeconds[index])))
                seconds.Add(moreSeconds[index]);
        }
        return (firsts, seconds);
    }

    /// <summary>Works out a level's mutexes from those of the one before; false if the level is too wide.</summary>
    private bool TryAdvance(Mdd one, Mdd other, int time)
    {
        int height = one.Level(time).Count, width = other.Level(time).Count;
        if ((long)height * width > MostPairs) return false;
        if (_ruledOut.Length < height * width)
        {
            Array.Resize(ref _ruledOut, 2 * height * width);
            Array.Resize(ref _isMutex, 2 * height * width);
        }
        _reached.Clear();
        RuleOutMovesFromMutexes(one, other, time);
        RuleOutSwaps(one, other, time);
        ClearMutexes();
        _width = width;
        if (_reached.Count > 0) MarkPairsWithNoWayIn(one.WaysInto(time), other.WaysInto(time));
        foreach (var (first, second) in OnOneVertex(one.VerticesAt(time), other.VerticesAt(time))) Mark(first, second);
        return true;
    }

    private void RuleOutMovesFromMutexes(Mdd one, Mdd other, int time)
    {
        int oneStart = one.Level(time - 1).First, otherStart = other.Level(time - 1).First;
        foreach (var (first, second) in _mutexes)
        {
            foreach (int nextFirst in one.Successors(oneStart + first))
                foreach (int nextSecond in other.Successors(otherStart + second)) RuleOut(one, other, time, nextFirst, nextSecond);
        }
    }

    private void RuleOutSwaps(Mdd one, Mdd other, int time)
    {
        var (oneStart, height) = one.Level(time - 1);
        var pushes = OnOneVertex(one.VerticesAt(time), other.VerticesAt(time - 1));
        foreach (var (pusher, second) in pushes)
        {
            int nextFirst = one.Level(time).First + pusher;
            foreach (int nextSecond in other.Successors(other.Level(time - 1).First + second))
            {
                int first = one.Vertices.AsSpan(oneStart, height).IndexOf(other.Vertices[nextSecond]);
                if (first != None && !IsMutex(first, second) && one.Successors(oneStart + first).Contains(nextFirst))
                    RuleOut(one, other, time, nextFirst, nextSecond);
            }
        }
    }

    private void RuleOut(Mdd one, Mdd other, int time, int nextFirst, int nextSecond)
    {
        var (otherStart, width) = other.Level(time);
        int first = nextFirst - one.Level(time).First, second = nextSecond - otherStart;
        if (_ruledOut[first * width + second] == 0) _reached.Add((first, second));
        _ruledOut[first * width + second]++;
    }

    private void MarkPairsWithNoWayIn(int[] oneWaysIn, int[] otherWaysIn)
    {
        foreach (var (first, second) in _reached)
        {
            ref int ruledOut = ref _ruledOut[first * _width + second];
            if (ruledOut == oneWaysIn[first] * otherWaysIn[second]) Mark(first, second);
            ruledOut = 0;
        }
    }

    private List<(int First, int Second)> OnOneVertex(ReadOnlySpan<int> ones, ReadOnlySpan<int> others)
    {
        List<(int, int)> pairs = [];
        for (int second = 0; second < others.Length; second++) _secondOn[others[second]] = second;
        for (int first = 0; first < ones.Length; first++)
            if (_secondOn[ones[first]] != None) pairs.Add((first, _secondOn[ones[first]]));
        foreach (int vertex in others) _secondOn[vertex] = None;
        return pairs;
    }

    private void Mark(int first, int second)
    {
        if (!IsMutex(first, second)) _mutexes.Add((first, second));
        _isMutex[first * _width + second] = true;
    }

    private void ClearMutexes()
    {
        foreach (var (first, second) in _mutexes) _isMutex[first * _width + second] = false;
        _mutexes.Clear();
    }
}
