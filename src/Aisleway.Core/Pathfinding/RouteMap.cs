using Aisleway.Floors.Graphs;
using Aisleway.Formats;

namespace Aisleway;

/// <summary>The graph on which robots go from start to goal: a grid or a roadmap. Its vertices are numbered from 0.</summary>
public sealed class RouteMap
{
    private readonly Dictionary<string, int> _numbers = [];
    private readonly int[] _vertexAt = [];
    private readonly Cell[] _cells = [];
    private readonly string[] _names = [];

    /// <summary>A grid, from rows in which <see cref="Wall"/> is blocked.</summary>
    internal RouteMap(string[] rows)
    {
        Rows = rows;
        _vertexAt = new int[rows.Length * rows[0].Length];
        int open = _vertexAt.Length - rows.Sum(row => row.AsSpan().Count(Wall));
        var cells = new List<Cell>(open);
        var edges = new List<(int, int)>(4 * open);
        for (int y = 0; y < rows.Length; y++)
        {
            for (int x = 0; x < rows[y].Length; x++)
            {
                int vertex = rows[y][x] == Wall ? -1 : cells.Count;
                _vertexAt[y * rows[y].Length + x] = vertex;
                if (vertex < 0) continue;
                cells.Add(new(x, y));
                if (VertexAt(new(x - 1, y)) is { } west) edges.AddRange((vertex, west), (west, vertex));
                if (VertexAt(new(x, y - 1)) is { } north) edges.AddRange((vertex, north), (north, vertex));
            }
        }
        _cells = [.. cells];
        Graph = new(cells.Count, edges);
    }

    /// <summary>A roadmap.</summary>
    internal RouteMap(Dictionary<string, int> numbers, IReadOnlyList<(int, int)> edges, (double X, double Y)[]? points)
    {
        _numbers = numbers;
        _names = new string[numbers.Count];
        foreach (var (name, vertex) in numbers) _names[vertex] = name;
        Graph = new(numbers.Count, edges);
        Points = points;
    }

    /// <summary>The number of vertices.</summary>
    public int VertexCount => Graph.Count;

    internal const char Wall = '#';

    internal Graph Graph { get; }

    /// <summary>A grid's rows; null for a roadmap.</summary>
    internal string[]? Rows { get; }

    /// <summary>A roadmap's coordinates, if every vertex has them.</summary>
    internal (double X, double Y)[]? Points { get; }

    /// <summary>Reads a Moving AI <c>.map</c> file or a roadmap.</summary>
    /// <exception cref="InputException">The file cannot be read, or is neither.</exception>
    public static RouteMap Load(string path) => RouteMapReader.Read(TextFile.Load(path));

    /// <summary>Reads the text of a Moving AI map or a roadmap.</summary>
    /// <exception cref="InputException">The text is neither.</exception>
    public static RouteMap Parse(string text) => RouteMapReader.Read(new(null, text));

    /// <summary>The vertex on a grid's cell; null for a wall, a cell off the map, or a roadmap.</summary>
    public int? VertexAt(Cell cell)
    {
        int vertex = IsOnGrid(cell) ? _vertexAt[cell.Y * Rows![0].Length + cell.X] : -1;
        return vertex >= 0 ? vertex : null;
    }

    /// <summary>The roadmap's vertex of that name, if it has one.</summary>
    public int? VertexNamed(string name) => _numbers.TryGetValue(name, out int vertex) ? vertex : null;

    /// <summary>The cell of a grid's vertex.</summary>
    /// <exception cref="InvalidOperationException">This is a roadmap.</exception>
    public Cell CellOf(int vertex) => Rows is null
        ? throw new InvalidOperationException("A roadmap has no cells.")
        : _cells[vertex];

    /// <summary>A roadmap vertex's name, or a grid vertex's cell as <c>(x, y)</c>.</summary>
    public string NameOf(int vertex) => Rows is null ? _names[vertex] : _cells[vertex].ToString();

    internal bool IsOnGrid(Cell cell) => Rows is not null && (uint)cell.Y < Rows.Length && (uint)cell.X < Rows[0].Length;
}
