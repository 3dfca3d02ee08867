namespace Aisleway.Floors.Graphs;

/// <summary>A grid with the barriers and costs that one kind of robot meets.</summary>
/// <param name="Grid">The moves that exist.</param>
/// <param name="Barriers">Cells in which a route may start or end, but through which it may not pass.</param>
/// <param name="MoveCosts">The cost of leaving a cell in a direction, at <c>cell * 4 + direction</c>.</param>
internal sealed record WeightedGrid(Grid Grid, bool[] Barriers, byte[] MoveCosts)
{
    /// <summary>The cost of a quarter turn. If there is one, distances are from poses and not from cells.</summary>
    public byte TurnCost { get; init; }

    /// <summary>The bits by which a cell's number is shifted to index a table of distances.</summary>
    public int Shift => TurnCost > 0 ? 2 : 0;

    /// <summary>A cell as the goals of a search: with every heading, if there are headings.</summary>
    public ReadOnlySpan<int> GoalsAt(int cell, Span<int> four)
    {
        for (int heading = 0; heading < 4; heading++) four[heading] = (cell << Shift) + heading;
        return four[..(1 << Shift)];
    }

    /// <summary>A cell's entry in a table of distances: the least of its headings', if there are headings.</summary>
    public int LeastAt(int[] distances, int cell)
    {
        int least = int.MaxValue;
        foreach (int distance in distances.AsSpan(cell << Shift, 1 << Shift)) least = Math.Min(least, distance);
        return least;
    }

    /// <summary>The next cell on a best route, by a table of distances from cells. There must be a route.</summary>
    public int Downhill(int[] distances, int cell)
    {
        int best = cell;
        foreach (int direction in Grid.Exits[cell])
        {
            int next = Grid.Neighbour(cell, direction);
            bool isOnRoute = distances[next] + MoveCosts[cell * 4 + direction] == distances[cell];
            if (isOnRoute && (distances[next] == 0 || !Barriers[next])) best = next;
        }
        return best;
    }

    /// <summary>A grid on which every move costs the same.</summary>
    public static WeightedGrid Uniform(Grid grid, bool[]? barriers = null, byte moveCost = 1)
    {
        var costs = new byte[grid.Count * 4];
        Array.Fill(costs, moveCost);
        return new(grid, barriers ?? new bool[grid.Count], costs);
    }
}
