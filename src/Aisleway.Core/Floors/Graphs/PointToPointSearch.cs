namespace Aisleway.Floors.Graphs;

/// <summary>The fewest steps between two vertices, by A*. It keeps no table, so it suits short trips.</summary>
internal sealed class PointToPointSearch(Roadmap roadmap)
{
    // A step adds 0, 1 or 2 to a route's estimated length, so a short ring of stacks makes the whole priority queue.
    private const int Ring = 4;

    private readonly Stack<int>[] _open = [new(), new(), new(), new()];
    private readonly int[] _lastSearchOf = new int[roadmap.Count];
    private int _search;

    /// <summary>The distance, or <see cref="Graph.Unreachable"/> if it is above <paramref name="limit"/>.</summary>
    public int Distance(int from, int to, int limit = Graph.Unreachable - 1)
    {
        _search++;
        foreach (var stack in _open) stack.Clear();
        int length = roadmap.Manhattan(from, to);
        OpenAt(length).Push(from);
        for (; length <= limit && OpenAt(length).Count + OpenAt(length + 1).Count > 0; length++)
            if (ReachesWithin(length, to)) return length;
        return Graph.Unreachable;
    }

    private bool ReachesWithin(int length, int goal)
    {
        var open = OpenAt(length);
        var target = roadmap.SpotOf(goal);
        while (open.TryPop(out int vertex))
        {
            if (vertex == goal) return true;
            if (_lastSearchOf[vertex] == _search) continue;
            _lastSearchOf[vertex] = _search;
            int driven = length - roadmap.SpotOf(vertex).ManhattanTo(target);
            foreach (int next in roadmap.Graph.Exits(vertex))
                if (_lastSearchOf[next] != _search) OpenAt(driven + 1 + roadmap.SpotOf(next).ManhattanTo(target)).Push(next);
        }
        return false;
    }

    private Stack<int> OpenAt(int length) => _open[length & (Ring - 1)];
}
