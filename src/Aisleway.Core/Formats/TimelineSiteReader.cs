using System.Text.Json;
using Aisleway.Checking;
using Aisleway.Common;
using Aisleway.Floors.Graphs;

namespace Aisleway.Formats;

/// <summary>Reads the <c>site</c> of a timeline's header.</summary>
internal sealed class TimelineSiteReader(JsonElement site, Func<string, InputException> refuse)
{
    // Leaves room for the coordinates of a map projection.
    public const int MostMetres = 100_000_000;

    private readonly Dictionary<string, Point> _nodes = [];

    public TimelineSite Read()
    {
        ReadNodes();
        return new(_nodes, ReadStations(), ReadEdges())
        {
            Parking = ReadMarkedNodes("parking"),
            Chargers = ReadMarkedNodes("chargers"),
        };
    }

    /// <summary>An object's value for a key, unless that is missing or null.</summary>
    private static JsonElement? ValueOf(JsonElement json, string key) =>
        json.ValueKind == JsonValueKind.Object && json.TryGetProperty(key, out var value) && value.ValueKind != JsonValueKind.Null
            ? value
            : null;

    private void ReadNodes()
    {
        if (ValueOf(site, "nodes") is not { ValueKind: JsonValueKind.Object } nodes || nodes.GetPropertyCount() == 0)
            throw refuse("the header's 'site' needs 'nodes', an object with [x, y] for each node's id");
        foreach (var node in nodes.EnumerateObject())
        {
            string subject = $"the site's node '{Quote.Shorten(node.Name)}'";
            if (!_nodes.TryAdd(node.Name, ReadPoint(node.Value, subject))) throw refuse($"{subject} is listed twice");
        }
    }

    private Dictionary<string, string[]> ReadStations()
    {
        Dictionary<string, string[]> stations = [];
        if (ValueOf(site, "stations") is not { } json) return stations;
        if (json.ValueKind != JsonValueKind.Object)
            throw refuse("the site's 'stations' must be an object with a list of node ids for each station's id");
        foreach (var station in json.EnumerateObject())
        {
            string subject = $"the site's station '{Quote.Shorten(station.Name)}'";
            if (!stations.TryAdd(station.Name, ReadNodeIds(station.Value, subject))) throw refuse($"{subject} is listed twice");
        }
        return stations;
    }

    private TimelineEdge[] ReadEdges() => ValueOf(site, "edges") is { ValueKind: JsonValueKind.Array } edges
        ? [.. edges.EnumerateArray().Select((edge, index) => ReadEdge(edge, $"the site's edge {index + 1}"))]
        : throw refuse("the header's 'site' needs 'edges', a list");

    private TimelineEdge ReadEdge(JsonElement edge, string subject)
    {
        string EndOf(string key) =>
            ReadNodeId(ValueOf(edge, key) ?? throw refuse($"{subject} needs '{key}', a node's id"), subject);
        string from = EndOf("from");
        string to = EndOf("to");
        return new(from, to, [_nodes[from], .. ReadBends(edge, subject), _nodes[to]], ReadMaxSpeed(edge, subject));
    }

    private Point[] ReadBends(JsonElement edge, string subject)
    {
        if (ValueOf(edge, "points") is not { } points) return [];
        if (points.ValueKind != JsonValueKind.Array) throw refuse($"the 'points' of {subject} must be a list");
        string eachPoint = $"each point of {subject}";
        return [.. points.EnumerateArray().Select(point => ReadPoint(point, eachPoint))];
    }

    private double ReadMaxSpeed(JsonElement edge, string subject)
    {
        if (ValueOf(edge, "maxSpeed") is not { } given) return double.PositiveInfinity;
        return TripEvent.NumberOf(given) is >= 0 and var speed
            ? speed
            : throw refuse($"the 'maxSpeed' of {subject} must be a number, 0 or more");
    }

    private string[] ReadMarkedNodes(string key) => ValueOf(site, key) is { } ids ? ReadNodeIds(ids, $"the site's '{key}'") : [];

    private string[] ReadNodeIds(JsonElement ids, string subject) => ids.ValueKind == JsonValueKind.Array
        ? [.. ids.EnumerateArray().Select(id => ReadNodeId(id, subject))]
        : throw refuse($"{subject} must be a list of node ids");

    private string ReadNodeId(JsonElement json, string subject)
    {
        string id = json.ToString();
        return _nodes.ContainsKey(id) ? id : throw refuse($"{subject} names '{Quote.Shorten(id)}', which is not among the nodes");
    }

    private Point ReadPoint(JsonElement json, string subject)
    {
        bool isPair = json.ValueKind == JsonValueKind.Array && json.GetArrayLength() == 2;
        if (!isPair || TripEvent.NumberOf(json[0]) is not { } x || TripEvent.NumberOf(json[1]) is not { } y)
            throw refuse($"{subject} must be [x, y], in metres");
        return Math.Max(Math.Abs(x), Math.Abs(y)) <= MostMetres
            ? new(x, y)
            : throw refuse($"{subject} must be within {MostMetres} m of the origin");
    }
}
