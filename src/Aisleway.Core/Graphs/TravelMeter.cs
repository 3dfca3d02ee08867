namespace Aisleway.Graphs;

/// <summary>The fewest moves between two cells, by A*. It keeps no table, so it suits short trips.</summary>
internal sealed class TravelMeter(Grid grid)
{
    private readonly int[] _visits = new int[grid.Count];
    private Stack<int> _open = new();
    private Stack<int> _detours = new();
    private int _visit;

    /// <summary>The distance, or <see cref="Terrain.Unreachable"/> if it is above <paramref name="limit"/>.</summary>
    public int Distance(int from, int to, int limit = Terrain.Unreachable - 1)
    {
        var goal = grid.Locate(to);
        _visit++;
        _open.Clear();
        _detours.Clear();
        _open.Push(from);
        // A move either nears the goal or lengthens the route by two, so two stacks make the whole priority queue.
        for (int length = grid.Manhattan(from, to); length <= limit && _open.Count > 0; length += 2)
        {
            while (_open.TryPop(out int cell))
            {
                if (cell == to) return length;
                if (_visits[cell] == _visit) continue;
                _visits[cell] = _visit;
                var (x, y) = grid.Locate(cell);
                foreach (int direction in grid.Exits[cell])
                {
                    bool nears = Directions.DeltaX(direction) * (goal.X - x) + Directions.DeltaY(direction) * (goal.Y - y) > 0;
                    (nears ? _open : _detours).Push(grid.Neighbour(cell, direction));
                }
            }
            (_open, _detours) = (_detours, _open);
        }
        return Terrain.Unreachable;
    }
}
