using Aisleway.Execution;
using Aisleway.Topology;

namespace Aisleway.Server.Vda5050;

/// <summary>All that is known of one real robot, and the VDA 5050 order by which it is driven.</summary>
internal sealed class RobotSession(int robot, Vehicle vehicle, FleetFile file, Grid grid, MessageWriter messages)
{
    private const string Pick = "pick", Drop = "drop", StartCharging = "startCharging";
    private const int MostTries = 2, SilencesToHang = 3, UpdatesSkipped = 10;

    // Nodes and edges take sequence numbers in turn.
    private const int SequenceStep = 2;

    // A robot that is waited for may be quiet for one poll interval; any other is asked this often before it counts as silent.
    private const int PollsPerSilence = 4;

    // In cells. A node counts as passed before the robot's body has left the cell behind.
    private const double Clearance = 0.8;

    private static readonly TimeSpan _pollInterval = TimeSpan.FromMilliseconds(400), _retryInterval = 3 * _pollInterval;

    private TimeSpan _reportedAt, _nextRequest, _nextInstant, _advancedAt;
    private (string? Order, long? Update, long? Node, int? Ahead) _progress;
    private VdaOrder? _latestOrder;
    private string? _failure;
    private int _failedTries;
    private bool _isOffline, _hangs;

    public Vehicle Vehicle => vehicle;

    public StateReport? Report { get; private set; }

    /// <summary>Null until the robot has been centred on a cell, and once it has lost its order or its place.</summary>
    public VdaOrder? VdaOrder { get; private set; }

    /// <summary>Null until the robot or the fleet has said.</summary>
    public bool? IsLoaded { get; set; }

    /// <summary>The cell on which a person has said that it stands, switched off.</summary>
    public int? PinnedTo { get; private set; }

    public bool IsCentredOnCell => VdaOrder is { IsWaiting: false, Ahead: [] };

    /// <summary>The cell nearest to where the robot says it is, if that is on the floor.</summary>
    public int? Cell
    {
        get
        {
            if (Report?.AgvPosition is not { PositionInitialized: true } at) return null;
            if ((at.MapId ?? file.MapId) != file.MapId || !double.IsFinite(at.X + at.Y)) return null;
            var cell = file.CellAt(at);
            return grid.Contains(cell) && grid.IsOpen(grid.Number(cell)) ? grid.Number(cell) : null;
        }
    }

    /// <summary>Its cell as a person has given it, or else as it reports.</summary>
    public int? KnownCell => PinnedTo ?? Cell;

    /// <summary>The name of the node on which it stands, as far as is known.</summary>
    public string? NodeId => KnownCell is { } cell ? NodeAt(cell, 0).Id : null;

    /// <summary>The names of the nodes to which it may yet drive, also on an order from before a restart.</summary>
    public IEnumerable<string> NodesAhead =>
        (VdaOrder?.Ahead ?? []).Select(node => node.Id).Concat((Report?.NodeStates ?? []).Select(node => node.NodeId));

    public void ReceiveConnection(bool isOnline)
    {
        _isOffline = !isOnline;
        _nextRequest = TimeSpan.Zero;
    }

    public void ReceiveState(StateReport report, TimeSpan now)
    {
        // A late or repeated report is no news, unless there has been no other for long: then the robot's clock was set back.
        bool isOld = Report is not null && (report.Timestamp, report.HeaderId).CompareTo((Report.Timestamp, Report.HeaderId)) <= 0;
        if (isOld && now - _reportedAt < file.Silence) return;
        bool wasUsable = Report?.IsAutomatic == true && !IsSilent(now);
        Report = report;
        _reportedAt = now;
        _isOffline = false;
        if (PinnedTo is { } pinned && ((report.IsAutomatic && !wasUsable) || (Cell ?? pinned) != pinned)) PinnedTo = null;
        IsLoaded = IsLoadedBy(report) ?? IsLoaded;
        VdaOrder?.Read(report);
    }

    /// <summary>Completes the motions that the last report shows as done. Returns false if the robot has strayed.</summary>
    public bool TrackProgress(ActionDependencyGraph graph)
    {
        if (Report is not { } report || VdaOrder is not { } order) return PinnedTo is not null;
        while (order.IsIn(report) && order.Ahead is [var node, ..] && report.LastNodeSequenceId >= node.Sequence)
        {
            if (node.IsMove && !HasLeft(graph.CellOf(robot), node, report)) break;
            if (node.IsMove) graph.Complete(robot);
            node.IsMove = false;
            if (node.Action is var (type, id) && !TryEnd(type, id, graph)) break;
            order.Ahead.RemoveAt(0);
        }
        if (report.IsAutomatic && !order.IsLostBy(report) && Cell is { } cell && graph.CellsHeld(robot).Contains(cell))
            return true;
        VdaOrder = null;
        return false;
    }

