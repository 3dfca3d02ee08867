using System.Text.Json;
using System.Text.Json.Nodes;
using Aisleway.Checking;
using Aisleway.Floors;
using Aisleway.Floors.Graphs;
using Aisleway.Formats;
using Aisleway.Simulation.Setup;

namespace Aisleway.Viewer;

/// <summary>
/// What a page carries of a floor, for <c>floor/scene.ts</c>. The viewer's camera and heat maps work in square cells, with y
/// down. So a roadmap is laid on cells that are as wide as a robot, or wider if there would be too many. Levels lie side by side.
/// </summary>
internal sealed class PageFloor
{
    private const int MostCellsASide = 1000;
    private const double SmallestCell = 0.01;

    // Room for a robot on the outermost node, and for a station's name.
    private const int MarginCells = 2;
    private const double MarginShare = 0.03;

    private const int CellsBetweenLevels = 2;
    private const char Gap = ' ';

    // A position is kept to a hundredth of a cell, and to a centimetre unless a track's numbers would overflow.
    private const int LeastUnitsPerCell = 100, MostUnitsPerCell = 100_000, UnitsPerMetre = 100;

    private readonly ReplayedFloor _floor;
    private readonly double _radius;
    private readonly int[] _levels;
    private readonly int _levelWidth, _height, _unitsPerCell = LeastUnitsPerCell;

    // In the floor's metres: the middle of a level's top left cell, and the way to that of the cell right of and below it.
    private readonly Point _origin, _cell;

    private PageFloor(ReplayedFloor floor, double radius)
    {
        _floor = floor;
        _radius = radius;
        if (floor is ReplayedGrid grid)
        {
            _levels = [.. Enumerable.Range(0, grid.Levels.Length)];
            (_levelWidth, _height, _cell) = (grid.Width, grid.Height, grid.CellSize);
            return;
        }
        var roadmap = (ReplayedRoadmap)floor;
        Point[] points = [.. roadmap.Nodes.Values.Select(node => node.At), .. roadmap.Edges.SelectMany(edge => edge.Bends)];
        var (left, top) = (points.Min(at => at.X), points.Max(at => at.Y));
        var (width, height) = (points.Max(at => at.X) - left, top - points.Min(at => at.Y));
        _levels = [.. roadmap.Nodes.Values.Select(node => node.Level).Distinct().Order()];
        double side = Math.Max(Math.Max(2 * radius, SmallestCell), Math.Max(width * _levels.Length, height) / MostCellsASide);
        int margin = Math.Max(MarginCells, (int)(MarginShare * Math.Max(width, height) / side));
        int CellsFor(double metres) => (int)Math.Ceiling(metres / side) + 1 + 2 * margin;
        (_levelWidth, _height, _cell) = (CellsFor(width), CellsFor(height), new(side, -side));
        _origin = new(left - margin * side, top + margin * side);
        _unitsPerCell = (int)Math.Clamp(UnitsPerMetre * side, LeastUnitsPerCell, MostUnitsPerCell);
    }

    private int Stride => _levelWidth + CellsBetweenLevels;

    public static PageFloor Of(TimelineHeader header) =>
        new(header.Floor, header.Robots.Select(robot => robot.Type.Radius).DefaultIfEmpty().Max());

    /// <summary>A live fleet's floor, as the timeline of its run would have it.</summary>
    public static PageFloor Of(FloorSetup setup)
    {
        var header = new HeaderValue(JsonSerializer.SerializeToElement(TimelineHeaderKeys.Of(setup)), cause => new(cause));
        return new(TimelineFloorReader.Read(header, setup.Radius), setup.Radius);
    }

    /// <summary>With its levels not side by side, a point keeps its own metres, and has any level but 0 after them.</summary>
    public JsonObject ToJson(bool sideBySide = true)
    {
        var json = _floor is ReplayedGrid grid
            ? new() { ["layout"] = Json(RowsOf(grid)) }
            : ToJson((ReplayedRoadmap)_floor, sideBySide);
        json["cellSides"] = new JsonArray(_cell.X, Math.Abs(_cell.Y));
        json["unitsPerCell"] = _unitsPerCell;
        json["elevators"] = Json(
            _floor.Elevators.SelectMany(elevator => elevator.Value.Stops, (elevator, stop) => (string[])[stop.Name, elevator.Key]));
        if (_levels is not [0]) json["levels"] = Json(new { numbers = _levels, stride = Stride });
        return json;
    }

    /// <summary>A pose as it is drawn: so many units right of and below the first cell, and degrees clockwise.</summary>
    public TimelinePose ToTrackUnits(TimelinePose pose) => new(
        ((pose.X - _origin.X) / _cell.X + CellsBefore(pose.Level)) * _unitsPerCell, (pose.Y - _origin.Y) / _cell.Y * _unitsPerCell,
        Math.Sign(_cell.Y) * pose.Heading);

    private static JsonNode? Json<T>(T value) => JsonSerializer.SerializeToNode(value);

    private static IEnumerable<string> NamesOf(IEnumerable<ReplayedNode> nodes) => nodes.Select(node => node.Name);

    private static char TileOf(ReplayedNode node, HashSet<ReplayedNode> elevatorStops) => node switch
    {
        { Shelf: not null } => Tile.Shelf,
        { IsSlot: true } => Tile.EmptySlot,
        { Station.Kind: var kind } => kind == StationKind.Pick ? Tile.Station : Tile.Replenishment,
        { IsCharger: true } => Tile.Charger,
        _ => elevatorStops.Contains(node) ? Tile.Elevator : Tile.Floor,
    };

    private int CellsBefore(int level) => Array.IndexOf(_levels, level) * Stride;

    // The viewer needs rows of one length. Beyond a short row is wall.
    private IEnumerable<string> RowsOf(ReplayedGrid grid) => Enumerable.Range(0, _height).Select(y => string.Join(
        new string(Gap, CellsBetweenLevels),
        grid.Levels.Select(rows => (rows.ElementAtOrDefault(y) ?? "").Replace(Gap, Tile.Floor).PadRight(_levelWidth, Tile.Wall))));

    private JsonObject ToJson(ReplayedRoadmap roadmap, bool sideBySide)
    {
        double[] Shifted(Point at, int level) =>
            sideBySide || level == 0 ? [at.X + CellsBefore(level) * _cell.X, at.Y] : [at.X, at.Y, level];
        var elevatorStops = roadmap.Elevators.Values.SelectMany(elevator => elevator.Stops).ToHashSet();
        var site = new
        {
            nodes = roadmap.Nodes.Values.Select(node => (object[])[node.Name, Shifted(node.At, node.Level)]),
            tiles = string.Concat(roadmap.Nodes.Values.Select(node => TileOf(node, elevatorStops))),
            stations = roadmap.Stations.ToDictionary(station => station.Key, station => NamesOf(station.Value.Nodes)),
            edges = roadmap.Edges.Select(edge =>
                new { from = edge.From.Name, to = edge.To.Name, line = edge.Line().Select(at => Shifted(at, edge.From.Level)) }),
            parking = NamesOf(roadmap.Parking),
            chargers = NamesOf(roadmap.Nodes.Values.Where(node => node.IsCharger)),
        };
        return new()
        {
            ["site"] = Json(site),
            ["names"] = Json(roadmap.Homes.Select(home => (string[])[home.Value.Name, home.Key])),
            ["radius"] = _radius,
            ["origin"] = new JsonArray(_origin.X, _origin.Y),
            ["width"] = _levels.Length * Stride - CellsBetweenLevels,
            ["height"] = _height,
            ["cellSize"] = _cell.X,
        };
    }
}
