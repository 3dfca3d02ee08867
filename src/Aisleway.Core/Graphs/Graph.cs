namespace Aisleway.Graphs;

/// <summary>A directed graph in compressed rows. Vertices are numbered from 0, and every edge takes one step.</summary>
internal sealed class Graph
{
    private readonly int[] _rowStarts, _targets;

    /// <summary>Takes distinct edges, none from a vertex to itself.</summary>
    public Graph(int count, IReadOnlyList<(int From, int To)> edges)
        : this(count, edges, reversed: null)
    {
        var reversed = new Graph(count, [.. edges.Select(edge => (edge.To, edge.From))], this);
        bool isTwoWay = _rowStarts.AsSpan().SequenceEqual(reversed._rowStarts)
            && _targets.AsSpan().SequenceEqual(reversed._targets);
        Reversed = isTwoWay ? this : reversed;
    }

    private Graph(int count, IReadOnlyList<(int From, int To)> edges, Graph? reversed)
    {
        (Count, Reversed, _rowStarts, _targets) = (count, reversed ?? this, new int[count + 1], new int[edges.Count]);
        foreach (var (from, _) in edges) _rowStarts[from]++;
        for (int vertex = 0; vertex < count; vertex++) _rowStarts[vertex + 1] += _rowStarts[vertex];
        foreach (var (from, to) in edges) _targets[--_rowStarts[from]] = to;
        for (int vertex = 0; vertex < count; vertex++) _targets.AsSpan(_rowStarts[vertex].._rowStarts[vertex + 1]).Sort();
    }

    public int Count { get; }

    public Graph Reversed { get; }

    public bool IsTwoWay => Reversed == this;

    public ReadOnlySpan<int> Exits(int vertex) => _targets.AsSpan(_rowStarts[vertex], _rowStarts[vertex + 1] - _rowStarts[vertex]);

    /// <summary>
    /// The whole distance to every vertex, for callers that do not walk there as <see cref="GoalDistances"/> needs.
    /// </summary>
    public int[] StepsFrom(int source)
    {
        var steps = new int[Count];
        Array.Fill(steps, GoalDistances.Unreachable);
        steps[source] = 0;
        for (var queue = new Queue<int>([source]); queue.TryDequeue(out int vertex);)
        {
            foreach (int next in Exits(vertex))
            {
                if (steps[next] == GoalDistances.Unreachable) queue.Enqueue(next);
                steps[next] = Math.Min(steps[next], steps[vertex] + 1);
            }
        }
        return steps;
    }
}