    /// <summary>Sends the robot whatever the action dependency graph has newly released.</summary>
    public void Release(ActionDependencyGraph graph)
    {
        if (VdaOrder is not { IsWaiting: false } order || Report?.BatteryState?.Charging == true) return;
        int sent = order.Ahead.Sum(node => (node.IsMove ? 1 : 0) + (node.Action is null ? 0 : 1));
        int released = graph.Release(robot, file.Lookahead);
        var motions = graph.Pending(robot);
        // An action belongs on the node at which the robot arrives, and cannot be added to a node once that is sent.
        if (released < motions.Count && motions[released].Kind != MotionKind.Drive)
            released = graph.Release(robot, released + 1);
        List<Node> nodes = [];
        foreach (var motion in motions.Take(released).Skip(sent))
        {
            if (order.Ahead.Concat(nodes).Any(node => node.Action is not null)) break;
            if (motion.Kind == MotionKind.Drive || nodes.Count == 0)
                nodes.Add(NodeAt(motion.Cell, order.End.Sequence + SequenceStep * (nodes.Count + 1)));
            if (motion.Kind == MotionKind.Drive) nodes[^1].IsMove = true;
            else nodes[^1].Action = NewAction(motion.Kind);
        }
        if (nodes.Count > 0) order.Extend(nodes);
    }

    /// <summary>Gives a robot at rest an order that only takes it to the centre of its cell.</summary>
    public void CentreOnCell()
    {
        var report = Report!;
        var at = report.AgvPosition!;
        int cell = Cell!.Value;
        var last = NodeAt(cell, report.LastNodeSequenceId);
        var start = new Node("start", 0, (at.X, at.Y));
        // Carrying on with an order, also one from before a restart, makes void any of its updates that is still on the way.
        bool canCarryOn = report.OrderId?.StartsWith(VdaOrder.Prefix, StringComparison.Ordinal) == true
            && report.LastNodeId == last.Id && file.Distance(at, grid.Locate(cell)) <= file.Deviation;
        if (_failure is null && canCarryOn)
            VdaOrder = new(messages, report.OrderId!, report.OrderUpdateId + UpdatesSkipped, last);
        else if (_failure is null && _latestOrder is not null && report.OrderId is null or "")
            VdaOrder = _latestOrder.Renew(start);
        else
            VdaOrder = new(messages, MessageWriter.NewId(VdaOrder.Prefix), updateId: -1, start);
        _latestOrder = VdaOrder;
        _failure = null;
        _failedTries = 0;
        VdaOrder.Extend([NodeAt(cell, VdaOrder.End.Sequence + SequenceStep)]);
    }

    /// <summary>While robots regroup: forgets nodes that are done, and the order itself if the robot has left it.</summary>
    public void ForgetFinishedNodes()
    {
        if (Report is not { } report || VdaOrder is not { } order) return;
        bool isDone = order.IsIn(report) && !order.IsWaiting && report.IsAtRest && report.LastNodeSequenceId == order.End.Sequence;
        if (isDone) order.Ahead.Clear();
        if (order.Rejection is not null) _failure = order.Rejection;
        bool endedElsewhere = isDone && NodeAt(Cell ?? 0, 0).Id != order.End.Id;
        if (order.IsLostBy(report) || order.Rejection is not null || !report.IsAutomatic || endedElsewhere) VdaOrder = null;
    }

    /// <summary>A person has seen to the robot: it stands switched off on a cell or, with none, should be tried again.</summary>
    public void Resolve(int? cell)
    {
        PinnedTo = cell;
        VdaOrder = null;
        _failure = null;
    }

