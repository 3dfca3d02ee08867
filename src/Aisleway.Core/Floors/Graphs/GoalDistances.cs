using System.Runtime.CompilerServices;

namespace Aisleway.Floors.Graphs;

/// <summary>
/// The steps from every vertex to one goal. On a two-way graph neighbours differ by at most one, so the low byte of each
/// distance is enough for a search that walks there from a known one. That quarters the memory and the cache misses.
/// </summary>
internal readonly struct GoalDistances
{
    private const int MostVerticesOnStack = 1 << 17;

    private readonly byte[]? _lowBytes;
    private readonly int[]? _whole;

    /// <summary>Searches breadth first from the goal. A plain queue beats bit-parallel search here (docs/benchmarks.md).</summary>
    /// <param name="graph">The graph.</param>
    /// <param name="start">The vertex whose distance becomes <see cref="FromStart"/>.</param>
    /// <param name="goal">The goal.</param>
    /// <param name="queue">Scratch, with room for every vertex.</param>
    public GoalDistances(Graph graph, int start, int goal, int[] queue)
    {
        if (graph.IsTwoWay)
        {
            _lowBytes = new byte[graph.Count];
            FromStart = Search(graph, start, goal, queue, _lowBytes);
            return;
        }
        _whole = graph.StepsTo([goal]);
        FromStart = _whole[start];
    }

    public int FromStart { get; }

    public static long Bytes(Graph graph) => (graph.IsTwoWay ? 1L : sizeof(int)) * graph.Count;

    /// <summary>The distance from a vertex, given the distance from it or from one of its neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int At(int vertex, int nearby) => _whole is null ? nearby + (sbyte)(_lowBytes![vertex] - nearby) : _whole[vertex];

    /// <summary>How the distance changes over an edge; enormous if the goal cannot be reached from its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Change(int from, int to) => _whole is null ? (sbyte)(_lowBytes![to] - _lowBytes[from]) : _whole[to] - _whole[from];

    /// <summary>Fills the table, and returns the start's distance in full.</summary>
    private static int Search(Graph graph, int start, int goal, int[] queue, byte[] table)
    {
        Span<bool> isSeen = graph.Count <= MostVerticesOnStack ? stackalloc bool[graph.Count] : new bool[graph.Count];
        queue[0] = goal;
        isSeen[goal] = true;
        int fromStart = Graph.Unreachable;
        for (int head = 0, tail = 1, distance = 0; head < tail; distance++)
        {
            if (fromStart == Graph.Unreachable && isSeen[start]) fromStart = distance;
            for (int levelEnd = tail; head < levelEnd; head++)
            {
                table[queue[head]] = (byte)distance;
                foreach (int next in graph.Exits(queue[head]))
                {
                    if (isSeen[next]) continue;
                    isSeen[next] = true;
                    queue[tail++] = next;
                }
            }
        }
        return fromStart;
    }
}
