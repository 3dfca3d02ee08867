namespace Aisleway.Floors.Graphs;

/// <summary>Distances to a few much-used vertices, a table each, made on first use. The oldest goes when memory is full.</summary>
/// <param name="vertices">The size of a table.</param>
/// <param name="fill">Writes every vertex's distance to a goal.</param>
internal sealed class StepTables(int vertices, Action<int, int[]> fill)
{
    private const int MemoryCap = 96 << 20;

    // Longer routes are cut to this, which keeps the count a lower bound and the vertex reachable.
    private const int Farthest = ushort.MaxValue - 1;

    private readonly Dictionary<int, ushort[]> _tables = [];
    private readonly Queue<int> _oldestFirst = new();
    private int[]? _scratch;

    public static StepTables Over(Graph graph, bool[]? barriers = null)
    {
        int[]? queue = null;
        return new(graph.Count, (goal, steps) =>
        {
            queue ??= new int[graph.Count];
            graph.FillStepsTo([goal], barriers, steps, queue);
        });
    }

    public int Steps(int from, int goal)
    {
        int steps = (_tables.GetValueOrDefault(goal) ?? Build(goal))[from];
        return steps > Farthest ? Graph.Unreachable : steps;
    }

    private ushort[] Build(int goal)
    {
        ushort[]? table = null;
        if (_tables.Count >= MemoryCap / (sizeof(ushort) * vertices)) _tables.Remove(_oldestFirst.Dequeue(), out table);
        table ??= new ushort[vertices];
        _scratch ??= new int[vertices];
        int[] steps = _scratch;
        fill(goal, steps);
        for (int vertex = 0; vertex < vertices; vertex++)
            table[vertex] = steps[vertex] == Graph.Unreachable ? ushort.MaxValue : (ushort)Math.Min(steps[vertex], Farthest);
        _oldestFirst.Enqueue(goal);
        _tables[goal] = table;
        return table;
    }
}
