using Aisleway.Floors.Graphs;

namespace Aisleway.League.Matching;

/// <summary>
/// The drives of one robot to the cells of the floor, in moves and turns. Near ones are searched and far ones estimated, so
/// the work does not grow with the floor.
/// </summary>
internal sealed class DriveLengths(Grid grid, TripTimes times)
{
    private const int Headings = 4, PosesSearched = 1500;

    private readonly WeightedGrid _floor = WeightedGrid.Uniform(grid) with { TurnCost = 1 };
    private readonly Dijkstra _dijkstra = new();
    private readonly int[] _distances = [.. Enumerable.Repeat(Graph.Unreachable, Headings * grid.Count)];
    private readonly List<int> _settled = [];
    private int _start;

    // The floor is two-way, so the way from a pose is as long as the way back to it facing the other way.
    public void MeasureFrom(int pose)
    {
        _dijkstra.Reset(_settled);
        _start = Poses.CellOf(pose);
        _dijkstra.Start(_floor, [Poses.Turned(pose, 2)], _distances);
        while (_settled.Count < PosesSearched && !_dijkstra.IsExhausted) _dijkstra.SettleNext(_settled);
    }

    /// <summary>The drive to a cell; null if there is no way.</summary>
    public float? To(int cell)
    {
        int searched = _floor.LeastAt(_distances, cell);
        if (searched < Graph.Unreachable) return searched;
        return times.AreConnected(_start, cell) ? Math.Max(_dijkstra.Radius, times.Way(_start, cell)) : null;
    }
}
