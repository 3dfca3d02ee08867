using System.Text.Json.Nodes;

namespace Aisleway.Server.Vda5050;

internal sealed record OrderAction(string Type, string Id);

/// <summary>A node of a VDA 5050 order. Its JSON is written once, as an update must begin with the very same node.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Sequence">Its place in the order.</param>
/// <param name="Cell">The cell on which it lies.</param>
/// <param name="At">Where it lies, in metres.</param>
/// <param name="Theta">The way that the robot faces there.</param>
internal sealed record Node(string Id, long Sequence, int Cell, (double X, double Y) At, double Theta)
{
    public OrderAction? Action { get; init; }

    public JsonObject Json { get; init; } = [];

    /// <summary>The edge that leads to it, unless it is an order's first.</summary>
    public JsonObject? Edge { get; init; }

    /// <summary>Whether the way to it is a move from another cell, which is not yet complete.</summary>
    public bool IsMove { get; set; }
}

/// <summary>Writes nodes and edges in a robot's version, with the optional fields that its factsheet allows.</summary>
internal sealed class OrderWriter(RobotMap map, RobotChannel channel)
{
    // Nodes and edges take sequence numbers in turn.
    private const int SequenceStep = 2;

    // How far a robot's heading may be off, in radians: about six degrees.
    private const double ThetaDeviation = 0.1;

    private static readonly string[] _knownFields =
    [
        "nodePosition", "x", "y", "mapId", "theta", "allowedDeviationXY", "allowedDeviationTheta", "maxSpeed", "maximumSpeed",
        "length", "orientation", "actionParameters",
    ];

    private Factsheet Sheet => channel.Factsheet;

    /// <summary>The fields that the robot's factsheet requires, and that we have no value for.</summary>
    public IEnumerable<string> MissingFields => Sheet.RequiredFields.Except(_knownFields, StringComparer.OrdinalIgnoreCase);

    /// <summary>An order's first node, on a cell. Its deviation takes in a robot that has shifted since it got there.</summary>
    public Node StartOn(int cell, Position at)
    {
        double deviation = Math.Max(map.File.Deviation, Math.Round(map.Distance(at, cell) + map.File.Deviation / 2, 3));
        return Written(new(NodeIdOf(cell), 0, cell, map.Metres(cell), at.Theta), Sheet.Requires("theta"), deviation);
    }

    /// <summary>A temporary first node, for a robot that has stopped between two.</summary>
    public Node StartNear(int cell, Position at)
    {
        var node = new Node(Sheet.HasNumericIds ? $"{map.Grid.Count}" : "start", 0, cell, (at.X, at.Y), at.Theta);
        return Written(node, Sheet.Requires("theta"), map.File.Deviation);
    }

    /// <summary>The node after another. It may be on the same cell, which is how an action is done on the spot.</summary>
    public Node Next(Node before, int cell, string? actionType, bool isLoaded)
    {
        var at = map.Metres(cell);
        bool isMove = cell != before.Cell;
        double? required = map.RequiredTheta(cell, acts: actionType is not null);
        double theta = required ?? (isMove ? Math.Atan2(at.Y - before.At.Y, at.X - before.At.X) : before.Theta);
        var node = new Node(NodeIdOf(cell), before.Sequence + SequenceStep, cell, at, theta)
        {
            Action = actionType is null ? null : new(actionType, channel.NewId(actionType)),
            IsMove = isMove,
        };
        // A heading would make a robot that can drive sideways turn for nothing.
        bool hasTheta = required is not null || Sheet.Requires("theta") || (isMove && (map.PlansTurns || Sheet.Steers));
        return Written(node, hasTheta, map.File.Deviation) with { Edge = EdgeJson(before, node, isLoaded) };
    }

    private string NodeIdOf(int cell) => map.NodeIdOf(cell, Sheet.HasNumericIds);

