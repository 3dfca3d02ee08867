using System.Text.Json;
using System.Text.Json.Nodes;
using Aisleway.Checking;
using Aisleway.Floors.Graphs;

namespace Aisleway.Viewer;

/// <summary>
/// What a page carries of a site, for <c>floor/site.ts</c>. The viewer's camera and heat maps work in square cells, so the site is
/// laid on cells that are as wide as a robot, or wider if there would be too many.
/// </summary>
internal sealed class SiteTimelineFloor : ITimelineFloor
{
    private const int MostCellsASide = 1000;
    private const double SmallestCell = 0.01;

    // Room for a robot on the outermost node, and for a station's name.
    private const int MarginCells = 2;
    private const double MarginShare = 0.03;

    // A position is kept to a hundredth of a cell, and to a centimetre unless a track's numbers would overflow.
    private const int LeastUnitsPerCell = 100, MostUnitsPerCell = 100_000, UnitsPerMetre = 100;

    private readonly TimelineSite _site;
    private readonly double _radius, _cellSize;
    private readonly int _width, _height, _unitsPerCell;

    // The middle of the top left cell.
    private readonly Point _origin;

    public SiteTimelineFloor(TimelineSite site, double radius)
    {
        var (least, most) = site.Bounds();
        double longerSide = Math.Max(most.X - least.X, most.Y - least.Y);
        _site = site;
        _radius = radius;
        _cellSize = Math.Max(Math.Max(2 * radius, longerSide / MostCellsASide), SmallestCell);
        _unitsPerCell = (int)Math.Clamp(UnitsPerMetre * _cellSize, LeastUnitsPerCell, MostUnitsPerCell);

        int margin = Math.Max(MarginCells, (int)(MarginShare * longerSide / _cellSize));
        int CellsFor(double metres) => (int)Math.Ceiling(metres / _cellSize) + 1 + 2 * margin;
        _width = CellsFor(most.X - least.X);
        _height = CellsFor(most.Y - least.Y);
        _origin = new(least.X - margin * _cellSize, most.Y + margin * _cellSize);
    }

    public string Module => "site-report";

    public static SiteTimelineFloor Of(Site site, double radius)
    {
        string IdOf(int node) => site.Nodes[node].Id;
        var drawn = new TimelineSite(
            site.Nodes.ToDictionary(node => node.Id, node => node.At),
            site.Stations.ToDictionary(station => station.Id, station => station.Nodes.Select(IdOf).ToArray()),
            [.. site.Edges.Select(edge => new TimelineEdge(IdOf(edge.From), IdOf(edge.To), site.LineOf(edge), edge.MaxSpeed ?? 0))])
        {
            Parking = [.. site.Nodes.Where(node => node.IsParking).Select(node => node.Id)],
            Chargers = [.. site.Nodes.Where(node => node.IsCharger).Select(node => node.Id)],
        };
        return new(drawn, radius);
    }

    public JsonObject ToJson() => new()
    {
        ["site"] = new JsonObject
        {
            ["nodes"] = new JsonArray([.. _site.Nodes.Select(node => new JsonArray(node.Key, ToJson(node.Value)))]),
            ["stations"] = JsonSerializer.SerializeToNode(_site.Stations),
            ["edges"] = new JsonArray([.. _site.Edges.Select(ToJson)]),
            ["parking"] = JsonSerializer.SerializeToNode(_site.Parking),
            ["chargers"] = JsonSerializer.SerializeToNode(_site.Chargers),
        },
        ["radius"] = _radius,
        ["origin"] = ToJson(_origin),
        ["width"] = _width,
        ["height"] = _height,
        ["cellSize"] = _cellSize,
        ["unitsPerCell"] = _unitsPerCell,
    };

    // On a site's map y points up, and on a canvas down.
    public TimelinePose ToTrackUnits(TimelinePose pose)
    {
        double unitsPerMetre = _unitsPerCell / _cellSize;
        return new((pose.X - _origin.X) * unitsPerMetre, (_origin.Y - pose.Y) * unitsPerMetre, -pose.Heading);
    }

    private static JsonArray ToJson(Point point) => new(point.X, point.Y);

    private static JsonObject ToJson(TimelineEdge edge) => new()
    {
        ["from"] = edge.From,
        ["to"] = edge.To,
        ["line"] = new JsonArray([.. edge.Line.Select(ToJson)]),
    };
}
