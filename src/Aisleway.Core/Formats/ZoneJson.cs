using System.Text.Json;
using System.Text.Json.Nodes;
using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Zones;

namespace Aisleway.Formats;

/// <summary>A scheme's zones, gates and roads, as a trace's header gives them for the viewer to draw.</summary>
internal static class ZoneJson
{
    public static JsonObject Of(IZoneScheme scheme)
    {
        var grid = scheme.Roads.Grid;
        object Link(int from, int to) =>
            new { x = grid.Locate(from).X, y = grid.Locate(from).Y, to = Directions.Letters[grid.DirectionTo(from, to)] };
        var areas = scheme.Map.Zones.Select(
            zone => new { x = zone.Across.First, y = zone.Down.First, width = zone.Across.Length, height = zone.Down.Length });
        var exits = scheme.Map.Gates.ToLookup(gate => gate.Loaded, gate => Link(gate.From, gate.To));
        var oneWay = scheme.OneWay?.Grid;
        var roads = Enumerable.Range(0, oneWay?.Count ?? 0)
            .SelectMany(cell => grid.Neighbours(cell, oneWay!.Exits[cell]).Select(next => Link(cell, next)));
        var zones = new { areas, loadedExits = exits[true], unloadedExits = exits[false], roads };
        return JsonSerializer.SerializeToNode(zones)!.AsObject();
    }
}
