using Aisleway.Traffic.Timed;

namespace Aisleway.Traffic.Sites;

/// <summary>One robot's move over an edge or, with <see cref="Stop"/> for an edge, its stop on a goal.</summary>
internal readonly record struct PushMove(int Robot, int Edge)
{
    public const int Stop = -1;
}

/// <summary>Standing robots on a site, which are moved one at a time, and can push each other out of the way.</summary>
internal sealed class PushFloor
{
    public const int Nobody = -1;

    // A robot in the way makes a route this many seconds worse.
    private const float PushSeconds = 8;

    private const int QuickWork = 200;

    private readonly SiteMap _map;
    private readonly int[] _occupants;
    private readonly bool[] _isLocked, _isFixed;
    private readonly int?[] _loadGoals;

    /// <summary>
    /// The robots' routes, if there are any, tell who must stay and who has a load. Otherwise all are empty and free.
    /// </summary>
    public PushFloor(SiteMap map, IEnumerable<int> positions, TimedRoute[]? routes = null)
    {
        _map = map;
        Positions = [.. positions];
        _isLocked = new bool[Positions.Length];
        _isFixed = routes?.Select(StaysAtEnd).ToArray() ?? new bool[Positions.Length];
        _loadGoals = routes?.Select(LoadGoalAtEnd).ToArray() ?? new int?[Positions.Length];
        _occupants = new int[map.Graph.Graph.Count];
        Array.Fill(_occupants, Nobody);
        foreach (var (robot, vertex) in Positions.Index()) _occupants[vertex] = robot;
    }

    public int[] Positions { get; }

    public List<PushMove> Moves { get; } = [];

    /// <summary>The robot that is escorted, while it carries a load.</summary>
    public int Loaded { get; set; } = Nobody;

    /// <summary>Vertices looked at so far: the measure of effort.</summary>
    public long Work { get; private set; }

    public long WorkLimit { get; set; } = long.MaxValue;

    /// <summary>Whether some robots block each other for good, as they can where lanes run close together.</summary>
    public bool IsJammed
    {
        get
        {
            // One that has nowhere to go at all is kept there by something that will pass.
            var stuck = Enumerable.Range(0, Positions.Length).Where(robot => EdgesFor(robot, Positions[robot]).Any()).ToHashSet();
            bool CanLeave(int robot) =>
                EdgesFor(robot, Positions[robot]).Any(edge => !BlockersOf(robot, edge).Any(stuck.Contains));
            while (stuck.Where(CanLeave).ToList() is [_, ..] free) stuck.ExceptWith(free);
            return stuck.Count > 0;
        }
    }

    public IEnumerable<int> EdgesFor(int robot, int vertex) => _map.Graph.EdgesFrom(vertex).Where(edge => MayDrive(robot, edge));

    /// <summary>From now on a robot has a load only while it is <see cref="Loaded"/>.</summary>
    public void Escort(int robot) => _loadGoals[robot] = null;

    public IEnumerable<int> BlockersOf(int robot, int edge) =>
        _map.Zones.Footprint(edge).Select(vertex => _occupants[vertex]).Where(other => other != Nobody && other != robot);

    public HashSet<int> FootprintOf(IEnumerable<int> edges) => [.. edges.SelectMany(_map.Zones.Footprint)];

    public void Apply(PushMove move)
    {
        if (move.Edge != PushMove.Stop) Place(move.Robot, _map.Graph.Target(move.Edge));
        Moves.Add(move);
    }

    public void UndoTo(int count)
    {
        for (; Moves.Count > count; Moves.RemoveAt(Moves.Count - 1))
            if (Moves[^1].Edge != PushMove.Stop) Place(Moves[^1].Robot, _map.Graph.Source(Moves[^1].Edge));
    }

    /// <summary>
    /// Moves a robot over an edge, once those in its way have gone. They leave the first of some areas that they can.
    /// </summary>
    public bool TryMove(int robot, int edge, params HashSet<int>[] areas)
    {
        int before = Moves.Count;
        var ownArea = FootprintOf([edge]);
        bool IsCleared(int blocker) =>
            areas.Any(area => TryEvadeQuickly(blocker, area, pusher: robot)) || TryEvade(blocker, ownArea, pusher: robot);
        // One that is pushed away may push another back in.
        for (int pushes = 0; BlockersOf(robot, edge).FirstOrDefault(Nobody) is not Nobody and var blocker; pushes++)
        {
            if (pushes <= ownArea.Count && !_isLocked[blocker] && IsCleared(blocker)) continue;
            UndoTo(before);
            return false;
        }
        Apply(new(robot, edge));
        return true;
    }

