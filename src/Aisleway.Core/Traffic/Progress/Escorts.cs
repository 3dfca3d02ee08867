using System.Runtime.InteropServices;
using Aisleway.Common;
using Aisleway.Topology;

namespace Aisleway.Traffic.Progress;

/// <summary>
/// The guarantee of progress. A robot that has been blocked for a while gets an escort: a script of moves, for it and for
/// those in its way, that ends with it closer to its goal than it has ever been. Other robots keep off the script's cells.
/// </summary>
internal sealed class Escorts
{
    /// <summary>Steps without any progress after which every blocked robot has been tried at full effort many times.</summary>
    public const int GiveUpAfter = 400;

    // Steps by which a first escort must beat the closest that its leader has been.
    private const int FirstReach = 6;

    // A queue that moves is no reason for an escort, unless it keeps passing a robot by.
    private const int PatienceInQueue = 150;
    private const int GreatestEffort = 7;
    private const long WorkPerStep = 200_000;

    private readonly Grid _grid;
    private readonly ReservationTable _reservations;
    private readonly Route[] _routes;
    private readonly ProgressWatch _watch;
    private readonly int _patience;
    private readonly Shunting _floor;
    private readonly EscortSearch _search;
    private readonly Attempts[] _attempts;
    private readonly List<long> _blocked = [];

    // A scripted robot's poses, a step each, from the time in _scriptStarts.
    private readonly List<int>?[] _scripts;
    private readonly int[] _scriptStarts;
    private readonly List<int> _scripted = [];

    public Escorts(Grid grid, ReservationTable reservations, Route[] routes, ProgressWatch watch, SeededRandom random, int patience)
    {
        (_grid, _reservations, _routes, _watch, _patience) = (grid, reservations, routes, watch, patience);
        _floor = new(grid, reservations, routes, random);
        _search = new(grid, _floor, routes, random);
        _attempts = new Attempts[routes.Length];
        _scripts = new List<int>?[routes.Length];
        _scriptStarts = new int[routes.Length];
    }

    /// <summary>Whether to give escorts only when no robot is getting anywhere. In a dense crowd they cause jams.</summary>
    public bool WaitsForStandstill { get; set; }

    public ReadOnlySpan<int> Scripted => CollectionsMarshal.AsSpan(_scripted);

    public int Granted { get; private set; }

    // Escorts hold others up. In a jam, where everyone is slow, many at once would make it worse.
    private bool HasRoom => _scripted.Count < 8 + _routes.Length / 200;

    public void StartLeg(int robot) => _attempts[robot] = default;

    /// <summary>Looks for escorts for the blocked robots, the longest stalled first.</summary>
    public void Arrange()
    {
        if (!HasRoom || (WaitsForStandstill && _watch.StepsWithoutProgress < 2)) return;
        _blocked.Clear();
        for (int robot = 0; robot < _routes.Length; robot++)
            if (NeedsEscort(robot)) _blocked.Add((long)-Need(robot) << 16 | (uint)robot);
        if (_blocked.Count == 0) return;
        _blocked.Sort();
        _floor.Load();
        long workLimit = _floor.Work + WorkPerStep;
        foreach (long entry in _blocked)
        {
            int robot = (ushort)entry;
            if (HasRoom && _floor.Work < workLimit && !_reservations.IsScripted[robot]) TryEscort(robot);
        }
    }

    public int PoseAt(int robot, int time) => _scripts[robot]![Math.Min(time - _scriptStarts[robot], _scripts[robot]!.Count - 1)];

    /// <summary>Ends every escort where it is, as one robot cannot keep to its script. Adds their robots to a list.</summary>
    public void CallOff(List<int> released)
    {
        if (_scripted.Count == 0) return;
        foreach (int robot in _scripted)
        {
            _reservations.CutShort(robot, _reservations.Now + 1);
            _reservations.IsScripted[robot] = false;
        }
        released.AddRange(_scripted);
        _scripted.Clear();
        Array.Clear(_reservations.ClosedUntil);
    }

    /// <summary>Books the scripted robots up to the timetable's end.</summary>
    public void BookScripts()
    {
        foreach (int robot in _scripted)
        {
            for (int time = _reservations.PlannedUntil[robot] + 1; time <= _reservations.End; time++)
                _reservations.Append(robot, time, new(PoseAt(robot, time), 0, 0, 0));
        }
    }

    /// <summary>Frees the robots that have made their last scripted move, and adds them to a list.</summary>
    public void ReleaseFinished(List<int> released)
    {
        int kept = 0;
        for (int index = 0; index < _scripted.Count; index++)
        {
            int robot = _scripted[index];
            if (_reservations.Now < _scriptStarts[robot] + _scripts[robot]!.Count - 1)
            {
                _scripted[kept++] = robot;
                continue;
            }
            _reservations.IsScripted[robot] = false;
            released.Add(robot);
        }
        _scripted.RemoveRange(kept, _scripted.Count - kept);
    }

