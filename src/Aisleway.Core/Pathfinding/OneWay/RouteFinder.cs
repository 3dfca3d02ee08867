using Aisleway.Floors.Graphs;

namespace Aisleway.Pathfinding.OneWay;

/// <summary>Breadth-first searches that cost only as much as they visit.</summary>
/// <remarks>They take only the edges for which <c>mayDrive</c>(from, to) holds, if that is given.</remarks>
internal sealed class RouteFinder(Graph graph, Func<int, int, bool>? mayDrive = null)
{
    private readonly int[] _seenIn = new int[graph.Count], _cameFrom = new int[graph.Count], _queue = new int[graph.Count];
    private int _search;

    /// <summary>A shortest route from the origin to a vertex that is wanted, through open ones; null if there is none.</summary>
    public int[]? Find(int origin, Predicate<int> isOpen, Predicate<int> isWanted)
    {
        _search++;
        _seenIn[origin] = _search;
        _queue[0] = origin;
        for (int head = 0, tail = 1; head < tail; head++)
        {
            int vertex = _queue[head];
            if (isWanted(vertex)) return RouteTo(vertex, origin);
            foreach (int next in graph.Exits(vertex))
            {
                if (_seenIn[next] == _search || !isOpen(next) || mayDrive?.Invoke(vertex, next) == false) continue;
                _seenIn[next] = _search;
                _cameFrom[next] = vertex;
                _queue[tail++] = next;
            }
        }
        return null;
    }

    /// <summary>A shortest cycle that begins with an edge. There and back is none, as two agents cannot turn on it.</summary>
    public int[]? CycleAlong(int from, int to, Predicate<int> isOpen) =>
        Find(to, vertex => vertex != from && isOpen(vertex), vertex => vertex != to && graph.HasEdge(vertex, from)) is { } back
            ? [from, .. back]
            : null;

    private int[] RouteTo(int last, int origin)
    {
        Stack<int> route = new([last]);
        while (route.Peek() != origin) route.Push(_cameFrom[route.Peek()]);
        return [.. route];
    }
}
