using Aisleway.Execution;

namespace Aisleway.Traffic.Timed;

/// <summary>
/// Finds a path through the places on which empty robots' paths end, and lengthens those paths so that they make way in time.
/// Unlike in an escort, all move at once, and nobody waits for the other paths to run out.
/// </summary>
internal sealed class Evictions(
    TimedMap map, VisitSchedule schedule, SimulatedDrives drives, TimedRoute[] routes, TimedPathfinder pathfinder)
{
    // Each attempt goes round the robots that could not make way in the earlier ones.
    private const int Attempts = 3, MostEvicted = 12;

    // In seconds. With a follower right behind it, an evicted robot could not stop for a load on its way.
    private const double HeadStart = 7;

    private readonly List<PathTail> _evicted = [];
    private readonly List<int> _movable = [], _inTheWay = [];

    /// <summary>How many robots the last path has moved.</summary>
    public int Count => _evicted.Count;

    /// <summary>As <see cref="TimedPathfinder.TryGoals"/>, with evictions where there is no other path, or a slower one.</summary>
    public bool TryGoals(int robot, TimedRoute route, SearchEffort effort)
    {
        _evicted.Clear();
        int start = schedule.PathOf(robot).Length - 1;
        if (!pathfinder.TryGoals(robot, route, effort)) return TryEvicting(robot, route, start);
        // Robots with no shelf to park under stay in the aisles, and shelves take the same ways again and again, so it pays to
        // clear those. For transports that gained nothing.
        if (route.IsTransport || routes.Length <= map.ShelfCount || !IsAnyIdleInAnAisle()) return true;
        double costAround = pathfinder.CostOf(robot, route);
        var around = schedule.CutAfter(robot, start);
        bool isBooked = TryEvicting(robot, route, start);
        if (isBooked && pathfinder.CostOf(robot, route) < costAround) return true;
        schedule.CutAfter(robot, start);
        TakeBack();
        schedule.Restore(around);
        return true;
    }

    private bool IsAnyIdleInAnAisle()
    {
        for (int robot = 0; robot < routes.Length; robot++)
            if (routes[robot].Legs.Count == 0 && IsMovable(robot) && !map.IsParking(robot, EndOf(robot).Vertex)) return true;
        return false;
    }

    private bool TryEvicting(int robot, TimedRoute route, int start)
    {
        _movable.Clear();
        _movable.AddRange(Enumerable.Range(0, routes.Length).Where(other => other != robot && IsMovable(other)));
        for (int attempt = 0; attempt < Attempts && _movable.Count > 0; attempt++)
        {
            _inTheWay.Clear();
            if (!TryThroughEnds(() => pathfinder.TryGoals(robot, route, SearchEffort.Usual, parksAnywhere: true))) return false;
            if (ClearTheWay() is not { } stuck) return true;
            schedule.CutAfter(robot, start);
            TakeBack();
            foreach (int other in _movable) EndOf(other).Release = double.PositiveInfinity;
            _movable.Remove(stuck);
        }
        return false;
    }

    /// <summary>Lets the robots stay that the last path was to move. That path must have been cut.</summary>
    public void TakeBack()
    {
        for (int index = _evicted.Count - 1; index >= 0; index--)
        {
            schedule.CutAfter(_evicted[index].Last.Robot, _evicted[index].Place);
            schedule.Restore(_evicted[index]);
            EndOf(_evicted[index].Last.Robot).Release = double.PositiveInfinity;
        }
        _evicted.Clear();
    }

    private Visit EndOf(int robot) => schedule.PathOf(robot)[^1];

    private bool IsMovable(int robot) => routes[robot] is { IsHeld: false } route
        && (route.LegsPlanned > 0 ? route.EndsEmpty && route.LegsPlanned == route.Legs.Count : !route.IsLoaded);

    /// <summary>Books a path as if the movable robots were to leave, and notes those that now must.</summary>
    private bool TryThroughEnds(Func<bool> tryBook)
    {
        int[] resting = [.. _movable.Except(_inTheWay)];
        foreach (int robot in resting) EndOf(robot).Release = FreeAt(robot) + HeadStart + TimeToLeave(robot);
        bool isBooked = tryBook();
        foreach (int robot in resting)
        {
            if (double.IsFinite(schedule.NextClaimAfter(EndOf(robot)))) _inTheWay.Add(robot);
            else EndOf(robot).Release = double.PositiveInfinity;
        }
        return isBooked;
    }

    /// <summary>Moves those in the way, the most urgent first. Returns the one that began a chain which could not move.</summary>
    private int? ClearTheWay()
    {
        int? first = null;
        while (_inTheWay.Count > 0)
        {
            int robot = _inTheWay.MinBy(each => schedule.NextClaimAfter(EndOf(each)));
            first ??= robot;
            if (_evicted.Count == MostEvicted) return first;
            _evicted.Add(new(schedule.PathOf(robot).Length - 1, EndOf(robot).Copy(), []));
            bool TryLeave() => pathfinder.TryLeave(robot, routes[robot], FreeAt(robot));
            if (!TryLeave() && !TryThroughEnds(TryLeave)) return first;
            _inTheWay.Remove(robot);
        }
        return null;
    }

    private double FreeAt(int robot) => drives.LastRest(robot).Time
        + (EndOf(robot) is { IsStop: true } drop ? pathfinder.StayForLoad(robot, new(drop.Vertex, Loaded: true)) : 0);

    private double TimeToLeave(int robot)
    {
        var (own, graph) = (map.Of(robot), map.Graph);
        double heading = drives.LastRest(robot).Heading;
        double TimeBy(int edge) =>
            own.Empty.Times.Turn(heading, graph.Heading(edge)) + own.Empty.TimesOn(edge).Run(graph.Length(edge));
        return graph.EdgesFrom(EndOf(robot).Vertex).Where(edge => own.IsIdleEdge[edge]).Select(TimeBy).DefaultIfEmpty().Max();
    }
}
