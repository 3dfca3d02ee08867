using Aisleway.Common;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Traffic.Sites;

/// <summary>
/// The escort on a site: moves that take one robot, the leader, through its goals while all others stand and can be pushed. It is
/// a best-first search like that on a grid, but a move may need several vertices free, and often cannot be driven back.
/// </summary>
internal sealed class PushSearch(SiteMap map, PushFloor floor, SeededRandom random)
{
    // In seconds: what a robot on the leader's way counts for, and a move that has been made.
    private const float BlockerCost = 10, MoveCost = 0.2f;

    // The work allowed for a leg at the least effort. It doubles with each level.
    private const long LeastWork = 5000, WorkPerEdge = 1000;

    private const int LongestWalk = 6;

    private readonly List<(int Parent, PushMove[] Moves)> _nodes = [];
    private readonly PriorityQueue<int, (int Repeats, float Estimate)> _open = new();
    private readonly Dictionary<(int Vertex, int Blockers), int> _timesSeen = [];
    private readonly HashSet<int> _statesSeen = [];
    private int _leader, _firstMove;
    private Leg _leg;

    private int Here => floor.Positions[_leader];

    /// <summary>On success the floor has made the moves, and otherwise none.</summary>
    public bool TryFind(int leader, IEnumerable<Leg> legs, int effort)
    {
        int before = floor.Moves.Count;
        _leader = leader;
        floor.Escort(leader);
        bool isFound = legs.All(leg => TryLeg(leg, effort));
        floor.Loaded = PushFloor.Nobody;
        if (!isFound) floor.UndoTo(before);
        return isFound;
    }

    private bool TryLeg(Leg leg, int effort)
    {
        _leg = leg;
        _firstMove = floor.Moves.Count;
        _nodes.Clear();
        _open.Clear();
        _timesSeen.Clear();
        _statesSeen.Clear();
        floor.Loaded = leg.Loaded ? _leader : PushFloor.Nobody;
        floor.WorkLimit = floor.Work + ((LeastWork + WorkPerEdge * Way().Count) << effort);
        Record(parent: -1, _firstMove);
        for (long nodes = 0; floor.Work + nodes < floor.WorkLimit && _open.TryDequeue(out int node, out _); nodes++)
        {
            floor.UndoTo(_firstMove);
            Replay(node);
            if (Here == leg.Goal && !IsJammedWhenEmpty())
            {
                floor.Apply(new(_leader, PushMove.Stop));
                return true;
            }
            Expand(node);
        }
        return false;
    }

    private bool IsJammedWhenEmpty()
    {
        int loaded = floor.Loaded;
        floor.Loaded = PushFloor.Nobody;
        bool isJammed = floor.IsJammed;
        floor.Loaded = loaded;
        return isJammed;
    }

    private void Expand(int node)
    {
        int before = floor.Moves.Count;
        var way = Way();
        var area = floor.FootprintOf(way);
        foreach (int edge in map.Graph.EdgesFrom(Here).Where(edge => map.Graph.IsOpen(edge, _leg.Loaded)).ToList())
            if (floor.TryMove(_leader, edge, [.. area, .. map.Zones.Footprint(edge)])) Record(node, before);
        foreach (int blocker in BlockersOn(way).Take(1).ToList())
        {
            if (floor.TryEvadeQuickly(blocker, area, pusher: _leader)) Record(node, before);
            // Out of a dead end, the way leads past the leader.
            if (floor.TryEvadeQuickly(blocker, [.. area, Here], PushFloor.Nobody)) Record(node, before);
        }
        if (TryMoveBystander()) Record(node, before);
    }

    /// <summary>Moves some robot near the leader, for the tight spots in which room must first be made elsewhere.</summary>
    private bool TryMoveBystander()
    {
        int vertex = Here;
        for (int walk = random.Next(LongestWalk); walk >= 0; walk--)
        {
            int[] beside = [.. map.Graph.Graph.Exits(vertex), .. map.Graph.Graph.Entries(vertex), vertex];
            vertex = beside[random.Next(beside.Length)];
        }
        int robot = Array.IndexOf(floor.Positions, vertex);
        if (robot < 0 || floor.EdgesFor(robot, vertex).ToList() is not [_, ..] edges) return false;
        return floor.TryMove(robot, edges[random.Next(edges.Count)]);
    }

    /// <summary>Queues the floor's present state, unless it is known, and takes its last moves back.</summary>
    private void Record(int parent, int firstMove)
    {
        float remaining = map.Routes.SecondsTo(_leg.Goal, _leg.Loaded)[Here];
        if (float.IsFinite(remaining) && _statesSeen.Add(StateKey()))
        {
            int blockers = BlockersOn(Way()).Count();
            // States that differ only in where bystanders stand are countless, so the unfamiliar ones go first.
            int repeats = _timesSeen[(Here, blockers)] = _timesSeen.GetValueOrDefault((Here, blockers)) + 1;
            _open.Enqueue(_nodes.Count, (repeats, remaining + BlockerCost * blockers + MoveCost * floor.Moves.Count));
            _nodes.Add((parent, [.. floor.Moves[firstMove..]]));
        }
        floor.UndoTo(firstMove);
    }

    // The other robots are nearly always empty, so it hardly matters which stands where.
    private int StateKey() => floor.Positions.Aggregate(Scramble(~Here), (key, vertex) => key ^ Scramble(vertex));

    private static int Scramble(int vertex) => (int)new SeededRandom(vertex).NextBits();

    private void Replay(int node)
    {
        Stack<int> ancestors = [];
        for (; node >= 0; node = _nodes[node].Parent) ancestors.Push(node);
        foreach (var move in ancestors.SelectMany(ancestor => _nodes[ancestor].Moves)) floor.Apply(move);
    }

    private List<int> Way() => map.Routes.Route(Here, _leg.Goal, _leg.Loaded);

    private IEnumerable<int> BlockersOn(List<int> way) => way.SelectMany(edge => floor.BlockersOf(_leader, edge)).Distinct();
}
