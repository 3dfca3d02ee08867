using System.Text.Json.Nodes;

namespace Aisleway.Server.Vda5050;

/// <summary>
/// A VDA 5050 order. It has no horizon, and grows as nodes are released. One update at a time is sent again and again, until
/// the robot's state shows it.
/// </summary>
internal sealed class VdaOrder(string id, List<Node> firstNodes)
{
    private const int SendsBeforeRejection = 2, QuickSends = 6;

    private static readonly TimeSpan _resend = TimeSpan.FromMilliseconds(500), _slowResend = TimeSpan.FromSeconds(2);
    private static readonly string[] _rejections =
    [
        "validationError", "orderError", "orderUpdateError", "noRouteError", "VALIDATION_FAILURE", "UNSUPPORTED_PARAMETER",
        "INVALID_ORDER_ACTION", "OUTDATED_ORDER_UPDATE", "SAME_ORDER_UPDATE_ID", "ORDER_UPDATE_FOLLOWING_CANCEL",
        "INSUFFICIENT_MEMORY", "NO_ROUTE_TO_TARGET", "OTHER_ORDER_ACTIVE", "START_NODE_OUT_OF_RANGE", "MOBILE_ROBOT_NOT_AVAILABLE",
        "UNKNOWN_MAP_ID",
    ];

    private static readonly string[] _updateRejections =
        ["orderUpdateError", "OUTDATED_ORDER_UPDATE", "ORDER_UPDATE_FOLLOWING_CANCEL"];

    private List<Node>? _unacknowledged = firstNodes;
    private TimeSpan _nextSend;
    private long _updateId;
    private bool _wasAccepted, _isRefusedAsUpdate;

    /// <summary>The nodes sent and not yet done, in order.</summary>
    public List<Node> Ahead { get; } = [.. firstNodes];

    /// <summary>The last node sent.</summary>
    public Node End { get; private set; } = firstNodes[^1];

    /// <summary>The sequence number of the last node that the robot has passed.</summary>
    public long Reached { get; private set; } = -1;

    public bool IsWaiting => _unacknowledged is not null;

    /// <summary>How often the present update has been sent.</summary>
    public int Sends { get; private set; }

    /// <summary>Whether the robot has had every chance to take the present update.</summary>
    public bool IsRefusedForGood => Rejection is not null && Sends > QuickSends;

    /// <summary>Whether the robot will not carry on with this order, as after a cancel, and might take a new one.</summary>
    public bool TakesNoUpdates => _wasAccepted && IsRefusedForGood && _isRefusedAsUpdate;

    /// <summary>The robot's reason for refusing the present update, once it has had a few tries.</summary>
    public string? Rejection { get; private set; }

    /// <summary>Whether the robot has forgotten or dropped what it had accepted, as after a restart or a cancel.</summary>
    public bool IsLostBy(StateReport report) =>
        _wasAccepted && (report.OrderId != id || (!IsWaiting && report.NodeStates.Length == 0 && Reached < End.Sequence));

    public void Extend(List<Node> nodes)
    {
        _unacknowledged = [End, .. nodes];
        _nextSend = TimeSpan.Zero;
        _updateId++;
        End = nodes[^1];
        Sends = 0;
        Ahead.AddRange(nodes);
    }

    public void Read(StateReport report)
    {
        if (report.OrderId == id && HasPassedLastNode(report)) Reached = Math.Max(Reached, report.LastNodeSequenceId);
        if (report.OrderId == id && report.OrderUpdateId == _updateId)
        {
            _unacknowledged = null;
            _wasAccepted = true;
            Rejection = null;
        }
        else if (IsWaiting && Sends > SendsBeforeRejection && Array.FindLast(report.Errors, IsAboutThisUpdate) is { } error)
        {
            Rejection = error.Cause;
            _isRefusedAsUpdate = _updateRejections.Contains(error.ErrorType);
        }
    }

    /// <summary>Sends the update that has not been acknowledged, if it is time to. Returns whether it did.</summary>
    public bool TrySend(RobotChannel channel, TimeSpan now)
    {
        if (_unacknowledged is not { } nodes || now < _nextSend) return false;
        channel.Send("order", new()
        {
            ["orderId"] = id,
            ["orderUpdateId"] = _updateId,
            ["nodes"] = new JsonArray([.. nodes.Select(node => node.Json.DeepClone())]),
            ["edges"] = new JsonArray([.. nodes.Skip(1).Select(node => node.Edge!.DeepClone())]),
        });
        Sends++;
        _nextSend = now + channel.Factsheet.StateInterval + (Sends < QuickSends ? _resend : _slowResend);
        return true;
    }

    // Until a robot has passed a new order's first node, its last node is still one of the order before.
    private bool HasPassedLastNode(StateReport report) =>
        Ahead.Exists(node => node.Sequence == report.LastNodeSequenceId && node.Id == report.LastNodeId)
        && Array.TrueForAll(report.NodeStates, node => node.SequenceId > report.LastNodeSequenceId);

    // An error may linger from an older message, so it counts only if it names this one or none. Makers have their own types.
    private bool IsAboutThisUpdate(RobotError error) => (_rejections.Contains(error.ErrorType) || error.Names("orderId", id))
        && !error.NamesOther("orderId", id) && !error.NamesOther("orderUpdateId", $"{_updateId}");
}
