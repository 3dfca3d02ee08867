namespace Aisleway.Floors.Graphs;

/// <summary>A directed four-neighbour grid. A cell is the number <c>y * Width + x</c>.</summary>
internal sealed class Grid
{
    private readonly int[] _offsets;

    /// <summary>Links the side neighbours for which <paramref name="allowsMove"/>(from, direction, to) holds.</summary>
    public Grid(int width, int height, Func<int, int, int, bool> allowsMove)
    {
        Width = width;
        Height = height;
        _offsets = [1, width, -1, -width];
        Exits = new Directions[Count];
        Entries = new Directions[Count];
        for (int cell = 0; cell < Count; cell++)
        {
            var (x, y) = Locate(cell);
            for (int direction = 0; direction < 4; direction++)
            {
                int next = Neighbour(cell, direction);
                var beyond = new Cell(x + Directions.DeltaX(direction), y + Directions.DeltaY(direction));
                if (!Contains(beyond) || !allowsMove(cell, direction, next)) continue;
                Exits[cell] = Exits[cell].With(direction);
                Entries[next] = Entries[next].With(Directions.Opposite(direction));
            }
        }
        IsTwoWay = Exits.AsSpan().SequenceEqual(Entries);
    }

    public int Width { get; }

    public int Height { get; }

    public int Count => Width * Height;

    /// <summary>For each cell, the sides by which a robot may leave it.</summary>
    public Directions[] Exits { get; }

    /// <summary>For each cell, the sides by which a robot may enter it.</summary>
    public Directions[] Entries { get; }

    public bool IsTwoWay { get; }

    public bool Contains(Cell cell) => (uint)cell.X < (uint)Width && (uint)cell.Y < (uint)Height;

    public int Number(Cell cell) => cell.Y * Width + cell.X;

    public Cell Locate(int cell) => new(cell % Width, cell / Width);

    public int Neighbour(int cell, int direction) => cell + _offsets[direction];

    public IEnumerable<int> Neighbours(int cell, Directions sides) =>
        Enumerable.Range(0, 4).Where(sides.Contains).Select(direction => Neighbour(cell, direction));

    /// <summary>Whether any move leads into or out of a cell.</summary>
    public bool IsOpen(int cell) => (Exits[cell].Bits | Entries[cell].Bits) != 0;

    public int DirectionTo(int cell, int neighbour)
    {
        if (neighbour == cell + Width) return Directions.South;
        if (neighbour == cell - Width) return Directions.North;
        return neighbour > cell ? Directions.East : Directions.West;
    }

    public int Manhattan(int from, int to) => Locate(from).ManhattanTo(Locate(to));

    /// <summary>The same moves as a graph, whose vertices have the cells' numbers.</summary>
    public Graph ToGraph()
    {
        var rowStarts = new int[Count + 1];
        for (int cell = 0; cell < Count; cell++) rowStarts[cell + 1] = rowStarts[cell] + byte.PopCount(Exits[cell].Bits);
        var targets = new int[rowStarts[^1]];
        ReadOnlySpan<int> inReadingOrder = [Directions.North, Directions.West, Directions.East, Directions.South];
        for (int cell = 0, edge = 0; cell < Count; cell++)
        {
            foreach (int direction in inReadingOrder)
                if (Exits[cell].Contains(direction)) targets[edge++] = Neighbour(cell, direction);
        }
        return new(rowStarts, targets);
    }

    public Roadmap ToRoadmap()
    {
        var graph = ToGraph();
        return new(graph, graph, [.. Enumerable.Range(0, Count).Select(cell => new Spot(cell % Width, cell / Width))]);
    }

    /// <summary>The same grid with only the moves for which <paramref name="keepsMove"/>(from, direction, to) holds.</summary>
    public Grid Where(Func<int, int, int, bool> keepsMove) =>
        new(Width, Height, (from, direction, to) => Exits[from].Contains(direction) && keepsMove(from, direction, to));
}
