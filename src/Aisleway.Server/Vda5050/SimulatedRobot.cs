using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Aisleway.Server.Vda5050;

/// <summary>A plain robot that speaks the protocol: it drives from node to node at one speed, and does their actions.</summary>
internal sealed class SimulatedRobot(FleetFile file, Vehicle vehicle, Cell start, Action<string, string> publish)
{
    private const double Speed = 3, ActionSeconds = 0.6, DrainPerMetre = 0.1, ChargePerSecond = 5;

    private readonly Messages _messages = new(file, vehicle, publish);
    private readonly ConcurrentQueue<JsonNode> _inbox = new();
    private readonly List<JsonNode> _nodes = [];
    private ActionState[] _actions = [];
    private RobotError[] _errors = [];
    private (string Id, long Update) _order = ("", 0);
    private (string Id, long Sequence) _last = ("", 0);
    private double _actionLeft, _charge = 100;
    private bool _isLoaded, _isCharging, _hasNews = true;

    public Vehicle Vehicle => vehicle;

    public (double X, double Y) At { get; set; } = file.Metres(start);

    public bool IsManual { get; set; }

    /// <summary>It answers and takes orders, but neither drives nor gets on with an action.</summary>
    public bool IsHeldUp { get; set; }

    public bool IsLoaded => _isLoaded;

    /// <summary>The nodes that it has yet to reach.</summary>
    public IEnumerable<JsonNode> Ahead => _nodes;

    public bool RejectsOrders { get; set; }

    public int PicksToFail { get; set; }

    public void Receive(byte[] payload) => _inbox.Enqueue(JsonNode.Parse(payload)!);

    public void Run(double seconds)
    {
        while (_inbox.TryDequeue(out var message))
        {
            if (message["nodes"] is JsonArray nodes) TakeOrder((string)message["orderId"]!, (long)message["orderUpdateId"]!, nodes);
            else foreach (var action in message["actions"]!.AsArray()) Obey((string)action!["actionType"]!);
            _hasNews = true;
        }
        if (IsManual) (_order, _actions) = (("", 0), []);
        if (IsManual) _nodes.Clear();
        if (_isCharging) _isCharging = (_charge = Math.Min(100, _charge + ChargePerSecond * seconds)) < 100;
        if (IsHeldUp) seconds = 0;
        if (_actions is [.., { ActionStatus: "RUNNING" } running]) Act(running, seconds);
        else if (_nodes.Count > 0) Drive(seconds * Speed * file.CellSize);
        if (_hasNews) Report();
    }

    private void TakeOrder(string id, long update, JsonArray nodes)
    {
        if (id == _order.Id && update <= _order.Update) return;
        var first = ((string)nodes[0]!["nodeId"]!, (long)nodes[0]!["sequenceId"]!);
        var end = _nodes is [.., var last] ? ((string)last["nodeId"]!, (long)last["sequenceId"]!) : _last;
        if (RejectsOrders || IsManual || _isCharging || (id == _order.Id ? first != end : _nodes.Count > 0 || !IsAt(nodes[0]!)))
        {
            _errors = [new("orderError", "WARNING", "the order cannot be taken now")];
            return;
        }
        if (id != _order.Id) _last = first;
        (_order, _errors, _actions) = ((id, update), [], [.. _actions.Where(action => !action.HasEnded())]);
        _nodes.AddRange(nodes.Skip(1)!);
    }

    private bool IsAt(JsonNode node) =>
        double.Hypot((double)node["nodePosition"]!["x"]! - At.X, (double)node["nodePosition"]!["y"]! - At.Y) <= file.Deviation;

    private void Obey(string instant)
    {
        if (instant == "cancelOrder") _nodes.Clear();
        _isCharging &= instant != "stopCharging";
    }

    private void Drive(double metres)
    {
        var (node, target) = (_nodes[0], _nodes[0]["nodePosition"]!);
        var (across, up) = ((double)target["x"]! - At.X, (double)target["y"]! - At.Y);
        double distance = double.Hypot(across, up), share = distance <= metres ? 1 : metres / distance;
        At = (At.X + across * share, At.Y + up * share);
        _charge = Math.Max(0, _charge - DrainPerMetre * distance * share);
        if (share < 1) return;
        _nodes.RemoveAt(0);
        (_last, _hasNews) = (((string)node["nodeId"]!, (long)node["sequenceId"]!), true);
        if (node["actions"]!.AsArray().FirstOrDefault() is { } action)
            (_actions, _actionLeft) = ([new((string)action["actionId"]!, "RUNNING", (string?)action["actionType"])], ActionSeconds);
    }

    private void Act(ActionState action, double seconds)
    {
        if ((_actionLeft -= seconds) > 0) return;
        bool fails = action.ActionType switch { "pick" => _isLoaded || PicksToFail > 0, "drop" => !_isLoaded, _ => false };
        if (fails) PicksToFail = Math.Max(0, PicksToFail - 1);
        else if (action.ActionType == "startCharging") _isCharging = true;
        else _isLoaded = !_isLoaded;
        (_actions, _hasNews) = ([action with { ActionStatus = fails ? "FAILED" : "FINISHED" }], true);
    }

    private void Report()
    {
        _hasNews = false;
        _messages.Send("state", JsonSerializer.SerializeToNode(
            new
            {
                OrderId = _order.Id,
                OrderUpdateId = _order.Update,
                LastNodeId = _last.Id,
                LastNodeSequenceId = _last.Sequence,
                NodeStates = _nodes.Select(node => new NodeState((string)node["nodeId"]!, (long)node["sequenceId"]!, true)),
                EdgeStates = Array.Empty<object>(),
                ActionStates = _actions,
                AgvPosition = new Position(At.X, At.Y, file.MapId),
                Driving = _nodes.Count > 0,
                Loads = _isLoaded ? new[] { new { LoadType = "shelf" } } : [],
                BatteryState = new BatteryState(_charge, _isCharging),
                OperatingMode = IsManual ? "MANUAL" : "AUTOMATIC",
                Errors = _errors,
                SafetyState = new SafetyState(),
            },
            JsonSerializerOptions.Web)!.AsObject());
    }
}
