namespace Aisleway.Server.Vda5050;

/// <summary>
/// One robot's VDA 5050 order. It is a single order that only ever grows, so a late or repeated message has an old update id
/// and the robot ignores it. One update at a time is sent again and again until the robot's state shows it.
/// </summary>
internal sealed class VdaOrder(MessageWriter messages, string orderId, long updateId, Node end)
{
    public const string Prefix = "aisleway-";

    private const int SendsBeforeRejection = 2, QuickSends = 10;

    private static readonly TimeSpan _resend = TimeSpan.FromMilliseconds(300), _slowResend = TimeSpan.FromSeconds(2);
    private static readonly string[] _rejections = ["validationError", "orderError", "orderUpdateError", "noRouteError"];

    private List<Node>? _unacknowledged;
    private TimeSpan _nextSend;
    private long _updateId = updateId;
    private bool _wasAccepted;
    private int _sends;

    /// <summary>The nodes sent and not yet done, in order.</summary>
    public List<Node> Ahead { get; } = [];

    /// <summary>The last node sent.</summary>
    public Node End { get; private set; } = end;

    public bool IsWaiting => _unacknowledged is not null;

    /// <summary>The robot's reason for refusing the present update, once it has had a few tries.</summary>
    public string? Rejection { get; private set; }

    /// <summary>Begins this order again, for a robot that has forgotten it. Updates still on the way then stay void.</summary>
    public VdaOrder Renew(Node start) => new(messages, orderId, _updateId, start);

    public bool IsIn(StateReport report) => report.OrderId == orderId;

    /// <summary>Whether the robot has forgotten or dropped what it had accepted, as after a restart or a cancel.</summary>
    public bool IsLostBy(StateReport report) => _wasAccepted
        && (!IsIn(report) || (!IsWaiting && report.NodeStates.Length == 0 && report.LastNodeSequenceId < End.Sequence));

    public void Extend(List<Node> nodes)
    {
        _unacknowledged = [End, .. nodes];
        End = nodes[^1];
        _nextSend = TimeSpan.Zero;
        _sends = 0;
        _updateId++;
        Ahead.AddRange(nodes);
    }

    public void Read(StateReport report)
    {
        if (IsIn(report) && report.OrderUpdateId == _updateId)
        {
            _unacknowledged = null;
            _wasAccepted = true;
            Rejection = null;
        }
        else if (IsWaiting && _sends > SendsBeforeRejection && Array.FindLast(report.Errors, IsAboutThisUpdate) is { } error)
        {
            Rejection = error.ErrorDescription ?? error.ErrorType;
        }
    }

    public void Send(TimeSpan now)
    {
        if (_unacknowledged is null || now < _nextSend) return;
        messages.SendOrder(orderId, _updateId, _unacknowledged);
        _sends++;
        _nextSend = now + (_sends > QuickSends ? _slowResend : _resend);
    }

    // An error may linger from an older message, so it counts only if it names this one or none.
    private bool IsAboutThisUpdate(RobotError error) =>
        _rejections.Contains(error.ErrorType) && !(error.ErrorReferences ?? []).Any(NamesAnotherUpdate);

    private bool NamesAnotherUpdate(ErrorReference? reference) =>
        reference?.ReferenceKey == "orderUpdateId" && !reference.Names(_updateId);
}
