using Aisleway.Floors.Graphs;

namespace Aisleway.Floors;

/// <summary>A layout's levels as one tall grid, each below the one before, and the elevators that join them.</summary>
internal sealed class StackedGrid
{
    public StackedGrid(IReadOnlyList<string> rows, int levels)
    {
        string tiles = string.Concat(rows);
        Rows = rows;
        Height = rows.Count / levels;
        int area = tiles.Length / levels;
        bool AllowsMove(int from, int direction, int to) =>
            Tile.Allows(tiles[from], direction) && Tile.Allows(tiles[to], direction) && from / area == to / area;

        Grid = new(rows[0].Length, rows.Count, AllowsMove);
        var shafts = Enumerable.Range(0, tiles.Length).Where(cell => tiles[cell] == Tile.Elevator).GroupBy(cell => cell % area);
        Elevators =
            [.. shafts.Where(stops => stops.Count() > 1).Select((stops, index) => new Elevator($"E{index + 1}", [.. stops]))];
    }

    public IReadOnlyList<string> Rows { get; }

    /// <summary>Of one level.</summary>
    public int Height { get; }

    /// <summary>It has no rides.</summary>
    public Grid Grid { get; }

    public Elevator[] Elevators { get; }

    public Roadmap ToRoadmap()
    {
        if (Height == Grid.Height) return Grid.ToRoadmap();
        var cells = Enumerable.Range(0, Grid.Count);
        var moves = cells.SelectMany(cell => Grid.Neighbours(cell, Grid.Exits[cell]), (from, to) => (from, to));
        var rides = from elevator in Elevators
                    from start in elevator.Nodes
                    from end in elevator.Nodes
                    where start != end
                    select (start, end);
        var graph = new Graph(Grid.Count, [.. moves, .. rides]);
        return new(graph, graph, [.. cells.Select(cell => new Spot(cell % Grid.Width, cell / Grid.Width % Height))])
        {
            Levels = [.. cells.Select(cell => cell / Grid.Width / Height)],
        };
    }
}
