using System.Collections.Concurrent;
using System.Diagnostics;
using Aisleway.Execution;
using Aisleway.Model;
using Aisleway.Server.Common;
using Aisleway.Topology;

namespace Aisleway.Server.Vda5050;

/// <summary>A robot that needs a person.</summary>
/// <param name="Robot">Its id.</param>
/// <param name="Problem">What is wrong.</param>
/// <param name="HoldsAll">Whether the whole fleet waits for it, as its place is not known for sure.</param>
internal sealed record Attention(string Robot, string Problem, bool HoldsAll);

/// <summary>
/// Drives a fleet's robots over VDA 5050, on the fleet's thread. Normally the action dependency graph releases their moves,
/// and a robot in trouble keeps its cells while the others are planned round it. If a robot's place is in doubt, and at the
/// start, all robots regroup: they finish what they have been given and stop, and the fleet is planned anew from there.
/// </summary>
internal sealed class RobotLink : IDrives, IDisposable
{
    private readonly FleetFile _file;
    private readonly Grid _grid;
    private readonly RobotSession[] _sessions;
    private readonly Dictionary<string, RobotSession> _byTopic = [];
    private readonly ConcurrentQueue<(string Topic, byte[] Payload)> _inbox = new();
    private readonly HashSet<RobotSession> _toStop = [];
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly BrokerConnection _broker;
    private readonly Func<int[], Fleet> _replan;
    private ActionDependencyGraph? _graph;
    private Fleet _fleet;
    private int[] _stuck = [];

    /// <summary>The last argument makes the fleet anew, with its robots on the cells given.</summary>
    public RobotLink(FleetFile file, BrokerAddress address, Fleet fleet, Action wake, Func<int[], Fleet> replan)
    {
        _file = file;
        _fleet = fleet;
        _grid = fleet.Layout.Grid;
        _replan = replan;
        _broker = new(address, [$"{file.TopicPrefix}/+/+/state", $"{file.TopicPrefix}/+/+/connection"], (topic, payload) =>
        {
            _inbox.Enqueue((topic, payload));
            wake();
        });
        var vehicles = file.Vehicles.ToDictionary(vehicle => vehicle.Id);
        RobotSession SessionOf(Vehicle vehicle, int index) => new(index, vehicle, file, _grid, new(file, vehicle, _broker.Publish));
        _sessions = [.. fleet.Robots.Select(robot => vehicles[robot.Id]).Select(SessionOf)];
        foreach (var session in _sessions) _byTopic[file.TopicOf(session.Vehicle, "")] = session;
    }

    public bool IsRunning => _graph is not null;

    public string? Trouble => _broker.Trouble ?? (IsRunning ? null : "waiting until every robot stands on a known cell");

    public BrokerState Broker => _broker.State;

    public Attention[] Attention => [.. RobotsInTrouble.Select(robot =>
        new Attention(_sessions[robot].Vehicle.Id, ProblemOf(robot)!, HoldsAll: !IsRunning && !IsPlaced(_sessions[robot])))];

    private TimeSpan Now => _clock.Elapsed;

    private IEnumerable<int> Robots => Enumerable.Range(0, _sessions.Length);

    private IEnumerable<int> RobotsInTrouble => Robots.Where(robot => ProblemOf(robot) is not null);

    private RobotStates Planned => _fleet.Warehouse.Robots;

    /// <summary>Where a robot really is, as far as is known.</summary>
    public int CellOf(int robot) => _sessions[robot].KnownCell ?? Planned.Positions[robot];

    /// <summary>Takes in the robots' reports, and plans anew if they call for it.</summary>
    public void ReceiveReports()
    {
        while (_inbox.TryDequeue(out var message)) Receive(message.Topic, message.Payload);
        if (_graph is not { } graph)
        {
            Regroup();
        }
        else if (!RobotsInTrouble.SequenceEqual(_stuck) || Robots.Any(HasForbiddenMoves))
        {
            graph.Truncate();
            Replan([.. Robots.Select(robot => graph.CellsHeld(robot).Last())]);
        }
    }

    /// <summary>Sends what is due. New moves go out only once the state that they follow from is stored.</summary>
    public void SendDue(bool mayRelease)
    {
        foreach (var (robot, session) in _sessions.Index())
        {
            if (_graph is not null && mayRelease && !_stuck.Contains(robot)) session.Release(_graph);
            bool mustLeave = _graph is null
                ? session.VdaOrder is not { Ahead: [] }
                : _graph.Pending(robot).Any(motion => motion.Kind != MotionKind.Charge);
            session.SendDue(Now, isAwaited: !IsRunning || mustLeave || IsCharging(robot), mustLeave);
        }
    }

    /// <summary>Has the robots stop and regroup.</summary>
    public void Halt() => _graph = null;

    /// <summary>A person has seen to a robot: it stands switched off on a cell or, with none, should be tried again.</summary>
    public void Resolve(int robot, int? cell)
    {
        if (cell is not null && Robots.Any(other => other != robot && _sessions[other].KnownCell == cell))
            throw RefusalException.Conflict("another robot stands on that cell");
        _sessions[robot].Resolve(cell);
        _toStop.Add(_sessions[robot]);
        _graph = null;
    }

    public void Send(int robot, Motion motion) => _graph?.Append(robot, motion);

    public bool Confirm(int robot, Motion motion)
    {
        if (_graph is null || HasActionPending(robot)) return false;
        if (motion.Kind == MotionKind.Pick || _sessions[robot].IsLoaded == (motion.Kind == MotionKind.Lift))
            return _graph.Pending(robot).Count == 0;
        if (!_stuck.Contains(robot)) _graph.Append(robot, motion);
        return false;
    }

