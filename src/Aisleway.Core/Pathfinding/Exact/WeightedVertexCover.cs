namespace Aisleway.Pathfinding.Exact;

/// <summary>
/// A lower bound on the agents' delays together, given pairs of which one agent must take a certain delay: a weighted
/// vertex cover, as in the dependency-graph heuristics of Li et al. (2019).
/// </summary>
internal sealed class WeightedVertexCover(int agents)
{
    // Beyond this a matching gives a weaker bound at once.
    private const int MostBranches = 2000;

    private readonly int[] _delays = new int[agents], _groups = new int[agents];
    private List<(int First, int Second, int Delay)> _pairs = [];
    private int _branches;

    public int LeastTotal(List<(int First, int Second, int Delay)> pairs)
    {
        foreach (var (first, second, _) in pairs) (_groups[first], _groups[second]) = (first, second);
        foreach (var (first, second, _) in pairs) _groups[Group(first)] = Group(second);
        int total = 0;
        foreach (var group in pairs.OrderByDescending(pair => pair.Delay).GroupBy(pair => Group(pair.First)))
        {
            _pairs = [.. group];
            _branches = MostBranches;
            int least = Cover(0, int.MaxValue);
            total += _branches > 0 ? least : MatchingBound();
        }
        return total;
    }

    private int Group(int agent)
    {
        if (_groups[agent] != agent) _groups[agent] = Group(_groups[agent]);
        return _groups[agent];
    }

    private bool IsCovered((int First, int Second, int Delay) pair) =>
        Math.Max(_delays[pair.First], _delays[pair.Second]) >= pair.Delay;

    /// <summary>The least further delay that covers the pairs from an index on, or the limit if that is no more.</summary>
    private int Cover(int index, int limit)
    {
        while (index < _pairs.Count && IsCovered(_pairs[index])) index++;
        if (index == _pairs.Count) return 0;
        var (first, second, delay) = _pairs[index];
        foreach (int agent in (ReadOnlySpan<int>)[first, second])
        {
            int before = _delays[agent];
            int added = delay - before;
            if (added >= limit) continue;
            _branches--;
            if (_branches <= 0) continue;
            _delays[agent] = delay;
            limit = added + Cover(index + 1, limit - added);
            _delays[agent] = before;
        }
        return limit;
    }

    private int MatchingBound()
    {
        int total = 0;
        HashSet<int> matched = [];
        foreach (var (first, second, delay) in _pairs)
        {
            if (matched.Overlaps([first, second])) continue;
            matched.UnionWith([first, second]);
            total += delay;
        }
        return total;
    }
}
