using System.Runtime.CompilerServices;

namespace Aisleway.Graphs;

/// <summary>
/// The steps from every vertex to one goal. On a two-way graph neighbours differ by at most one, so the low byte of each
/// distance is enough for a search that walks there from a known one. That quarters the memory and the cache misses.
/// </summary>
internal readonly struct GoalDistances
{
    public const int Unreachable = Terrain.Unreachable;

    private readonly byte[]? _lowBytes;
    private readonly int[]? _whole;

    /// <summary>Searches breadth first from the goal.</summary>
    /// <param name="graph">The graph.</param>
    /// <param name="start">The vertex whose distance becomes <see cref="FromStart"/>.</param>
    /// <param name="goal">The goal.</param>
    /// <param name="queue">Scratch, one longer than the graph has vertices.</param>
    public GoalDistances(Graph graph, int start, int goal, int[] queue)
    {
        var reversed = graph.Reversed;
        byte[] low = GC.AllocateUninitializedArray<byte>(graph.Count);
        Span<byte> isNew = graph.Count <= 1 << 17 ? stackalloc byte[graph.Count] : new byte[graph.Count];
        isNew.Fill(1);
        if (graph.IsTwoWay) _lowBytes = low;
        else Array.Fill(_whole = new int[graph.Count], Unreachable);
        (queue[0], isNew[goal], FromStart) = (goal, 0, Unreachable);
        for (int head = 0, tail = 1, distance = 0; head < tail; distance++)
        {
            if (FromStart == Unreachable && isNew[start] == 0) FromStart = distance;
            for (int levelEnd = tail; head < levelEnd; head++)
            {
                int vertex = queue[head];
                low[vertex] = (byte)distance;
                if (_whole is not null) _whole[vertex] = distance;
                // Writes first and keeps the entry only if it is new: a branch here would be mispredicted all the time.
                foreach (int next in reversed.Exits(vertex))
                {
                    queue[tail] = next;
                    tail += isNew[next];
                    isNew[next] = 0;
                }
            }
        }
    }

    public int FromStart { get; }

    public static long Bytes(Graph graph) => (graph.IsTwoWay ? 1L : sizeof(int)) * graph.Count;

    /// <summary>The distance from a vertex, given the distance from it or from one of its neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int At(int vertex, int nearby) => _whole is null ? nearby + (sbyte)(_lowBytes![vertex] - nearby) : _whole[vertex];

    /// <summary>How the distance changes over an edge; enormous if the goal cannot be reached from its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Change(int from, int to) => _whole is null ? (sbyte)(_lowBytes![to] - _lowBytes[from]) : _whole[to] - _whole[from];
}
