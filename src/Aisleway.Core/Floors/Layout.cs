using Aisleway.Common;
using Aisleway.Floors;
using Aisleway.Floors.Graphs;
using Aisleway.Formats;
using Aisleway.Formats.Drawings;

namespace Aisleway;

/// <summary>
/// A floor plan. Every shelf can be taken to a station and back, unless it stands too deep among others. A layout never
/// changes, so fleets may share it.
/// </summary>
public sealed class Layout
{
    private readonly string _tiles;
    private readonly int[] _trapped;
    private readonly Dictionary<string, Cell> _locations = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Takes rows of equal length, made of <see cref="Tile"/> characters.</summary>
    /// <param name="rows">The rows, from the top.</param>
    /// <param name="refuse">Makes the error for a cause and, where there is one, a row. Without it, faults are let pass.</param>
    /// <param name="labels">What its drawing calls the cells.</param>
    internal Layout(IReadOnlyList<string> rows, Func<string, int?, InputException>? refuse, LayoutLabels? labels = null)
    {
        Rows = rows;
        Labels = labels ?? LayoutLabels.None;
        _tiles = string.Concat(rows);
        Grid = new(Width, Height, AllowsMove);
        Roadmap = Grid.ToRoadmap();
        ShelfHomes = [.. _tiles.Select(tile => tile == Tile.Shelf)];
        ShelfCells = CellsOf(Tile.Shelf);
        StationCells = CellsOf(Tile.Station);
        Shelves = [.. ShelfCells.Select(Grid.Locate)];
        Stations = [.. StationCells.Select(Grid.Locate)];
        Regions = Floors.Graphs.Regions.Label(Roadmap.Graph);
        _trapped = TrappedShelves.Find(this);
        UsableShelfCells = _trapped.Length == 0 ? ShelfCells : Array.FindAll(ShelfCells, IsUsable);
        UsableShelves = _trapped.Length == 0 ? Shelves : [.. UsableShelfCells.Select(Grid.Locate)];
        foreach (var (name, cell) in Labels.Locations)
            if (!_locations.TryGetValue(name, out var first) || !IsUsable(VertexAt(first))) _locations[name] = cell;
        if (refuse is not null && Faults.FirstOrDefault() is { } fault) throw refuse(fault.Cause, fault.Shelf?.Y);
    }

    /// <summary>The number of columns.</summary>
    public int Width => Rows[0].Length;

    /// <summary>The number of rows.</summary>
    public int Height => Rows.Count;

    /// <summary>The shelves, in reading order. A shelf is named by this cell wherever it is carried.</summary>
    public IReadOnlyList<Cell> Shelves { get; }

    /// <summary>The pick stations, in reading order.</summary>
    public IReadOnlyList<Cell> Stations { get; }

    /// <summary>What keeps the floor from running.</summary>
    internal IEnumerable<LayoutFault> Faults => StationCells.Length == 0
        ? [new(null, "the layout has no pick station (P)")]
        : CutOffShelfCells().Select(shelf => TrappedShelves.FaultOf(this, shelf));

    /// <summary>The shelves that cannot be fetched. On a floor without faults, other shelves stand in their way.</summary>
    internal IReadOnlyList<int> TrappedShelfCells => _trapped;

    /// <summary>The shelves that can be fetched, and so may have tasks and stock.</summary>
    internal IReadOnlyList<Cell> UsableShelves { get; }

    internal int[] UsableShelfCells { get; }

    internal LayoutLabels Labels { get; }

    /// <summary>Whether any shelf carries its location's name.</summary>
    internal bool HasNames => _locations.Count > 0;

    internal IReadOnlyList<string> Rows { get; }

    /// <summary>The floor in rows and columns, for the code that needs those.</summary>
    internal Grid Grid { get; }

    /// <summary>The floor as a graph. A cell's vertex has its number in the grid.</summary>
    internal Roadmap Roadmap { get; }

    internal bool[] ShelfHomes { get; }

    /// <summary>The number of cells that are not wall.</summary>
    internal int OpenCells => _tiles.Length - _tiles.AsSpan().Count(Tile.Wall);

    internal int AisleCells => OpenCells - ShelfCells.Length;

    internal int[] ShelfCells { get; }

    internal int[] StationCells { get; }

    internal int[] ReplenishmentCells => CellsOf(Tile.Replenishment);

    internal int[] ChargerCells => CellsOf(Tile.Charger);

    /// <summary>A label for each cell; an unloaded robot can drive both ways between cells with the same one.</summary>
    internal int[] Regions { get; }

    /// <summary>Reads a layout file: text, CSV, xlsx, a numeric matrix or a League map.</summary>
    /// <exception cref="InputException">The file cannot be read, or is no valid layout.</exception>
    public static Layout Load(string path) => LayoutReader.Read(TextFile.Load(path));

