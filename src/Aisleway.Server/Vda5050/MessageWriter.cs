using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Aisleway.Server.Vda5050;

/// <summary>A node of a VDA 5050 order.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Sequence">Its place in the order.</param>
/// <param name="At">Where it lies, in metres.</param>
internal sealed record Node(string Id, long Sequence, (double X, double Y) At)
{
    /// <summary>Whether the way to it is a move from another cell, which is not yet complete.</summary>
    public bool IsMove { get; set; }

    public (string Type, string Id)? Action { get; set; }
}

/// <summary>Writes the messages for one robot.</summary>
internal sealed class MessageWriter(FleetFile file, Vehicle vehicle, Action<string, string> publish)
{
    public const string InstantPrefix = "instant-";

    private readonly Dictionary<string, long> _headerIds = [];

    // The 2.0 schemas spell two keys differently, and robots follow either spelling.
    private bool IsOld => vehicle.Version.StartsWith("2.0", StringComparison.Ordinal);

    public static string NewId(string prefix) => prefix + Guid.NewGuid().ToString("N")[..12];

    /// <summary>Sends released nodes only. The first is where the robot is, or where its base ends, and has no actions.</summary>
    public void SendOrder(string orderId, long updateId, IReadOnlyList<Node> nodes) => Send("order", new()
    {
        ["orderId"] = orderId,
        ["orderUpdateId"] = updateId,
        ["nodes"] = new JsonArray([.. nodes.Select((node, index) => NodeJson(node, withAction: index > 0))]),
        ["edges"] = new JsonArray([.. nodes.Zip(nodes.Skip(1), (from, to) => new JsonObject
        {
            ["edgeId"] = $"{from.Id}-{to.Id}",
            ["sequenceId"] = from.Sequence + 1,
            ["released"] = true,
            ["startNodeId"] = from.Id,
            ["endNodeId"] = to.Id,
            ["actions"] = new JsonArray(),
        })]),
    });

    public void SendInstantAction(string type)
    {
        var action = new JsonObject { ["actionId"] = NewId(InstantPrefix), ["actionType"] = type, ["blockingType"] = "NONE" };
        if (IsOld) action["actionName"] = type;
        var message = new JsonObject { ["actions"] = new JsonArray(action) };
        if (IsOld) message["instantActions"] = message["actions"]!.DeepClone();
        Send("instantActions", message);
    }

    /// <summary>Sends a message on one of the robot's topics, under the usual header.</summary>
    public void Send(string topic, JsonObject message)
    {
        _headerIds[topic] = _headerIds.GetValueOrDefault(topic) + 1;
        message["headerId"] = _headerIds[topic];
        message["timestamp"] = DateTime.UtcNow.ToString("yyyy-MM-ddTHH:mm:ss.fffZ", CultureInfo.InvariantCulture);
        message["version"] = vehicle.Version;
        message["manufacturer"] = vehicle.Manufacturer;
        message["serialNumber"] = vehicle.SerialNumber;
        publish(file.TopicOf(vehicle, topic), message.ToJsonString());
    }

    private JsonObject NodeJson(Node node, bool withAction)
    {
        var position = new JsonObject
        {
            ["x"] = node.At.X,
            ["y"] = node.At.Y,
            ["mapId"] = file.MapId,
            ["allowedDeviationXY"] = file.Deviation,
        };
        if (IsOld) position["allowedDeviationXy"] = file.Deviation;
        return new()
        {
            ["nodeId"] = node.Id,
            ["sequenceId"] = node.Sequence,
            ["released"] = true,
            ["nodePosition"] = position,
            ["actions"] = withAction && node.Action is var (type, id) ? new JsonArray(ActionJson(type, id)) : [],
        };
    }

    private JsonObject ActionJson(string type, string id) => new()
    {
        ["actionId"] = id,
        ["actionType"] = type,
        ["blockingType"] = "HARD",
        ["actionParameters"] = vehicle.Actions.TryGetValue(type, out var parameters)
            ? new JsonArray([.. parameters.EnumerateObject().Select(ParameterJson)])
            : [],
    };

    private static JsonObject ParameterJson(JsonProperty parameter) =>
        new() { ["key"] = parameter.Name, ["value"] = JsonNode.Parse(parameter.Value.GetRawText()) };
}
