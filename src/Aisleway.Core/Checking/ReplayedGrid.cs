using Aisleway.Floors;
using Aisleway.Floors.Graphs;

namespace Aisleway.Checking;

/// <summary>A floor given as rows of cells. It may be very large, so its nodes and edges are made as they are met.</summary>
internal sealed class ReplayedGrid : ReplayedFloor
{
    /// <summary>East, south, west and north.</summary>
    public static readonly (int X, int Y, char ArrowAgainst)[] Ways = [(1, 0, '<'), (0, 1, '^'), (-1, 0, '>'), (0, -1, 'v')];

    private readonly ReplayedNode?[] _nodes;
    private readonly Surroundings?[] _surroundings;

    public ReplayedGrid(string[][] levels, Point cellSize)
    {
        Levels = levels;
        CellSize = cellSize;
        Width = levels.Max(rows => rows.Max(row => row.Length));
        Height = levels.Max(rows => rows.Length);
        HasShelves = levels.Any(rows => rows.Any(row => row.Contains(Tile.Shelf)));
        _nodes = new ReplayedNode?[Width * Height * levels.Length];
        _surroundings = new Surroundings?[_nodes.Length];
        for (int level = 0; level < levels.Length; level++)
        {
            for (int y = 0; y < levels[level].Length; y++) AddStations(y, level);
        }
    }

    public string[][] Levels { get; }

    public Point CellSize { get; }

    public int Width { get; }

    public int Height { get; }

    public override bool HasShelves { get; }

    public override (string Node, string Edges) Words => ("cell", "the grid's lines");

    public static string NameOf(int x, int y, int level = 0) => level == 0 ? $"{x},{y}" : $"{x},{y},{level}";

    public char TileAt(int x, int y, int level = 0) =>
        (uint)level < Levels.Length && (uint)y < Levels[level].Length && (uint)x < Levels[level][y].Length
            ? Levels[level][y][x]
            : Tile.Wall;

    public ReplayedNode NodeAt(int x, int y, int level = 0) =>
        TileAt(x, y, level) == Tile.Wall ? NewNode(x, y, level) : _nodes[IndexOf(x, y, level)] ??= NewNode(x, y, level);

    public override ReplayedNode? NodeNamed(string name) => Parse(name) is var (x, y, level) ? NodeAt(x, y, level) : null;

    public override ReplayedNode? HomeOf(string shelf) =>
        Parse(shelf) is var (x, y, level) && TileAt(x, y, level) == Tile.Shelf ? NodeAt(x, y, level) : null;

    public override Surroundings Near(TimelinePose pose)
    {
        var (x, y, level) = ((int)Math.Round(pose.X / CellSize.X), (int)Math.Round(pose.Y / CellSize.Y), pose.Level);
        if (TileAt(x, y, level) == Tile.Wall) return SurroundingsOf(x, y, level);
        return _surroundings[IndexOf(x, y, level)] ??= SurroundingsOf(x, y, level);
    }

    public override string Label(string name) => $"({name.Replace(",", ", ", StringComparison.Ordinal)})";

    public override string Whereabouts(TimelinePose pose)
    {
        var near = Near(pose);
        if (near.NodeAt(pose, TimelineTolerance.Metres) is { } node) return $"at {node}";
        var edge = near.Pieces.Find(piece => piece.Heading < 180 && piece.IsUnder(pose, TimelineTolerance.Metres))?.Edge;
        return edge is null ? $"near {near.Nodes[0]}" : $"between {edge.From} and {edge.To}";
    }

    private static (int X, int Y, int Level)? Parse(string name)
    {
        int[] parts = Array.ConvertAll($"{name},0,0".Split(','), part => int.TryParse(part, out int number) ? number : 0);
        return name == NameOf(parts[0], parts[1], parts[2]) ? (parts[0], parts[1], parts[2]) : null;
    }

    private int IndexOf(int x, int y, int level) => (level * Height + y) * Width + x;

    private void AddStations(int y, int level)
    {
        foreach (var (x, tile) in Levels[level][y].Index().Where(cell => cell.Item is Tile.Station or Tile.Replenishment))
        {
            var node = NodeAt(x, y, level);
            Add(new(node.Name, [node], tile == Tile.Station ? StationKind.Pick : StationKind.Replenishment));
        }
    }

    private ReplayedNode NewNode(int x, int y, int level)
    {
        char tile = TileAt(x, y, level);
        string name = NameOf(x, y, level);
        return new(this, name, new(x * CellSize.X, y * CellSize.Y), level)
        {
            IsWall = tile == Tile.Wall,
            IsSlot = tile is Tile.Shelf or Tile.EmptySlot,
            IsCharger = tile == Tile.Charger,
            Shelf = tile == Tile.Shelf ? name : null,
        };
    }

    // Edges into walls and against arrows are made too, so that a robot on one is told what is wrong with it.
    private Surroundings SurroundingsOf(int x, int y, int level)
    {
        List<EdgePiece> pieces = [];
        void AddEdge(int fromX, int fromY, int toX, int toY, char arrowAgainst)
        {
            bool isAgainstArrow = TileAt(fromX, fromY, level) == arrowAgainst || TileAt(toX, toY, level) == arrowAgainst;
            var (from, to) = (NodeAt(fromX, fromY, level), NodeAt(toX, toY, level));
            pieces.Add(new(new(from, to, []) { IsAgainstArrow = isAgainstArrow }, from.At, to.At));
        }
        foreach (var way in Ways)
        {
            AddEdge(x, y, x + way.X, y + way.Y, way.ArrowAgainst);
            AddEdge(x - way.X, y - way.Y, x, y, way.ArrowAgainst);
        }
        return new([NodeAt(x, y, level)], pieces);
    }
}