    // While robots regroup, one that is under its shelf or has yet to stop may lift on an order from before.
    public bool IsActing(int robot) => HasActionPending(robot) || (!IsRunning && !IsPlaced(_sessions[robot]))
        || (IsAtSlot(robot) && (!IsRunning || _sessions[robot].IsLoaded != Planned.IsLoaded(robot)));

    public bool IsBehind(int robot) => _graph?.Pending(robot).Count > _file.Lookahead;

    public bool IsCharging(int robot) => _sessions[robot].Report?.BatteryState?.Charging == true
        || _graph?.Pending(robot).Any(motion => motion.Kind == MotionKind.Charge) == true;

    public (double Share, int MovesAhead) ChargeOf(int robot) => (
        Math.Clamp((_sessions[robot].Report?.BatteryState?.BatteryCharge ?? 100) / 100, 0, 1),
        _graph?.Pending(robot).Count(motion => motion.Kind == MotionKind.Drive) ?? 0);

    public void Dispose() => _broker.Dispose();

    private static bool IsPlaced(RobotSession session) => session.PinnedTo is not null || session.IsCentredOnCell;

    private void Receive(string topic, byte[] payload)
    {
        if (!_byTopic.TryGetValue(topic[..(topic.LastIndexOf('/') + 1)], out var session)) return;
        if (topic.EndsWith("/connection", StringComparison.Ordinal))
            session.ReceiveConnection(payload.AsSpan().IndexOf("\"ONLINE\""u8) >= 0);
        else if (StateReport.Parse(payload) is { } report)
            session.ReceiveState(report, Now);
        if (_graph is not { } graph || session.TrackProgress(graph)) return;
        // Whoever has been given the cell on which the stray robot stands must not drive there.
        bool IsAffected(int other) =>
            _sessions[other] == session || (session.Cell is { } cell && graph.CellsHeld(other).Contains(cell));
        foreach (int other in Robots.Where(IsAffected))
        {
            _sessions[other].Resolve(null);
            _toStop.Add(_sessions[other]);
        }
        _graph = null;
    }

    // A robot that is driven by hand, or is placed by a person, may get in the way of those that are still finishing.
    private void StopThoseBarred()
    {
        var standing = _sessions.ToLookup(session => session.NodeId);
        foreach (var session in _sessions.Where(session => session.PinnedTo is null))
        {
            bool isBarred = session.NodesAhead.Any(node => standing[node].Any(other => other != session));
            if (isBarred && _toStop.Add(session)) session.Resolve(null);
        }
    }

    private void Regroup()
    {
        StopThoseBarred();
        foreach (var session in _toStop.Where(session => session.Report is { IsAtRest: false }))
            session.RepeatInstantAction("cancelOrder", Now);
        foreach (var session in _sessions) session.ForgetFinishedNodes();
        bool IsStill(RobotSession session) =>
            session.PinnedTo is not null || session.Report is { IsAtRest: true, IsAutomatic: true };
        bool IsInDoubt(int robot) => _sessions[robot].PinnedTo is null && (_sessions[robot].Cell is null || SharesCell(robot));
        if (!Array.TrueForAll(_sessions, IsStill) || Robots.Any(IsInDoubt)) return;
        _toStop.Clear();
        foreach (var session in _sessions.Where(session => session is { PinnedTo: null, VdaOrder: null })) session.CentreOnCell();
        if (!Array.TrueForAll(_sessions, IsPlaced)) return;
        int[] cells = [.. Robots.Select(CellOf)];
        _graph = new(_grid.Count, cells);
        Replan(cells);
    }

    private void Replan(int[] cells)
    {
        _fleet = _replan(cells);
        foreach (int robot in Robots) _sessions[robot].IsLoaded ??= Planned.IsLoaded(robot);
        _stuck = [.. RobotsInTrouble];
        _fleet.Warehouse.Connect(this, _stuck, _stuck.SelectMany(_graph!.CellsHeld));
    }

    private string? ProblemOf(int robot)
    {
        if (_sessions[robot].Trouble(Now) is { } trouble) return trouble;
        if (!IsRunning) return SharesCell(robot) ? "reports the same cell as another robot" : null;
        if (_sessions[robot].IsLoaded == Planned.IsLoaded(robot) || IsActing(robot)) return null;
        return Planned.IsLoaded(robot) ? "should carry a shelf, and reports none" : "carries a load that no task gave it";
    }

    private bool SharesCell(int robot) =>
        Robots.Any(other => other != robot && _sessions[other].KnownCell is { } cell && cell == _sessions[robot].Cell);

    // The plan runs ahead of the floor, so a person may close a cell, or stop a robot, before a planned move is released.
    private bool HasForbiddenMoves(int robot) => _graph!.Unreleased(robot)
        .Where(motion => motion.Kind == MotionKind.Drive)
        .Any(motion => _fleet.Warehouse.Obstructions.Closed.Contains(motion.Cell) || Planned.Is(robot, Absence.Down));

    private bool HasActionPending(int robot) =>
        _graph?.Pending(robot).Any(motion => motion.Kind is MotionKind.Lift or MotionKind.Drop) == true;

    private bool IsAtSlot(int robot) => Planned.Trips[robot] is { Stage: TripStage.Fetching or TripStage.Returning } trip
        && trip.Shelf.Slot == (IsRunning ? Planned.Positions[robot] : CellOf(robot));
}
