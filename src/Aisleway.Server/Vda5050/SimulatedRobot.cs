using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Aisleway.Server.Vda5050;

/// <summary>A plain robot that speaks the protocol: it drives from node to node at one speed, and does their actions.</summary>
internal sealed class SimulatedRobot(FleetFile file, Vehicle vehicle, Cell start, Action<string, string> publish)
{
    private const double Speed = 3, ActionSeconds = 0.6, DrainPerMetre = 0.1, ChargePerSecond = 5, FullCharge = 100;

    private readonly MessageWriter _messages = new(file, vehicle, publish);
    private readonly ConcurrentQueue<JsonNode> _inbox = new();
    private readonly List<JsonNode> _nodes = [];
    private ActionState[] _actions = [];
    private RobotError[] _errors = [];
    private (string Id, long Update) _order = ("", 0);
    private (string Id, long Sequence) _last = ("", 0);
    private double _actionLeft, _charge = FullCharge;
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
            else foreach (var action in message["actions"]!.AsArray()) DoInstantAction((string)action!["actionType"]!);
            _hasNews = true;
        }
        if (IsManual)
        {
            _order = ("", 0);
            _actions = [];
            _nodes.Clear();
        }
        if (_isCharging)
        {
            _charge = Math.Min(FullCharge, _charge + ChargePerSecond * seconds);
            _isCharging = _charge < FullCharge;
        }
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
        bool followsOn = id == _order.Id ? first == end : _nodes.Count == 0 && IsAt(nodes[0]!);
        if (RejectsOrders || IsManual || _isCharging || !followsOn)
        {
            _errors = [new("orderError", "WARNING", "the order cannot be taken now")];
            return;
        }
        if (id != _order.Id) _last = first;
        _order = (id, update);
        _errors = [];
        _actions = [.. _actions.Where(action => !action.HasEnded())];
        _nodes.AddRange(nodes.Skip(1)!);
    }

    private bool IsAt(JsonNode node) =>
        double.Hypot((double)node["nodePosition"]!["x"]! - At.X, (double)node["nodePosition"]!["y"]! - At.Y) <= file.Deviation;

    private void DoInstantAction(string instant)
    {
        if (instant == "cancelOrder") _nodes.Clear();
        _isCharging &= instant != "stopCharging";
    }

    private void Drive(double metres)
    {
        var node = _nodes[0];
        var target = node["nodePosition"]!;
        var (across, up) = ((double)target["x"]! - At.X, (double)target["y"]! - At.Y);
        double distance = double.Hypot(across, up);
        double share = distance <= metres ? 1 : metres / distance;
        At = (At.X + across * share, At.Y + up * share);
        _charge = Math.Max(0, _charge - DrainPerMetre * distance * share);
        if (share < 1) return;
        _nodes.RemoveAt(0);
        _last = ((string)node["nodeId"]!, (long)node["sequenceId"]!);
        _hasNews = true;
        if (node["actions"]!.AsArray().FirstOrDefault() is not { } action) return;
        _actions = [new((string)action["actionId"]!, "RUNNING", (string?)action["actionType"])];
        _actionLeft = ActionSeconds;
    }

    private void Act(ActionState action, double seconds)
    {
        _actionLeft -= seconds;
        if (_actionLeft > 0) return;
        bool fails = action.ActionType switch { "pick" => _isLoaded || PicksToFail > 0, "drop" => !_isLoaded, _ => false };
        if (fails) PicksToFail = Math.Max(0, PicksToFail - 1);
        else if (action.ActionType == "startCharging") _isCharging = true;
        else _isLoaded = !_isLoaded;
        _actions = [action with { ActionStatus = fails ? "FAILED" : "FINISHED" }];
        _hasNews = true;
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