    // A robot that is short of charge goes first, as it can least afford to be shunted about for the others.
    private int Need(int robot) =>
        _watch.StepsStalled(robot) + (_routes[robot] is { StepsToCharger: not null, IsUrgent: true } ? GiveUpAfter : 0);

    private bool NeedsEscort(int robot) =>
        _watch.StepsStalled(robot) >= _patience && !_routes[robot].IsIdle && _reservations.Now >= _attempts[robot].NotBefore
        && (_watch.StepsBlocked(robot) >= _patience || _watch.StepsStalled(robot) >= PatienceInQueue);

    private void TryEscort(int leader)
    {
        ref var attempts = ref _attempts[leader];
        // A leader that is pushed back again and again is taken further each time.
        int reach = FirstReach * Route.StepCost << Math.Min(attempts.Granted, 6);
        // Deep searches are kept for when the floor is quiet, as robots that still move may well clear the way.
        int effort = Math.Min(attempts.Failed, Math.Min(GreatestEffort, 2 + _watch.StepsWithoutProgress / 4));
        long workBefore = _floor.Work;
        if (_search.TryFind(leader, Math.Max(0, _watch.Closest[leader] - reach), effort) && IsAffordable(leader))
        {
            attempts = new(attempts.Granted + 1, 0, 0);
            Granted++;
            Enact();
        }
        else if (_floor.Work > workBefore)
        {
            attempts = new(attempts.Granted, attempts.Failed + 1, _reservations.Now + Math.Min(2 * attempts.Failed, 32));
        }
        _floor.UndoTo(0);
    }

    // An escort that is called off halfway for want of charge only drains the others.
    private bool IsAffordable(int leader)
    {
        if (_routes[0].StepsToCharger is null) return true;
        foreach (var moves in _floor.Moves.GroupBy(move => move.Robot))
        {
            var (route, pose, steps) = (_routes[moves.Key], _reservations.StopOf(moves.Key, _reservations.Now).Pose, 0);
            foreach (var move in moves)
            {
                int heading = route.IsTurning ? _grid.DirectionTo(move.From, move.To) : Directions.East;
                steps += ((heading - pose) & 3) == 3 ? 1 : (heading - pose) & 3;
                if (!route.Affords(pose = Poses.Of(move.To, heading), steps++)) return false;
            }
            // While the fleet still gets on, a robot's last reserve is not spent on another's escort.
            if (moves.Key != leader && _watch.StepsWithoutProgress < _patience && !route.Affords(pose, steps - 1 + route.KeptRange))
                return false;
        }
        return true;
    }

    private void Enact()
    {
        foreach (var move in _floor.Moves) Schedule(move);
        foreach (var move in _floor.Moves)
        {
            ClearBookings(move.From);
            ClearBookings(move.To);
        }
    }

    /// <summary>Makes a move as early as its robot and its cell allow, so that moves found in sequence run side by side.</summary>
    private void Schedule(Shunt move)
    {
        var script = _scripts[move.Robot] ??= [];
        if (!_reservations.IsScripted[move.Robot])
        {
            _reservations.IsScripted[move.Robot] = true;
            _scripted.Add(move.Robot);
            _scriptStarts[move.Robot] = _reservations.Now;
            script.Clear();
            script.Add(_reservations.StopOf(move.Robot, _reservations.Now).Pose);
        }
        int[] closedUntil = _reservations.ClosedUntil;
        int heading = _routes[move.Robot].IsTurning ? _grid.DirectionTo(move.From, move.To) : Directions.East;
        while (((heading - script[^1]) & 3) is > 0 and var quarters) script.Add(Poses.Turned(script[^1], quarters == 3 ? -1 : 1));
        while (_reservations.Now + script.Count <= closedUntil[move.To]) script.Add(script[^1]);
        int arrival = _reservations.Now + script.Count;
        script.Add(Poses.Of(move.To, heading));
        (closedUntil[move.From], closedUntil[move.To]) = (arrival - 1, arrival);
    }

    private void ClearBookings(int cell)
    {
        for (int time = _reservations.Now; time <= _reservations.End; time++)
        {
            if (_reservations.Occupant(cell, time) is var robot and not ReservationTable.Nobody)
                _reservations.CutShort(robot, Math.Max(time, _reservations.Now + 1));
        }
    }

    private readonly record struct Attempts(int Granted, int Failed, int NotBefore);
}
