namespace Aisleway.Floors.Graphs;

/// <summary>A directed graph in compressed rows. Vertices are numbered from 0, and every edge takes one step.</summary>
internal sealed class Graph
{
    /// <summary>The distance where there is no route. Two of them can be added without overflow.</summary>
    public const int Unreachable = 1 << 29;

    // The exits of vertex v are _targets[_rowStarts[v].._rowStarts[v + 1]], in rising order.
    private readonly int[] _rowStarts, _targets;

    /// <summary>Takes edges, none from a vertex to itself. Only a site's may be parallel.</summary>
    public Graph(int count, IReadOnlyList<(int From, int To)> edges)
    {
        Count = count;
        _rowStarts = new int[count + 1];
        _targets = new int[edges.Count];
        foreach (var (from, _) in edges) _rowStarts[from]++;
        for (int vertex = 0; vertex < count; vertex++) _rowStarts[vertex + 1] += _rowStarts[vertex];
        foreach (var (from, to) in edges) _targets[--_rowStarts[from]] = to;
        for (int vertex = 0; vertex < count; vertex++) _targets.AsSpan(_rowStarts[vertex].._rowStarts[vertex + 1]).Sort();
        Reversed = ReversedOrSelf();
    }

    /// <summary>Takes the rows as they are to be stored.</summary>
    public Graph(int[] rowStarts, int[] targets, Graph? reversed = null)
    {
        Count = rowStarts.Length - 1;
        _rowStarts = rowStarts;
        _targets = targets;
        Reversed = reversed ?? ReversedOrSelf();
    }

    public int Count { get; }

    public int EdgeCount => _targets.Length;

    public Graph Reversed { get; }

    public bool IsTwoWay => Reversed == this;

    public ReadOnlySpan<int> Exits(int vertex) => _targets.AsSpan(_rowStarts[vertex], _rowStarts[vertex + 1] - _rowStarts[vertex]);

    public bool HasEdge(int from, int to) => Exits(from).Contains(to);

    /// <summary>The number of a vertex's first edge. Those of the next vertex follow its last.</summary>
    public int FirstEdge(int vertex) => _rowStarts[vertex];

    /// <summary>The vertices from which an edge leads to this one.</summary>
    public ReadOnlySpan<int> Entries(int vertex) => Reversed.Exits(vertex);

    /// <summary>The steps from a source to every vertex.</summary>
    public int[] StepsFrom(int source) => Reversed.StepsTo([source]);

    /// <summary>The steps from every vertex to the nearest of some goals, by breadth-first search.</summary>
    /// <param name="goals">The goals.</param>
    /// <param name="barriers">Vertices in which a route may start or end, but through which it may not pass.</param>
    public int[] StepsTo(ReadOnlySpan<int> goals, bool[]? barriers = null)
    {
        var steps = new int[Count];
        FillStepsTo(goals, barriers, steps, queue: new int[Count]);
        return steps;
    }

    /// <summary>The same, into the caller's arrays.</summary>
    public void FillStepsTo(ReadOnlySpan<int> goals, bool[]? barriers, int[] steps, int[] queue)
    {
        Array.Fill(steps, Unreachable);
        int queued = 0;
        foreach (int goal in goals)
        {
            if (steps[goal] > 0) queue[queued++] = goal;
            steps[goal] = 0;
        }
        var reversed = Reversed;
        for (int head = 0; head < queued; head++)
        {
            int vertex = queue[head];
            if (barriers is not null && barriers[vertex] && steps[vertex] > 0) continue;
            foreach (int before in reversed.Exits(vertex))
            {
                if (steps[before] != Unreachable) continue;
                steps[before] = steps[vertex] + 1;
                queue[queued++] = before;
            }
        }
    }

    private Graph ReversedOrSelf()
    {
        var rowStarts = new int[Count + 1];
        var sources = new int[_targets.Length];
        foreach (int to in _targets) rowStarts[to]++;
        for (int vertex = 0; vertex < Count; vertex++) rowStarts[vertex + 1] += rowStarts[vertex];
        // Rows fill from their ends, so going down the vertices leaves each in rising order.
        for (int from = Count - 1; from >= 0; from--)
            foreach (int to in Exits(from)) sources[--rowStarts[to]] = from;
        bool isTwoWay = rowStarts.AsSpan().SequenceEqual(_rowStarts) && sources.AsSpan().SequenceEqual(_targets);
        return isTwoWay ? this : new(rowStarts, sources, this);
    }
}
