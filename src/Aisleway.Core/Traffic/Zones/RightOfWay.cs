using Aisleway.Traffic.Steps.Reservations;

namespace Aisleway.Traffic.Zones;

/// <summary>
/// Prevents collisions between zones. A robot may want to cross a border or drive on along a road; failing that it follows its
/// zone's plan; failing that it stands. Standing beats a plan, a plan beats a crossing, and priority decides between crossings.
/// </summary>
internal sealed class RightOfWay(ZoneRobot[] robots, ReservationTable reservations, int cellCount)
{
    private const int Nobody = -1;

    private readonly int[] _crossings = new int[robots.Length], _planned = new int[robots.Length];
    private readonly int[] _claimants = [.. Enumerable.Repeat(Nobody, cellCount)];
    private readonly Stack<int> _unsettled = new();

    /// <summary>What a robot wants a cell for. A later member beats an earlier one.</summary>
    private enum ClaimKind
    {
        Crossing,
        Planned,
        Standing,
    }

    /// <summary>Pairs of robots that wanted each other's cells, and so both had to wait.</summary>
    public List<(int First, int Second)> HeadOn { get; } = [];

    public void Request(int robot, int? crossing, int planned)
    {
        _crossings[robot] = crossing ?? Nobody;
        _planned[robot] = planned;
    }

    public int NextCell(int robot) => _crossings[robot] != Nobody ? _crossings[robot] : _planned[robot];

    public void Settle()
    {
        HeadOn.Clear();
        for (int robot = robots.Length - 1; robot >= 0; robot--) _unsettled.Push(robot);
        Claim();
        // Robots that fall back on their zones' plans may form another ring.
        while (reservations.ForbidsRings && FirstInRing() is { } stopped)
        {
            _claimants[NextCell(stopped)] = Nobody;
            Request(stopped, null, robots[stopped].Cell);
            _unsettled.Push(stopped);
            Claim();
        }
        for (int robot = 0; robot < robots.Length; robot++) _claimants[NextCell(robot)] = Nobody;
    }

    private int? FirstInRing() => Enumerable.Range(0, robots.Length).Where(IsInRing).Cast<int?>().FirstOrDefault();

    private bool IsInRing(int robot)
    {
        int ahead = robot;
        while (ahead != Nobody && NextCell(ahead) != robots[ahead].Cell)
        {
            ahead = reservations.Occupant(NextCell(ahead), reservations.Now);
            if (ahead == robot) return true;
        }
        return false;
    }

    private void Claim()
    {
        while (_unsettled.TryPop(out int robot))
        {
            int cell = NextCell(robot);
            int rival = _claimants[cell];
            if (rival != Nobody && Rank(rival).CompareTo(Rank(robot)) >= 0)
            {
                GiveWay(robot);
                continue;
            }
            _claimants[cell] = robot;
            if (rival != Nobody) GiveWay(rival);
            int ahead = reservations.Occupant(cell, reservations.Now);
            if (ahead == Nobody || ahead == robot || _claimants[robots[robot].Cell] != ahead) continue;
            HeadOn.Add((robot, ahead));
            _claimants[cell] = Nobody;
            GiveWay(robot);
        }
    }

    // Of equals, the robot that has been on its way for longer goes first.
    private (ClaimKind Kind, ZonePriority Priority, int Age) Rank(int robot) =>
        (KindOf(robot), robots[robot].Priority, -robots[robot].LegStart);

    private ClaimKind KindOf(int robot)
    {
        if (_crossings[robot] != Nobody) return ClaimKind.Crossing;
        return _planned[robot] != robots[robot].Cell ? ClaimKind.Planned : ClaimKind.Standing;
    }

    private void GiveWay(int robot)
    {
        if (_crossings[robot] != Nobody) _crossings[robot] = Nobody;
        else _planned[robot] = robots[robot].Cell;
        _unsettled.Push(robot);
    }
}
