using System.Text.Json.Nodes;
using Aisleway.Floors;
using Aisleway.Floors.Graphs;
using Aisleway.Formats.Sites;

namespace Aisleway.Server.Vda5050;

internal sealed record OrderAction(string Type, string Id);

/// <summary>A cell to drive to, on a site the edge to take, and the standard's name of what to do there.</summary>
internal readonly record struct OrderStop(int Cell, int Edge = MetricGraph.NoEdge, string? Action = null);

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

    /// <summary>Whether it has that action, or any that the site asks for on every pass.</summary>
    public bool HasActions => Json["actions"] is JsonArray { Count: > 0 };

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

    private readonly ActionWriter _actions = new(map, channel);

    private Factsheet Sheet => channel.Factsheet;

    /// <summary>The fields that the robot's factsheet requires, and that we have no value for.</summary>
    public IEnumerable<string> MissingFields => Sheet.RequiredFields
        .Except(map.HasOwnEdges ? [.. _knownFields, "trajectory"] : _knownFields, StringComparer.OrdinalIgnoreCase);

    /// <summary>An order's first node, on a cell. Its deviation takes in a robot that has shifted since it got there.</summary>
    public Node StartOn(int cell, Position at, string? actionType = null)
    {
        double deviation = Math.Max(map.File.Deviation, Math.Round(map.Distance(at, cell) + map.File.Deviation / 2, 3));
        double? required = actionType is null ? null : map.RequiredTheta(cell, acts: true, channel.Vehicle);
        var node = new Node(NodeIdOf(cell), 0, cell, map.Metres(cell), required ?? at.Theta) { Action = ActionOf(actionType) };
        return Written(node, required is not null || Sheet.Requires("theta"), deviation, isReached: false);
    }

    /// <summary>A temporary first node, for a robot that has stopped between two.</summary>
    public Node StartNear(int cell, Position at)
    {
        var node = new Node(Sheet.HasNumericIds ? $"{map.Floor.Roadmap.Count}" : "start", 0, cell, (at.X, at.Y), at.Theta);
        return Written(node, Sheet.Requires("theta"), map.File.Deviation, isReached: false);
    }

    /// <summary>The node after another. It may be on the same cell, which is how an action is done on the spot.</summary>
    public Node Next(Node before, OrderStop stop, bool isLoaded)
    {
        var (cell, edge) = (stop.Cell, map.SiteEdgeOf(stop.Edge));
        bool isMove = cell != before.Cell;
        double? required = map.RequiredTheta(cell, acts: stop.Action is not null, channel.Vehicle);
        double theta = required ?? (isMove ? HeadingOnArrival(before.At, edge, map.Metres(cell)) : before.Theta);
        var node = new Node(NodeIdOf(cell), before.Sequence + SequenceStep, cell, map.Metres(cell), theta)
        {
            Action = ActionOf(stop.Action),
            IsMove = isMove,
        };
        // A heading would make a robot that can drive sideways turn for nothing.
        bool wantsHeading = map.PlansTurns || (Sheet.Steers && !map.HasOwnEdges);
        bool hasTheta = required is not null || Sheet.Requires("theta") || (isMove && wantsHeading);
        var written = Written(node, hasTheta, map.File.Deviation, isReached: edge is not null);
        return written with { Edge = EdgeJson(before, node, edge, isLoaded) };
    }

    private static double HeadingOnArrival((double X, double Y) from, SiteEdge? edge, (double X, double Y) to)
    {
        if (edge?.Bends is [.., var bend]) from = (bend.X, bend.Y);
        return Math.Atan2(to.Y - from.Y, to.X - from.X) + (edge?.IsReversing == true ? Math.PI : 0);
    }

    private string NodeIdOf(int cell) => map.NodeIdOf(cell, Sheet.HasNumericIds);

    private OrderAction? ActionOf(string? type) => type is null ? null : new(type, channel.NewId(type));

    private Node Written(Node node, bool hasTheta, double deviation, bool isReached)
    {
        var actions = _actions.OnEveryPass(isReached ? map.SiteNodeOf(node.Cell, channel.Vehicle)?.Actions : null);
        if (node.Action is { } action) actions.Add(_actions.ForWork(action, node.Cell));
        var json = new JsonObject
        {
            ["nodeId"] = node.Id,
            ["sequenceId"] = node.Sequence,
            ["released"] = true,
            ["actions"] = actions,
        };
        if (Sheet.Allows("nodePosition") || node.Id != map.KnownIdOf(node.Cell))
            json["nodePosition"] = PositionJson(node, hasTheta, deviation);
        return node with { Json = json };
    }

    private JsonObject PositionJson(Node node, bool hasTheta, double deviation)
    {
        var json = new JsonObject { ["x"] = node.At.X, ["y"] = node.At.Y, ["mapId"] = map.MapIdOf(node.Cell) };
        if (hasTheta && Sheet.Allows("theta")) json["theta"] = Math.IEEERemainder(node.Theta, Math.Tau);
        if (json.ContainsKey("theta") ? Sheet.Allows("allowedDeviationTheta") : Sheet.Requires("allowedDeviationTheta"))
            json["allowedDeviationTheta"] = ThetaDeviation;
        if (!Sheet.Allows("allowedDeviationXY")) return json;
        json["allowedDeviationXY"] =
            channel.Version.Is3 ? new JsonObject { ["a"] = deviation, ["b"] = deviation, ["theta"] = 0 } : deviation;
        if (channel.Version.Is20) json["allowedDeviationXy"] = deviation;
        return json;
    }

    private JsonObject EdgeJson(Node from, Node to, SiteEdge? edge, bool isLoaded)
    {
        var json = new JsonObject
        {
            ["edgeId"] = edge?.IdInFile ?? edge?.Id ?? EdgeIdOf(from, to),
            ["sequenceId"] = from.Sequence + 1,
            ["released"] = true,
            ["actions"] = _actions.OnEveryPass(edge?.Actions),
        };
        if (!channel.Version.Is3)
        {
            json["startNodeId"] = from.Id;
            json["endNodeId"] = to.Id;
        }
        string speedKey = channel.Version.Is3 ? "maximumSpeed" : "maxSpeed";
        double? limit = ((double?[])[map.SpeedLimit(from.Cell, to.Cell, isLoaded, channel.Vehicle), edge?.MaxSpeed]).Min()
            ?? (Sheet.Requires(speedKey) ? Sheet.TopSpeed : null);
        if (limit is { } speed && Sheet.Allows(speedKey)) json[speedKey] = Math.Min(speed, Sheet.TopSpeed ?? speed);
        Point[] line = [new(from.At.X, from.At.Y), .. edge?.Bends ?? [], new(to.At.X, to.At.Y)];
        if (Sheet.Requires("length")) json["length"] = Math.Round(Curves.Length(line), 6);
        bool reverses = edge?.IsReversing == true;
        if (reverses ? Sheet.Allows("orientation") : Sheet.Requires("orientation")) json["orientation"] = reverses ? Math.PI : 0;
        // A robot that does not ask for curves knows them, or drives straight.
        if (map.HasOwnEdges && (line.Length > 2 ? Sheet.Lists("trajectory") : Sheet.Requires("trajectory")))
            json["trajectory"] = TrajectoryOf(line);
        return json;
    }

    private string EdgeIdOf(Node from, Node to)
    {
        string id = TiledMap.EdgeIdOf(from.Id, to.Id);
        return !Sheet.HasNumericIds && id.Length <= Sheet.LongestId ? id : map.ShortEdgeId(from.Cell, to.Cell);
    }

    /// <summary>A line of straight pieces, as a NURBS of degree 1.</summary>
    private static JsonObject TrajectoryOf(Point[] line)
    {
        var inner = Enumerable.Range(0, line.Length).Select(index => (double)index / (line.Length - 1));
        return new()
        {
            ["degree"] = 1,
            ["knotVector"] = new JsonArray([.. inner.Prepend(0).Append(1).Select(knot => (JsonNode)knot)]),
            ["controlPoints"] =
                new JsonArray([.. line.Select(at => new JsonObject { ["x"] = at.X, ["y"] = at.Y, ["weight"] = 1 })]),
        };
    }
}
