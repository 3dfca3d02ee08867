namespace Aisleway.Graphs;

/// <summary>Step counts to a few much-used cells, a table each, made on first use. The oldest goes when memory is full.</summary>
internal sealed class StepTables(Terrain terrain)
{
    private const int MemoryCap = 96 << 20;

    // Longer routes are cut to this, which keeps the count a lower bound and the cell reachable.
    private const int Farthest = ushort.MaxValue - 1;

    private readonly Dictionary<int, ushort[]> _tables = [];
    private readonly Queue<int> _oldestFirst = new();
    private readonly Flood _flood = new();
    private int[]? _scratch;

    public int Steps(int from, int goal)
    {
        int steps = (_tables.GetValueOrDefault(goal) ?? Build(goal))[from];
        return steps > Farthest ? Terrain.Unreachable : steps;
    }

    private ushort[] Build(int goal)
    {
        int cells = terrain.Grid.Count;
        ushort[]? table = null;
        if (_tables.Count >= MemoryCap / (sizeof(ushort) * cells)) _tables.Remove(_oldestFirst.Dequeue(), out table);
        table ??= new ushort[cells];
        int[] steps = _scratch ??= new int[cells];
        _flood.Fill(terrain, [goal], steps);
        for (int cell = 0; cell < cells; cell++)
            table[cell] = steps[cell] == Terrain.Unreachable ? ushort.MaxValue : (ushort)Math.Min(steps[cell], Farthest);
        _oldestFirst.Enqueue(goal);
        return _tables[goal] = table;
    }
}