    private Node Written(Node node, bool hasTheta, double deviation)
    {
        var json = new JsonObject
        {
            ["nodeId"] = node.Id,
            ["sequenceId"] = node.Sequence,
            ["released"] = true,
            ["actions"] = node.Action is { } action ? new JsonArray(ActionJson(action, node.Cell)) : [],
        };
        // Only a node with the site's own id means anything to a robot without its position.
        if (Sheet.Allows("nodePosition") || node.Id != map.LocationAt(node.Cell)?.NodeId)
            json["nodePosition"] = PositionJson(node, hasTheta, deviation);
        return node with { Json = json };
    }

    private JsonObject PositionJson(Node node, bool hasTheta, double deviation)
    {
        var json = new JsonObject { ["x"] = node.At.X, ["y"] = node.At.Y, ["mapId"] = map.File.MapId };
        if (hasTheta && Sheet.Allows("theta")) json["theta"] = Math.IEEERemainder(node.Theta, Math.Tau);
        if (json.ContainsKey("theta") ? Sheet.Allows("allowedDeviationTheta") : Sheet.Requires("allowedDeviationTheta"))
            json["allowedDeviationTheta"] = ThetaDeviation;
        if (!Sheet.Allows("allowedDeviationXY")) return json;
        json["allowedDeviationXY"] =
            channel.Version.Is3 ? new JsonObject { ["a"] = deviation, ["b"] = deviation, ["theta"] = 0 } : deviation;
        if (channel.Version.Is20) json["allowedDeviationXy"] = deviation;
        return json;
    }

    private JsonObject EdgeJson(Node from, Node to, bool isLoaded)
    {
        var json = new JsonObject
        {
            ["edgeId"] = EdgeIdOf(from, to),
            ["sequenceId"] = from.Sequence + 1,
            ["released"] = true,
            ["actions"] = new JsonArray(),
        };
        if (!channel.Version.Is3)
        {
            json["startNodeId"] = from.Id;
            json["endNodeId"] = to.Id;
        }
        string speedKey = channel.Version.Is3 ? "maximumSpeed" : "maxSpeed";
        double? limit = map.SpeedLimit(from.Cell, to.Cell, isLoaded) ?? (Sheet.Requires(speedKey) ? Sheet.TopSpeed : null);
        if (limit is { } speed && Sheet.Allows(speedKey)) json[speedKey] = Math.Min(speed, Sheet.TopSpeed ?? speed);
        if (Sheet.Requires("length")) json["length"] = Math.Round(double.Hypot(to.At.X - from.At.X, to.At.Y - from.At.Y), 6);
        if (Sheet.Requires("orientation")) json["orientation"] = 0;
        return json;
    }

    private string EdgeIdOf(Node from, Node to)
    {
        string id = RobotMap.EdgeIdOf(from.Id, to.Id);
        if (!Sheet.HasNumericIds && id.Length <= Sheet.LongestId) return id;
        // The cell that it leaves, and a digit for the neighbour that it leads to, as on a keypad.
        var (start, end) = (map.Grid.Locate(from.Cell), map.Grid.Locate(to.Cell));
        return $"{from.Cell}{5 + end.X - start.X + 3 * (end.Y - start.Y)}";
    }

    private JsonObject ActionJson(OrderAction action, int cell)
    {
        var parameters = map.ParametersOf(action.Type, cell, channel.Vehicle.Actions)
            .Where(parameter => Sheet.AllowsParameter(action.Type, parameter.Name))
            .Select(parameter =>
                new JsonObject { ["key"] = parameter.Name, ["value"] = JsonNode.Parse(parameter.Value.GetRawText()) })
            .ToArray<JsonNode>();
        var json = new JsonObject { ["actionId"] = action.Id, ["actionType"] = action.Type, ["blockingType"] = "HARD" };
        if (parameters.Length > 0) json["actionParameters"] = new JsonArray(parameters);
        return json;
    }
}
