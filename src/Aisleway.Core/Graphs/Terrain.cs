namespace Aisleway.Graphs;

/// <summary>A grid as one kind of traveller sees it.</summary>
/// <param name="Grid">The moves that exist.</param>
/// <param name="Barriers">Cells in which a route may start or end, but through which it may not pass.</param>
/// <param name="MoveCosts">The cost of leaving a cell in a direction, at <c>cell * 4 + direction</c>.</param>
internal sealed record Terrain(Grid Grid, bool[] Barriers, byte[] MoveCosts)
{
    public const int Unreachable = 1 << 29;

    /// <summary>Terrain on which every move costs the same.</summary>
    public static Terrain Even(Grid grid, bool[]? barriers = null, byte moveCost = 1)
    {
        var costs = new byte[grid.Count * 4];
        Array.Fill(costs, moveCost);
        return new(grid, barriers ?? new bool[grid.Count], costs);
    }
}
