namespace Aisleway.Floors.Graphs;

/// <summary>Estimates the way between any two cells of a two-way floor from the hubs' tables, with no search.</summary>
internal sealed class HubEstimates
{
    private const int None = -1;

    private readonly Grid _grid;
    private readonly Func<int, HubTable?> _tableAt;
    private readonly int[] _nearestHubs;
    private readonly int _stepCost;

    /// <param name="grid">The floor.</param>
    /// <param name="tableAt">The table of the hub on a cell, fit to read. It may be renewed or dropped later.</param>
    /// <param name="stepCost">The cost of a plain move.</param>
    public HubEstimates(Grid grid, Func<int, HubTable?> tableAt, int stepCost)
    {
        _grid = grid;
        _tableAt = tableAt;
        _stepCost = stepCost;
        _nearestHubs = [.. Enumerable.Range(0, grid.Count).Select(cell => tableAt(cell)?.Hub ?? None)];
        var queue = new Queue<int>(_nearestHubs.Where(hub => hub != None));
        while (queue.TryDequeue(out int cell))
        {
            foreach (int direction in grid.Exits[cell])
            {
                int next = grid.Neighbour(cell, direction);
                if (_nearestHubs[next] != None) continue;
                _nearestHubs[next] = _nearestHubs[cell];
                queue.Enqueue(next);
            }
        }
    }

    /// <summary>The cost in plain moves, for cells between which there is a way.</summary>
    public float Between(int from, int goal)
    {
        int least = _grid.Manhattan(from, goal);
        if (from == goal || TableNear(from) is not { } behind || TableNear(goal) is not { } ahead) return least;
        // The table at the start tells how much farther from there the goal is than its hub.
        int beyondHub = Cost(behind, goal) - Cost(behind, ahead.Hub);
        return Math.Max(least, (float)(Cost(ahead, from) + beyondHub) / _stepCost);
    }

    private static int Cost(HubTable table, int cell)
    {
        int least = int.MaxValue;
        foreach (int cost in table.Distances.AsSpan(cell << table.Floor.Shift, 1 << table.Floor.Shift))
            least = Math.Min(least, cost);
        return least;
    }

    private HubTable? TableNear(int cell) => _nearestHubs[cell] == None ? null : _tableAt(_nearestHubs[cell]);
}
