using Aisleway.Common;
using Aisleway.Traffic.Deadlocks;
using Aisleway.Traffic.Reservations;

namespace Aisleway.Traffic;

/// <summary>
/// Fills the gaps in the timetable, a time at a time, by priority inheritance with backtracking (Okumura et al., PIBT,
/// 2022): each robot takes its best free cell, and one that stands there must find another or the claim fails. It cannot
/// fail as a whole, because a robot may always stand, and whoever meant to follow it is then planned again.
/// </summary>
internal sealed class Pibt(ReservationTable reservations, Route[] routes, ProgressWatch watch, SeededRandom random)
{
    // Bounds the recursion. Pushing a longer queue back is seldom worth it.
    private const int LongestPush = 128;

    // A robot's priority, with its index in the low 16 bits.
    private readonly List<long> _unplanned = [];
    private readonly Stack<int> _ousted = new();
    private int _time;

    /// <summary>Books every robot up to the timetable's end. Scripted robots must be booked already.</summary>
    public void FillGaps()
    {
        // Most robots lack only the last time, so the earlier ones are filled first for the few that lack more.
        ListUnplanned(reservations.End - 1, drivingOnly: false);
        for (_time = reservations.Now + 1; _time < reservations.End && _unplanned.Count > 0; _time++) ClaimAll();
        ListUnplanned(_time = reservations.End, drivingOnly: true);
        ClaimAll();
        // Robots with nowhere to go, and which nobody has pushed, stay where they are.
        for (int robot = 0; robot < routes.Length; robot++)
            if (reservations.PlannedUntil[robot] < _time)
                reservations.Append(robot, _time, routes[robot].Wait(reservations.StopOf(robot, _time - 1)));
    }

    private void ListUnplanned(int time, bool drivingOnly)
    {
        _unplanned.Clear();
        for (int robot = 0; robot < routes.Length; robot++)
            if (reservations.PlannedUntil[robot] < time && (!drivingOnly || IsDriving(robot))) _unplanned.Add(Entry(robot));
    }

    private bool IsDriving(int robot) => reservations.StopOf(robot, reservations.PlannedUntil[robot]).Leg < routes[robot].LegCount;

    // Weight comes first, then the time since the leg began.
    private long Entry(int robot) => !IsDriving(robot)
        ? robot
        : (long)routes[robot].Weight << 47 | (long)(reservations.Now - watch.LegStarts[robot]) << 16 | (uint)robot;

    private void ClaimAll()
    {
        _unplanned.Sort();
        for (int index = _unplanned.Count - 1; index >= 0; index--)
        {
            _ousted.Push((ushort)_unplanned[index]);
            while (_ousted.TryPop(out int robot))
                if (reservations.PlannedUntil[robot] < _time) Claim(robot, pusher: ReservationTable.Nobody, depth: 0);
        }
    }

    private bool Claim(int robot, int pusher, int depth)
    {
        var from = reservations.StopOf(robot, _time - 1);
        Span<Stop> options = stackalloc Stop[5];
        foreach (var option in options[..ListBestFirst(routes[robot], from, options)])
        {
            bool moves = option.Cell != from.Cell;
            if (reservations.Occupant(option.Cell, _time) != ReservationTable.Nobody) continue;
            if (moves && reservations.ClosedUntil[option.Cell] >= _time) continue;
            if (moves && reservations.Oncoming(from.Cell, option.Cell, _time) != ReservationTable.Nobody) continue;
            if (moves && reservations.ClosesRing(from.Cell, option.Cell, _time)) continue;
            int inTheWay = reservations.Occupant(option.Cell, _time - 1);
            bool pushes = moves && inTheWay != ReservationTable.Nobody && reservations.PlannedUntil[inTheWay] < _time;
            if (pushes && depth == LongestPush) continue;
            reservations.Append(robot, _time, option);
            if (!pushes || Claim(inTheWay, robot, depth + 1)) return true;
        }
        // The robot stands. If it was pushed, the pusher goes on to its next option.
        if (reservations.Occupant(from.Cell, _time) is var follower and not ReservationTable.Nobody && follower != pusher) Oust(follower);
        reservations.Append(robot, _time, BestOnTheSpot(routes[robot], from, routes[robot].Remaining(from)));
        return false;
    }

    private void Oust(int robot)
    {
        if (reservations.PlannedUntil[robot] > _time) _unplanned.Add(Entry(robot));
        reservations.CutShort(robot, _time);
        _ousted.Push(robot);
    }

    private static Stop BestOnTheSpot(Route route, Stop from, int remaining)
    {
        var best = route.Wait(from);
        for (int quarters = -1; quarters <= 1 && route.MayTurn(from); quarters += 2)
            if (route.TryTurn(from, remaining, quarters, out var turned) && turned.Loss < best.Loss) best = turned;
        return best;
    }

    private int ListBestFirst(Route route, Stop from, Span<Stop> options)
    {
        Span<int> ranks = stackalloc int[5];
        int remaining = route.Remaining(from);
        options[0] = BestOnTheSpot(route, from, remaining);
        ranks[0] = options[0].Loss << 8;
        int count = 1, axis = route.FavouredAxis(from);
        ulong dice = random.NextBits();
        foreach (int direction in route.ExitsFrom(from))
        {
            if (!route.TryMove(from, remaining, direction, out var option)) continue;
            int taken = reservations.Occupant(option.Cell, _time - 1) == ReservationTable.Nobody ? 0 : 1;
            // Ranks by loss, then by pushing nobody, then by axis, then by chance.
            int rank = (option.Loss + taken) << 8 | ((direction ^ axis) & 1) << 7 | (int)((dice >>= 7) & 127);
            int place = count++;
            for (; place > 0 && ranks[place - 1] > rank; place--)
                (options[place], ranks[place]) = (options[place - 1], ranks[place - 1]);
            (options[place], ranks[place]) = (option, rank);
        }
        return count;
    }
}
