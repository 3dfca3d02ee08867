using System.Text.Json;
using Aisleway.Floors;
using Aisleway.Floors.Graphs;
using Aisleway.Formats;
using Aisleway.Model;

namespace Aisleway;

/// <summary>Writes a run on a site as a timeline, a frame for each step.</summary>
public sealed class SiteTimelineWriter : IDisposable
{
    private readonly JsonLineWriter _lines;
    private readonly SiteFleet _fleet;

    /// <summary>Writes the header. The stream stays the caller's to close.</summary>
    /// <exception cref="InvalidOperationException">The fleet has already stepped.</exception>
    public SiteTimelineWriter(Stream output, SiteFleet fleet)
    {
        if (fleet.Now >= 0) throw new InvalidOperationException("A timeline must begin before the fleet's first step.");
        _fleet = fleet;
        _lines = new(output);
        var (limits, site) = (fleet.Setup.Options.Kinematics, fleet.Setup.Site);
        Json.WriteStartObject();
        Json.WriteString("format", TimelineWriter.Format);
        Json.WriteNumber("version", TimelineWriter.Version);
        Json.WriteNumber("tick", fleet.Setup.Clock.Tick);
        TimelineWriter.WriteLimits(Json, limits);
        Json.WriteNumber("radius", fleet.Setup.Options.Radius);
        WriteNames("robots", fleet.Robots.Select(robot => robot.Id));
        WriteSite(site);
        _lines.EndLine();
    }

    private Utf8JsonWriter Json => _lines.Json;

    /// <summary>Writes the step that the fleet has just run, as one whole line.</summary>
    public void Write(IReadOnlyList<SiteEvent> events)
    {
        Json.WriteStartObject();
        Json.WriteNumber("s"u8, Math.Round(_fleet.Seconds, RunClock.Decimals));
        TimelineWriter.WritePlacements(Json, _fleet.Robots.Count, _fleet.Parts.Planner.Drives.PlacementOf);
        if (events.Count > 0)
        {
            Json.WriteStartArray("events"u8);
            foreach (var happening in events) WriteEvent(happening);
            Json.WriteEndArray();
        }
        _lines.EndLine();
    }

    /// <summary>Flushes the stream.</summary>
    public void Dispose() => _lines.Dispose();

    private void WriteSite(Site site)
    {
        Json.WriteStartObject("site");
        Json.WriteStartObject("nodes");
        foreach (var node in site.Nodes)
        {
            Json.WritePropertyName(node.Id);
            WritePoint(node.At);
        }
        Json.WriteEndObject();
        Json.WriteStartObject("stations");
        foreach (var station in site.Stations) WriteNames(station.Id, station.Nodes.Select(node => site.Nodes[node].Id));
        Json.WriteEndObject();
        Json.WriteStartArray("edges");
        foreach (var edge in site.Edges) WriteEdge(site, edge);
        Json.WriteEndArray();
        WriteNames("parking", site.Nodes.Where(node => node.IsParking).Select(node => node.Id));
        WriteNames("chargers", site.Nodes.Where(node => node.IsCharger).Select(node => node.Id));
        Json.WriteEndObject();
    }

    private void WriteEdge(Site site, SiteEdge edge)
    {
        Json.WriteStartObject();
        Json.WriteString("from", site.Nodes[edge.From].Id);
        Json.WriteString("to", site.Nodes[edge.To].Id);
        if (edge.MaxSpeed is { } limit) Json.WriteNumber("maxSpeed", limit);
        if (edge.Bends.Count > 0)
        {
            Json.WriteStartArray("points");
            foreach (var bend in edge.Bends) WritePoint(bend);
            Json.WriteEndArray();
        }
        Json.WriteEndObject();
    }

    private void WriteEvent(SiteEvent happening)
    {
        var task = happening.Transport?.Task;
        Json.WriteStartObject();
        Json.WriteString("type"u8, JsonNamingPolicy.CamelCase.ConvertName(happening.Kind.ToString()));
        if (task is not null) Json.WriteString("task"u8, task.Id);
        if (happening.Robot is { } robot) Json.WriteNumber("robot"u8, robot);
        if (happening.Kind == FleetEventKind.Add && task is not null)
        {
            Json.WriteString("from"u8, task.From);
            Json.WriteString("to"u8, task.To);
        }
        Json.WriteNumber("s"u8, Math.Round(happening.Seconds, RunClock.Decimals));
        Json.WriteEndObject();
    }

    private void WritePoint(Point point)
    {
        Json.WriteStartArray();
        Json.WriteNumberValue(Math.Round(point.X, RunClock.Decimals));
        Json.WriteNumberValue(Math.Round(point.Y, RunClock.Decimals));
        Json.WriteEndArray();
    }

    private void WriteNames(string key, IEnumerable<string> names)
    {
        Json.WriteStartArray(key);
        foreach (string name in names) Json.WriteStringValue(name);
        Json.WriteEndArray();
    }
}
