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
        JsonObject Link(int from, int to) => new()
        {
            ["x"] = grid.Locate(from).X,
            ["y"] = grid.Locate(from).Y,
            ["to"] = Directions.Letters[grid.DirectionTo(from, to)].ToString(),
        };
        JsonArray Gates(bool loaded) =>
            [.. scheme.Map.Gates.Where(gate => gate.Loaded == loaded).Select(gate => Link(gate.From, gate.To))];
        var roads = scheme.OneWay?.Grid;
        return new()
        {
            ["areas"] = new JsonArray([.. scheme.Map.Zones.Select(zone => new JsonObject
            {
                ["x"] = zone.Across.First,
                ["y"] = zone.Down.First,
                ["width"] = zone.Across.Length,
                ["height"] = zone.Down.Length,
            })]),
            ["loadedExits"] = Gates(loaded: true),
            ["unloadedExits"] = Gates(loaded: false),
            ["roads"] = new JsonArray([.. Enumerable.Range(0, roads?.Count ?? 0)
                .SelectMany(cell => grid.Neighbours(cell, roads!.Exits[cell]).Select(next => Link(cell, next)))]),
        };
    }
}
