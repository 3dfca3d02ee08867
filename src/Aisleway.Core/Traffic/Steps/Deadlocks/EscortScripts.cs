using System.Runtime.InteropServices;
using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Escorts;
using Aisleway.Traffic.Steps.Reservations;

namespace Aisleway.Traffic.Steps.Deadlocks;

/// <summary>The escorts under way: a pose for each of their robots at each time, and the cells closed to all others.</summary>
internal sealed class EscortScripts(Grid grid, ReservationTable reservations, Route[] routes)
{
    // A scripted robot's poses, a step each, from the time in _scriptStarts.
    private readonly List<int>?[] _scripts = new List<int>?[routes.Length];
    private readonly int[] _scriptStarts = new int[routes.Length];
    private readonly List<int> _scripted = [];

    public ReadOnlySpan<int> Robots => CollectionsMarshal.AsSpan(_scripted);

    public int PoseAt(int robot, int time) => _scripts[robot]![Math.Min(time - _scriptStarts[robot], _scripts[robot]!.Count - 1)];

    /// <summary>Ends every escort where it is, as one robot cannot keep to its script. Adds their robots to a list.</summary>
    public void CallOff(List<int> released)
    {
        if (_scripted.Count == 0) return;
        foreach (int robot in _scripted)
        {
            reservations.CutShort(robot, reservations.Now + 1);
            reservations.IsScripted[robot] = false;
        }
        released.AddRange(_scripted);
        _scripted.Clear();
        Array.Clear(reservations.ClosedUntil);
    }

    /// <summary>Books the scripted robots up to the window's end.</summary>
    public void Book()
    {
        foreach (int robot in _scripted)
        {
            for (int time = reservations.PlannedUntil[robot] + 1; time <= reservations.End; time++)
                reservations.Append(robot, time, Stop.At(PoseAt(robot, time)));
        }
    }

    /// <summary>Frees the robots that have made their last scripted move, and adds them to a list.</summary>
    public void ReleaseFinished(List<int> released)
    {
        for (int index = 0; index < _scripted.Count; index++)
        {
            int robot = _scripted[index];
            if (reservations.Now < _scriptStarts[robot] + _scripts[robot]!.Count - 1) continue;
            reservations.IsScripted[robot] = false;
            released.Add(robot);
            _scripted.RemoveAt(index--);
        }
    }

    /// <summary>Adds moves to their robots' scripts, and drops other bookings of their cells.</summary>
    public void Add(List<EscortMove> moves)
    {
        foreach (var move in moves) Schedule(move);
        foreach (var move in moves)
        {
            ClearBookings(move.From);
            ClearBookings(move.To);
        }
    }

    /// <summary>Makes a move as early as its robot and its cell allow, so that moves found in sequence run side by side.</summary>
    private void Schedule(EscortMove move)
    {
        _scripts[move.Robot] ??= [];
        var script = _scripts[move.Robot]!;
        if (!reservations.IsScripted[move.Robot])
        {
            reservations.IsScripted[move.Robot] = true;
            _scripted.Add(move.Robot);
            _scriptStarts[move.Robot] = reservations.Now;
            script.Clear();
            script.Add(reservations.StopOf(move.Robot, reservations.Now).Pose);
        }
        int[] closedUntil = reservations.ClosedUntil;
        int heading = HeadingFor(move);
        while (Poses.HeadingOf(script[^1]) != heading)
            script.Add(Poses.Turned(script[^1], Math.Sign(Poses.QuartersTo(script[^1], heading))));
        while (reservations.Now + script.Count <= closedUntil[move.To]) script.Add(script[^1]);
        int arrival = reservations.Now + script.Count;
        script.Add(Poses.Of(move.To, heading));
        closedUntil[move.From] = arrival - 1;
        closedUntil[move.To] = arrival;
    }

    public int HeadingFor(EscortMove move) => routes[move.Robot].IsTurning ? grid.DirectionTo(move.From, move.To) : Directions.East;

    private void ClearBookings(int cell)
    {
        for (int time = reservations.Now; time <= reservations.End; time++)
        {
            int robot = reservations.Occupant(cell, time);
            if (robot != ReservationTable.Nobody) reservations.CutShort(robot, Math.Max(time, reservations.Now + 1));
        }
    }
}