    /// <summary>What keeps the robot from working, if anything does.</summary>
    public string? Trouble(TimeSpan now) => Report switch
    {
        _ when PinnedTo is { } cell => $"is switched off at {grid.Locate(cell)}",
        null => "has not been heard from",
        _ when IsSilent(now) => _isOffline ? "is offline" : "does not answer",
        { IsAutomatic: false } report => $"is in {report.OperatingMode} mode",
        var report when Array.Find(report.Errors, error => error.ErrorLevel == "FATAL") is { } error =>
            $"reports: {error.ErrorDescription ?? error.ErrorType}",
        { SafetyState.EStop: not (null or "NONE") } => "has an emergency stop on",
        { Paused: true } => "is paused",
        _ when Cell is null => "does not know its place, or is off the floor",
        _ when VdaOrder?.Rejection is { } rejection => $"rejects its order: {rejection}",
        _ => _failure ?? (_hangs ? "is not getting on with its order" : null),
    };

    /// <summary>Sends what is unacknowledged, and asks for a state if one is overdue, as any message may have been lost.</summary>
    public void SendDue(TimeSpan now, bool isAwaited, bool mustLeave)
    {
        bool lingers = mustLeave && Report?.BatteryState?.Charging == true;
        WatchProgress(now, lingers);
        if (PinnedTo is null) VdaOrder?.Send(now);
        if (lingers) RepeatInstantAction("stopCharging", now);
        var longestQuiet = isAwaited || VdaOrder is not { Ahead: [] } ? _pollInterval : file.Silence / PollsPerSilence;
        if (now < _nextRequest || (Report is not null && now - _reportedAt < longestQuiet)) return;
        messages.SendInstantAction("stateRequest");
        _nextRequest = now + (Report is null || IsSilent(now) ? _retryInterval : _pollInterval);
    }

    /// <summary>Sends an instant action, but not too often, as it is sent until its effect shows.</summary>
    public void RepeatInstantAction(string action, TimeSpan now)
    {
        if (now < _nextInstant) return;
        messages.SendInstantAction(action);
        _nextInstant = now + _retryInterval;
    }

    private static (string Type, string Id) NewAction(MotionKind kind)
    {
        string type = kind switch { MotionKind.Lift => Pick, MotionKind.Drop => Drop, _ => StartCharging };
        return (type, MessageWriter.NewId($"{type}-"));
    }

    /// <summary>What a report says of the load or, failing that, what its last lift or drop implies.</summary>
    private static bool? IsLoadedBy(StateReport report)
    {
        if (report.Loads is { } loads) return loads.Length > 0;
        static bool ChangedLoad(ActionState action) => action.ActionStatus == "FINISHED" && TypeOf(action) is Pick or Drop;
        var last = Array.FindLast(report.ActionStates, ChangedLoad);
        return last is null ? null : TypeOf(last) == Pick;
    }

    private static string TypeOf(ActionState action) => action.ActionId.Split('-')[0];

    private bool IsSilent(TimeSpan now) => _isOffline || now - _reportedAt > file.Silence;

    // A robot may answer and report no error, and yet ignore its order, stand before an obstacle or never end an action.
    private void WatchProgress(TimeSpan now, bool lingersOnCharger)
    {
        var progress = (Report?.OrderId, Report?.OrderUpdateId, Report?.LastNodeSequenceId, VdaOrder?.Ahead.Count);
        bool isBusy = lingersOnCharger || VdaOrder is { Ahead: not [] } || Report is { IsAtRest: false };
        if (!isBusy || progress != _progress)
        {
            _progress = progress;
            _advancedAt = now;
        }
        _hangs = now - _advancedAt > SilencesToHang * file.Silence;
    }

    private Node NodeAt(int cell, long sequence) =>
        new($"{grid.Locate(cell).X}_{grid.Locate(cell).Y}", sequence, file.Metres(grid.Locate(cell)));

    private bool HasLeft(int cell, Node next, StateReport report) => report.LastNodeSequenceId > next.Sequence
        || (report.AgvPosition is { } at && file.Distance(at, grid.Locate(cell)) >= Clearance * file.CellSize);

    // The fleet asks again for a lift or drop that has not had its effect. That is safe only if the robot can tell its load.
    private bool TryEnd(string type, string id, ActionDependencyGraph graph)
    {
        var action = Array.Find(Report!.ActionStates, action => action.ActionId == id);
        if (action?.HasEnded() != true) return false;
        graph.Complete(robot);
        bool hasWorked = type == StartCharging ? action.ActionStatus == "FINISHED" : IsLoaded == (type == Pick);
        _failedTries = hasWorked ? 0 : _failedTries + 1;
        if (!hasWorked && (_failedTries >= MostTries || Report.Loads is null))
            _failure = $"has failed to {type}{(action.ResultDescription is { } cause ? $": {cause}" : "")}";
        return true;
    }
}
