namespace Aisleway.Floors.Graphs;

/// <summary>Estimates the way between any two cells of a two-way floor from the hubs' tables, with no search.</summary>
/// <param name="grid">The floor.</param>
/// <param name="tableAt">The table of the hub on a cell, fit to read. It may be renewed or dropped later.</param>
/// <param name="stepCost">The cost of a plain move.</param>
internal sealed class HubEstimates(Grid grid, Func<int, HubTable?> tableAt, int stepCost)
{
    private const int None = -1;

    private readonly int[] _nearestHubs = NearestHubs(grid, tableAt);

    /// <summary>The cost in plain moves, for cells between which there is a way.</summary>
    public float Between(int from, int goal)
    {
        int least = grid.Manhattan(from, goal);
        if (from == goal || TableNear(from) is not { } behind || TableNear(goal) is not { } ahead) return least;
        // The table at the start tells how much farther from there the goal is than its hub.
        int beyondHub = Cost(behind, goal) - Cost(behind, ahead.Hub);
        return Math.Max(least, (float)(Cost(ahead, from) + beyondHub) / stepCost);
    }

    private static int[] NearestHubs(Grid grid, Func<int, HubTable?> tableAt)
    {
        int[] hubs = [.. Enumerable.Range(0, grid.Count).Select(cell => tableAt(cell)?.Hub ?? None)];
        var queue = new Queue<int>(hubs.Where(hub => hub != None));
        while (queue.TryDequeue(out int cell))
        {
            foreach (int direction in grid.Exits[cell])
            {
                int next = grid.Neighbour(cell, direction);
                if (hubs[next] != None) continue;
                hubs[next] = hubs[cell];
                queue.Enqueue(next);
            }
        }
        return hubs;
    }

    private static int Cost(HubTable table, int cell) => table.Floor.LeastAt(table.Distances, cell);

    private HubTable? TableNear(int cell) => _nearestHubs[cell] == None ? null : tableAt(_nearestHubs[cell]);
}
