using System.Numerics;
using System.Runtime.CompilerServices;

namespace Aisleway.Traffic.Steps.Reservations;

/// <summary>
/// Prevents collisions. It holds every robot's next <see cref="Window"/> steps, by robot and by cell, and a move may be booked
/// only if it has no <see cref="Occupant"/> and no <see cref="Oncoming"/> robot. So a safe move is always at hand.
/// </summary>
internal sealed class ReservationTable
{
    public const int Nobody = -1;

    // Times wrap round a ring, so moving on a step copies nothing. Each time's robots, and its cells, lie together,
    // because most passes go over the whole fleet at one time.
    private readonly int _ringMask;
    private readonly int _cellCount;
    private readonly Stop[] _stops;
    private readonly ushort[] _occupantsFromOne;

    public ReservationTable(int cellCount, ReadOnlySpan<int> poses, int window, bool forbidsRings = false)
    {
        Window = window;
        Robots = poses.Length;
        _cellCount = cellCount;
        ForbidsRings = forbidsRings;
        int ring = (int)BitOperations.RoundUpToPowerOf2((uint)window + 1);
        _ringMask = ring - 1;
        _stops = new Stop[Robots * ring];
        _occupantsFromOne = new ushort[cellCount * ring];
        ClosedUntil = new int[cellCount];
        IsScripted = new bool[Robots];
        PlannedUntil = new int[Robots];
        for (int robot = 0; robot < Robots; robot++)
        {
            for (int time = 0; time < window; time++) Append(robot, time, Stop.At(poses[robot]));
        }
        End = window - 1;
    }

    public int Window { get; }

    public int Robots { get; }

    public bool ForbidsRings { get; }

    public int Now { get; private set; }

    /// <summary>The last time of the window.</summary>
    public int End { get; private set; }

    /// <summary>The last time for which each robot has a stop: <see cref="End"/>, except while a step is being planned.</summary>
    public int[] PlannedUntil { get; }

    /// <summary>For each cell, the last time at which an escort needs it. Until then only scripted robots may enter.</summary>
    public int[] ClosedUntil { get; }

    /// <summary>Robots whose paths an escort dictates, and which nothing else may change.</summary>
    public bool[] IsScripted { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Stop StopOf(int robot, int time) => ref _stops[(time & _ringMask) * Robots + robot];

    public ReadOnlySpan<Stop> StopsAt(int time) => _stops.AsSpan((time & _ringMask) * Robots, Robots);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Occupant(int cell, int time) => _occupantsFromOne[Slot(cell, time)] - 1;

    /// <summary>The robot that would exchange cells with one that moves from a cell to another, arriving at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Oncoming(int from, int to, int time)
    {
        int other = Occupant(from, time);
        return other != Nobody && Occupant(to, time - 1) == other ? other : Nobody;
    }

    /// <summary>Whether a move would close a ring of robots that each take the next one's cell, where that is forbidden.</summary>
    public bool ClosesRing(int from, int to, int time)
    {
        if (!ForbidsRings || from == to) return false;
        for (int length = 0; length < Robots; length++)
        {
            int ahead = Occupant(to, time - 1);
            if (ahead == Nobody || PlannedUntil[ahead] < time || StopOf(ahead, time).Cell == to) return false;
            to = StopOf(ahead, time).Cell;
            if (to == from) return true;
        }
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Book(int robot, int time, Stop stop)
    {
        StopOf(robot, time) = stop;
        _occupantsFromOne[Slot(stop.Cell, time)] = (ushort)(robot + 1);
    }

    /// <summary>Frees the robot's cell at a time, unless another robot has taken it over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Unbook(int robot, int time)
    {
        ref ushort occupant = ref _occupantsFromOne[Slot(StopOf(robot, time).Cell, time)];
        if (occupant == robot + 1) occupant = 0;
    }

    /// <summary>Books a stop as the last of a robot's path.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(int robot, int time, Stop stop)
    {
        Book(robot, time, stop);
        PlannedUntil[robot] = time;
    }

    /// <summary>Drops a robot's stops from a time onwards.</summary>
    public void CutShort(int robot, int time)
    {
        while (PlannedUntil[robot] >= time)
        {
            Unbook(robot, PlannedUntil[robot]);
            PlannedUntil[robot]--;
        }
    }

    public void BookPath(int robot, ReadOnlySpan<Stop> path)
    {
        for (int step = 0; step < path.Length; step++) Book(robot, Now + 1 + step, path[step]);
    }

    public void UnbookPath(int robot)
    {
        for (int time = Now + 1; time <= End; time++) Unbook(robot, time);
    }

    public void CopyPath(int robot, Span<Stop> path)
    {
        for (int step = 0; step < path.Length; step++) path[step] = StopOf(robot, Now + 1 + step);
    }

    /// <summary>A table of the same size, to <see cref="CopyFrom"/> this one.</summary>
    public ReservationTable Blank() => new(_cellCount, new int[Robots], Window, ForbidsRings);

    public void CopyFrom(ReservationTable other)
    {
        (Now, End) = (other.Now, other.End);
        other._stops.CopyTo(_stops, 0);
        other._occupantsFromOne.CopyTo(_occupantsFromOne, 0);
        other.PlannedUntil.CopyTo(PlannedUntil, 0);
        other.ClosedUntil.CopyTo(ClosedUntil, 0);
        other.IsScripted.CopyTo(IsScripted, 0);
    }

    public int Loss(int robot)
    {
        int loss = 0;
        for (int time = Now + 1; time <= End; time++) loss += StopOf(robot, time).Loss;
        return loss;
    }

    /// <summary>Opens a new last time, for which every robot must then be booked.</summary>
    public void Lengthen() => End++;

    public void Advance()
    {
        for (int robot = 0; robot < Robots; robot++) Unbook(robot, Now);
        Now++;
    }

    private int Slot(int cell, int time) => (time & _ringMask) * _cellCount + cell;
}