    /// <summary>
    /// Takes a robot out of an area while the pusher, if there is one, stands still. It gives up soon, as a queue of robots
    /// that cannot leave has countless ways to try.
    /// </summary>
    public bool TryEvadeQuickly(int robot, HashSet<int> area, int pusher)
    {
        long limit = WorkLimit;
        WorkLimit = Math.Min(limit, Work + QuickWork);
        bool isOut = TryEvade(robot, area, pusher);
        WorkLimit = limit;
        return isOut;
    }

    private static bool StaysAtEnd(TimedRoute route) => route.IsHeld || (route.Home >= 0 && route.LegsPlanned > 0);

    private static int? LoadGoalAtEnd(TimedRoute route) => route.LacksPath && route.IsLoaded ? route.Legs[0].Goal : null;

    private bool MayDrive(int robot, int edge)
    {
        if (_isFixed[robot] || !_map.Graph.IsOpen(edge, loaded: robot == Loaded || _loadGoals[robot] is not null)) return false;
        if (_loadGoals[robot] is { } goal) return _map.Reach.LeadsLoaded(_map.Graph.Target(edge), goal);
        return robot == Loaded || _map.Timed.IsIdleEdge[edge];
    }

    private bool TryEvade(int robot, HashSet<int> area, int pusher)
    {
        int before = Moves.Count;
        if (pusher != Nobody) _isLocked[pusher] = true;
        HashSet<int> impassable = [];
        List<int>? way;
        // The nearest way out may end behind a robot that cannot give way, as in a spur.
        while ((way = WayOut(robot, area, impassable)) is not null && Drive(robot, way, area) is { } failed)
        {
            impassable.Add(failed);
            UndoTo(before);
        }
        if (pusher != Nobody) _isLocked[pusher] = false;
        return way is not null;
    }

    /// <summary>Returns the edge at which the robot gets no further, if there is one.</summary>
    private int? Drive(int robot, List<int> way, HashSet<int> area)
    {
        foreach (var (place, edge) in way.Index())
        {
            var rest = FootprintOf(way.Skip(place));
            if (!TryMove(robot, edge, [.. rest, .. area], rest)) return edge;
        }
        return null;
    }

    private void Place(int robot, int vertex)
    {
        _occupants[Positions[robot]] = Nobody;
        _occupants[vertex] = robot;
        Positions[robot] = vertex;
    }

    // Dijkstra's algorithm.
    private List<int>? WayOut(int robot, HashSet<int> area, HashSet<int> impassable)
    {
        Dictionary<int, int> cameBy = [];
        PriorityQueue<(int Vertex, int Edge), float> open = new([((Positions[robot], PushMove.Stop), 0)]);
        while (++Work < WorkLimit && open.TryDequeue(out var end, out float seconds))
        {
            if (!cameBy.TryAdd(end.Vertex, end.Edge)) continue;
            if (!area.Contains(end.Vertex) && _map.MayStay[end.Vertex]) return WayTo(end.Vertex, cameBy);
            foreach (int edge in EdgesFor(robot, end.Vertex).Where(edge => !impassable.Contains(edge)))
            {
                float pushing = BlockersOf(robot, edge)
                    .Sum(other => _isLocked[other] || _isFixed[other] ? float.PositiveInfinity : PushSeconds);
                if (float.IsFinite(pushing))
                    open.Enqueue((_map.Graph.Target(edge), edge), seconds + _map.Routes.SecondsOn(edge) + pushing);
            }
        }
        return null;
    }

    private List<int> WayTo(int vertex, Dictionary<int, int> cameBy)
    {
        List<int> way = [];
        for (int edge = cameBy[vertex]; edge != PushMove.Stop; edge = cameBy[_map.Graph.Source(edge)]) way.Add(edge);
        way.Reverse();
        return way;
    }
}
