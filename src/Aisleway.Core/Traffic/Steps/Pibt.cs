using System.Runtime.CompilerServices;
using Aisleway.Common;
using Aisleway.Pathfinding;
using Aisleway.Traffic.Steps.Deadlocks;
using Aisleway.Traffic.Steps.Reservations;

namespace Aisleway.Traffic.Steps;

/// <summary>
/// Fills the gaps in the reservation table, a time at a time, by <see cref="PriorityInheritance"/>. It cannot fail as a whole,
/// because a robot may always stand, and whoever meant to follow it is then planned again.
/// </summary>
internal struct Pibt(ReservationTable reservations, Route[] routes, ProgressWatch watch, SeededRandom random) : IPibtRules<Stop>
{
    private const int Nobody = ReservationTable.Nobody;

    // Bounds the recursion. Pushing a longer queue back is seldom worth it.
    private const int LongestPush = 128;

    // Four directions, and the best of waiting and turning.
    private const int MostOptions = 5;

    // Packed priorities, which sort faster than a struct that compares itself.
    private readonly List<long> _unplanned = [];
    private readonly Stack<int> _displaced = new();
    private int _time;

    /// <summary>Books every robot up to the table's end. Scripted robots must be booked already.</summary>
    public void FillGaps()
    {
        // Most robots lack only the last time, so the earlier ones are filled first for the few that lack more.
        ListUnplanned(reservations.End - 1, drivingOnly: false);
        for (_time = reservations.Now + 1; _time < reservations.End && _unplanned.Count > 0; _time++) DecideAll();
        _time = reservations.End;
        ListUnplanned(_time, drivingOnly: true);
        DecideAll();
        // Robots with nowhere to go, and which nobody has pushed, stay where they are.
        for (int robot = 0; robot < routes.Length; robot++)
            if (!IsDecided(robot)) reservations.Append(robot, _time, routes[robot].Wait(LastStop(robot)));
    }

    private readonly void ListUnplanned(int time, bool drivingOnly)
    {
        _unplanned.Clear();
        for (int robot = 0; robot < routes.Length; robot++)
            if (reservations.PlannedUntil[robot] < time && (!drivingOnly || IsDriving(robot)))
                _unplanned.Add(PriorityOf(robot).Packed);
    }

    private readonly bool IsDecided(int robot) => reservations.PlannedUntil[robot] >= _time;

    private readonly bool IsDriving(int robot) =>
        reservations.StopOf(robot, reservations.PlannedUntil[robot]).Leg < routes[robot].LegCount;

    private readonly Stop LastStop(int robot) => reservations.StopOf(robot, _time - 1);

    private readonly Priority PriorityOf(int robot) => IsDriving(robot)
        ? new(routes[robot].Weight, reservations.Now - watch.LegStarts[robot], robot)
        : new(weight: 0, stepsOnLeg: 0, robot);

    private void DecideAll()
    {
        _unplanned.Sort();
        for (int index = _unplanned.Count - 1; index >= 0; index--)
        {
            _displaced.Push(new Priority(_unplanned[index]).Robot);
            while (_displaced.TryPop(out int robot))
                if (!IsDecided(robot)) PriorityInheritance.Decide<Pibt, Stop>(ref this, robot);
        }
    }

    public readonly int MostMoves(int robot) => MostOptions;

    public readonly int ListMoves(int robot, Span<Stop> options)
    {
        var route = routes[robot];
        var from = LastStop(robot);
        int remaining = route.Remaining(from);
        Span<OptionRank> ranks = stackalloc OptionRank[MostOptions];
        options[0] = BestOnTheSpot(route, from, remaining);
        ranks[0] = new(options[0].Loss, isOffAxis: false, chance: 0);
        int count = 1;
        int axis = route.FavouredAxis(from);
        ulong chance = random.NextBits();
        foreach (int direction in route.ExitsFrom(from))
        {
            if (!route.TryMove(from, remaining, direction, out var option)) continue;
            int pushLoss = reservations.Occupant(option.Cell, _time - 1) == Nobody ? 0 : 1;
            chance >>= OptionRank.ChanceBits;
            var rank = new OptionRank(option.Loss + pushLoss, isOffAxis: ((direction ^ axis) & 1) != 0, chance);
            int place = count++;
            for (; place > 0 && ranks[place - 1].Packed > rank.Packed; place--)
            {
                options[place] = options[place - 1];
                ranks[place] = ranks[place - 1];
            }
            options[place] = option;
            ranks[place] = rank;
        }
        return count;
    }

    private static Stop BestOnTheSpot(Route route, Stop from, int remaining)
    {
        var best = route.Wait(from);
        if (!route.MayTurn(from)) return best;
        for (int quarters = -1; quarters <= 1; quarters += 2)
            if (route.TryTurn(from, remaining, quarters, out var turned) && turned.Loss < best.Loss) best = turned;
        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool TryClaim(int robot, Stop option, int depth, out int pushed)
    {
        pushed = Nobody;
        if (reservations.Occupant(option.Cell, _time) != Nobody) return false;
        int from = LastStop(robot).Cell;
        if (option.Cell != from)
        {
            if (reservations.ClosedUntil[option.Cell] >= _time) return false;
            if (reservations.Oncoming(from, option.Cell, _time) != Nobody) return false;
            if (reservations.ClosesRing(from, option.Cell, _time)) return false;
            int inTheWay = reservations.Occupant(option.Cell, _time - 1);
            if (inTheWay != Nobody && !IsDecided(inTheWay)) pushed = inTheWay;
            if (pushed != Nobody && depth == LongestPush) return false;
        }
        reservations.Append(robot, _time, option);
        return true;
    }

    public readonly void OnMoved(int robot, bool isFirstChoice) { }

    public readonly void Stay(int robot, int pusher)
    {
        var from = LastStop(robot);
        int follower = reservations.Occupant(from.Cell, _time);
        // The pusher goes on to its next option by itself.
        if (follower != Nobody && follower != pusher) Displace(follower);
        reservations.Append(robot, _time, BestOnTheSpot(routes[robot], from, routes[robot].Remaining(from)));
    }

    private readonly void Displace(int robot)
    {
        if (reservations.PlannedUntil[robot] > _time) _unplanned.Add(PriorityOf(robot).Packed);
        reservations.CutShort(robot, _time);
        _displaced.Push(robot);
    }

    /// <summary>The greatest goes first: by weight, then by the time since the leg began.</summary>
    private readonly record struct Priority(long Packed)
    {
        public Priority(long weight, long stepsOnLeg, int robot) : this(weight << 47 | stepsOnLeg << 16 | (uint)robot) { }

        public int Robot => (ushort)Packed;
    }

    /// <summary>The least goes first: by loss, then by keeping to the favoured axis, then by chance.</summary>
    private readonly struct OptionRank(int loss, bool isOffAxis, ulong chance)
    {
        public const int ChanceBits = 7;

        public int Packed { get; } = (loss << 1 | (isOffAxis ? 1 : 0)) << ChanceBits | (int)(chance % (1 << ChanceBits));
    }
}
