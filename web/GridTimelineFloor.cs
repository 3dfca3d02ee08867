using System.Text.Json;
using System.Text.Json.Nodes;
using Aisleway.Checking;
using Aisleway.Floors;

namespace Aisleway.Viewer;

/// <summary>What the page of a timeline carries of its grid.</summary>
internal sealed class GridTimelineFloor(GridTimelineHeader header, JsonElement json) : ITimelineFloor
{
    private const int UnitsPerCell = 100;

    private readonly double _unitsPerMetre = UnitsPerCell / header.CellSize;

    public string Module => "timeline-report";

    public JsonObject ToJson()
    {
        // The viewer needs rows of one length. Beyond a short row is wall.
        int width = header.Layout.Max(row => row.Length);
        return new()
        {
            ["layout"] = JsonSerializer.SerializeToNode(header.Layout.Select(row => row.PadRight(width, Tile.Wall))),
            ["zones"] = json.TryGetProperty("zones", out var zones) ? JsonSerializer.SerializeToNode(zones) : null,
            ["cellSize"] = header.CellSize,
            ["unitsPerCell"] = UnitsPerCell,
            ["pickTime"] = header.PickTime,
            ["unitTime"] = TripEvent.NumberOf(json, "unitTime") ?? 0,
            ["stock"] = OrderPage.StockOf(json),
            ["reslot"] = header.Reslot,
        };
    }

    public TimelinePose ToTrackUnits(TimelinePose pose) => new(pose.X * _unitsPerMetre, pose.Y * _unitsPerMetre, pose.Heading);
}
