using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using Aisleway.Floors;
using Aisleway.Floors.Graphs;

namespace Aisleway.Formats.Sites;

/// <summary>Writes a site as LIF 1.0.0: one layout, for one vehicle type.</summary>
internal sealed class LifWriter(Utf8JsonWriter json, Site site)
{
    /// <summary>LIF has no parking flag, so a node's description says it.</summary>
    public const string ParkingDescription = "Parking place";

    private const string UsualVehicleType = "robot";

    // Indenting doubles a file's size, and nobody reads a large one by eye.
    private const int MostIndentedEdges = 20_000;
    private const int FlushBytes = 1 << 16;

    private static readonly SiteAction _charge = new("startCharging", false, "HARD", []);

    public static void Write(Stream output, Site site, string name, DateTimeOffset now)
    {
        var options = new JsonWriterOptions
        {
            Indented = site.Edges.Count <= MostIndentedEdges,
            Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
        };
        using (var json = new Utf8JsonWriter(output, options)) new LifWriter(json, site).WriteFile(name, now);
        output.WriteByte((byte)'\n');
    }

    /// <summary>What the site has, and LIF cannot say.</summary>
    public static IEnumerable<string> Losses(Site site)
    {
        if (site.Blocks.Count > 0) yield return "LIF has no blocks, so those are left out";
        if (site.Nodes.Any(node => !node.MayStay)) yield return "LIF has no nodes that forbid stopping, so those become plain ones";
    }

    private void WriteFile(string name, DateTimeOffset now)
    {
        json.WriteStartObject();
        json.WriteStartObject("metaInformation");
        json.WriteString("projectIdentification", name);
        json.WriteString("creator", "Aisleway");
        json.WriteString("exportTimestamp", now.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.ff'Z'", CultureInfo.InvariantCulture));
        json.WriteString("lifVersion", "1.0.0");
        json.WriteEndObject();
        WriteObjects("layouts", [name], WriteLayout);
        json.WriteEndObject();
    }

    private void WriteLayout(string name)
    {
        json.WriteString("layoutId", name);
        json.WriteString("layoutVersion", "1");
        WriteObjects("nodes", site.Nodes, WriteNode);
        WriteObjects("edges", site.Edges, WriteEdge);
        WriteObjects("stations", site.Stations, WriteStation);
    }

    private void WriteNode(SiteNode node)
    {
        json.WriteString("nodeId", node.Id);
        if (node.IsParking) json.WriteString("nodeDescription", ParkingDescription);
        if (node.MapId is { } map) json.WriteString("mapId", map);
        json.WriteStartObject("nodePosition");
        WritePoint(node.At);
        json.WriteEndObject();
        WriteObjects("vehicleTypeNodeProperties", [node], WriteNodeProperties);
    }

    private void WriteNodeProperties(SiteNode node)
    {
        json.WriteString("vehicleTypeId", site.VehicleType ?? UsualVehicleType);
        if (node.Theta is { } theta) json.WriteNumber("theta", theta);
        bool needsCharge = node.IsCharger && !node.Actions.Any(action => action.Type == _charge.Type);
        WriteActions(needsCharge ? [.. node.Actions, _charge] : node.Actions);
    }

    private void WriteEdge(SiteEdge edge)
    {
        json.WriteString("edgeId", edge.Id);
        json.WriteString("startNodeId", site.Nodes[edge.From].Id);
        json.WriteString("endNodeId", site.Nodes[edge.To].Id);
        WriteObjects("vehicleTypeEdgeProperties", [edge], WriteEdgeProperties);
    }

    private void WriteEdgeProperties(SiteEdge edge)
    {
        json.WriteString("vehicleTypeId", site.VehicleType ?? UsualVehicleType);

        // Forwards is left unsaid, as it would make a robot that can drive sideways turn for nothing.
        if (edge.IsReversing)
        {
            json.WriteNumber("vehicleOrientation", Math.PI);
            json.WriteString("orientationType", "TANGENTIAL");
        }
        json.WriteBoolean("rotationAllowed", false);
        if (edge.MaxSpeed is { } speed) json.WriteNumber("maxSpeed", speed);
        if (!edge.TakesEmpty || !edge.TakesLoaded)
        {
            json.WriteStartObject("loadRestriction");
            json.WriteBoolean("unloaded", edge.TakesEmpty);
            json.WriteBoolean("loaded", edge.TakesLoaded);
            json.WriteEndObject();
        }
        if (edge.Bends.Count > 0) WriteTrajectory(site.LineOf(edge));
        WriteActions(edge.Actions);
    }

    /// <summary>A NURBS of degree 1 is the straight pieces between its control points.</summary>
    private void WriteTrajectory(Point[] line)
    {
        json.WriteStartObject("trajectory");
        json.WriteNumber("degree", 1);
        json.WriteStartArray("knotVector");
        foreach (double knot in Nurbs.EvenKnots(1, line.Length)) json.WriteNumberValue(knot);
        json.WriteEndArray();
        WriteObjects("controlPoints", line, WritePoint);
        json.WriteEndObject();
    }

    private void WriteStation(SiteStation station)
    {
        json.WriteString("stationId", station.Id);
        json.WriteStartArray("interactionNodeIds");
        foreach (int node in station.Nodes) json.WriteStringValue(site.Nodes[node].Id);
        json.WriteEndArray();
    }

    private void WriteActions(IReadOnlyList<SiteAction> actions)
    {
        if (actions.Count > 0) WriteObjects("actions", actions, WriteAction);
    }

    private void WriteAction(SiteAction action)
    {
        json.WriteString("actionType", action.Type);
        json.WriteString("requirementType", action.IsRequired ? "REQUIRED" : "CONDITIONAL");
        json.WriteString("blockingType", action.BlockingType);
        if (action.Parameters.Count > 0) WriteObjects("actionParameters", action.Parameters, WriteParameter);
    }

    private void WriteParameter((string Key, string Value) parameter)
    {
        json.WriteString("key", parameter.Key);
        json.WriteString("value", parameter.Value);
    }

    private void WritePoint(Point point)
    {
        // Adding 0 turns -0 into 0.
        json.WriteNumber("x", point.X + 0.0);
        json.WriteNumber("y", point.Y + 0.0);
    }

    private void WriteObjects<T>(string key, IEnumerable<T> items, Action<T> writeFields)
    {
        json.WriteStartArray(key);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeFields(item);
            json.WriteEndObject();
            if (json.BytesPending > FlushBytes) json.Flush();
        }
        json.WriteEndArray();
    }
}