    /// <summary>Reads a drawing whose texts and colours need a legend, such as <c>X=wall, #F4B183=shelf</c>.</summary>
    /// <exception cref="InputException">The file cannot be read, or is no valid layout under that legend.</exception>
    public static Layout Load(string path, string legend) => LayoutReader.Read(TextFile.Load(path), legend);

    /// <summary>Reads a layout from text in any form that <see cref="Load(string)"/> takes.</summary>
    /// <exception cref="InputException">The text is no valid layout.</exception>
    public static Layout Parse(string text) => LayoutReader.Read(new TextFile(null, text));

    /// <summary>The standard floor: blocks of 2 × 4 slots between one-cell aisles, with stations down the right edge.</summary>
    /// <param name="rows">Rows of blocks.</param>
    /// <param name="columns">Columns of blocks.</param>
    /// <param name="density">The share of slots that hold a shelf.</param>
    /// <param name="seed">Fixes which slots are left empty.</param>
    /// <param name="lanes">Whether to add one-way roads and a wider station area. The shelves stay where they are.</param>
    /// <param name="chargers">How many chargers to set into the walls.</param>
    /// <exception cref="InputException">A value is out of range.</exception>
    public static Layout Blocks(int rows, int columns, double density = 1, long seed = 0, bool lanes = false, int chargers = 0)
    {
        var plain = FromRows(StandardFloor.Draw(rows, columns, density, seed, lanes));
        var marked = lanes ? FromRows(LaneFloor.Paint(plain)) : plain;
        return chargers == 0 ? marked : FromRows(StandardFloor.AddChargers(marked.Rows, chargers));
    }

    /// <summary>The shelf that the drawing gives a location's name, in any letter case; null if there is none.</summary>
    public Cell? Locate(string name) => _locations.TryGetValue(UnicodeForms.Plain(name.Trim()), out var cell) ? cell : null;

    /// <summary>The layout as text, a line a row.</summary>
    public override string ToString() => string.Join('\n', Rows);

    internal static Layout FromRows(IReadOnlyList<string> rows) => new(rows, (cause, _) => new(cause));

    internal int VertexAt(Cell cell) => Grid.Number(cell);

    internal char TileAt(int cell) => _tiles[cell];

    /// <summary>A cell for a message: as <c>(x, y)</c>, after its address if the floor was drawn in a spreadsheet.</summary>
    internal string Describe(Cell cell) => Labels.AddressOf is { } addressOf ? $"{addressOf(cell)} {cell}" : $"{cell}";

    /// <summary>Whether the shelf on a cell can be fetched.</summary>
    internal bool IsUsable(int shelf) => Array.BinarySearch(_trapped, shelf) < 0;

    /// <summary>The number of a cell that must hold a shelf that can be fetched; otherwise the reason why it will not do.</summary>
    internal int RequireShelf(Cell cell, Func<string, InputException> refuse)
    {
        int shelf = Require(cell, tile => tile == Tile.Shelf, refuse);
        return IsUsable(shelf) ? shelf : throw refuse($"the shelf at {Describe(cell)} stands too deep among others to be fetched");
    }

    /// <summary>The number of a cell that must hold one of some tiles; otherwise the reason why it will not do.</summary>
    internal int Require(Cell cell, Func<char, bool> accepts, Func<string, InputException> refuse)
    {
        if (!Grid.Contains(cell)) throw refuse($"{cell} is outside the {Width} × {Height} layout");
        int number = Grid.Number(cell);
        return accepts(_tiles[number]) ? number : throw refuse($"{Describe(cell)} is {Tile.Describe(_tiles[number])}");
    }

    /// <summary>For each cell, whether an unloaded robot can get there from one of <paramref name="starts"/>.</summary>
    internal bool[] ReachableFrom(int[] starts) => Reaching(Roadmap.Graph.Reversed, starts);

    /// <summary>For each cell, whether an unloaded robot can get from there to a shelf.</summary>
    internal bool[] ReachesShelves() => Reaching(Roadmap.Graph, ShelfCells);

    private static bool[] Reaching(Graph graph, int[] goals) =>
        Array.ConvertAll(graph.StepsTo(goals), steps => steps < Graph.Unreachable);

    // A shelf that only other shelves shut in is no fault, as long as some can be fetched.
    private IEnumerable<int> CutOffShelfCells()
    {
        var served = StationCells.Select(station => Regions[station]).ToHashSet();
        return _trapped.Where(shelf => UsableShelfCells.Length == 0 || !served.Contains(Regions[shelf]));
    }

    private bool AllowsMove(int from, int direction, int to) =>
        Tile.Allows(_tiles[from], direction) && Tile.Allows(_tiles[to], direction);

    private int[] CellsOf(char tile) => [.. Enumerable.Range(0, _tiles.Length).Where(cell => _tiles[cell] == tile)];
}
