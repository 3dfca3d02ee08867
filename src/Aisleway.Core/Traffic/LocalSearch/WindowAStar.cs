using System.Runtime.CompilerServices;
using Aisleway.Common;
using Aisleway.Topology;
using Aisleway.Traffic.CollisionAvoidance;

namespace Aisleway.Traffic.LocalSearch;

/// <summary>
/// Finds one robot's path of least loss through the reserved window: space-time A*, with the heuristic folded into the
/// losses. The path may cut across one other robot's at a toll, in which case that one has to be planned again.
/// </summary>
internal sealed class WindowAStar(ReservationTable reservations, Route[] routes, SeededRandom random)
{
    private const int Side = 2 * ReservationTable.LongestWindow + 1;
    private const int Centre = Side * Side / 2;
    private const int DearestPath = 1023;
    private const int Barred = DearestPath + 1;
    private const int None = -1;
    private const int DearestToll = Route.StepCost / 3;

    // What it costs to begin a search, in states expanded.
    private const int SetupWork = 2;

    // A state is a step, a leg, a heading, and a place in the square that the robot can reach within the window.
    private readonly int[] _visits = new int[(ReservationTable.LongestWindow + 1) * (Route.MostLegs + 1) * Side * Side * 4];
    private readonly int[] _buckets = new int[DearestPath + 1];
    private Node[] _nodes = new Node[1024];
    private int _nodeCount, _visit, _limit, _toll, _weight, _firstTurn = 1;
    private int _firstCell, _lastCell;

    /// <summary>Robots whose paths may not be cut.</summary>
    public bool[] IsFixed { get; } = new bool[reservations.Robots];

    /// <summary>The first step in which a path may cut another.</summary>
    public int EarliestCut { get; set; }

    /// <summary>States expanded so far: the measure of effort.</summary>
    public long Work { get; private set; }

    /// <summary>Keeps paths to a range of cell numbers, and has them cut only paths that stay within it.</summary>
    public void Confine(int firstCell, int lastCell) => (_firstCell, _lastCell) = (firstCell, lastCell);

    /// <summary>Looks for a path whose loss and tolls come to at most <paramref name="limit"/>.</summary>
    public bool TryFind(int robot, int limit, bool mayCut, Span<Stop> path, out int cut, out int loss)
    {
        var route = routes[robot];
        cut = ReservationTable.Nobody;
        loss = 0;
        _limit = Math.Min(limit, DearestPath);
        _weight = route.Weight;
        _nodeCount = 0;
        // What a cut will cost the other robot is unknown, so each search guesses anew and finds a different path.
        _toll = mayCut ? 1 + random.Next(DearestToll) : Barred;
        _firstTurn = -_firstTurn;
        if (_visit == int.MaxValue) Array.Clear(_visits);
        _visit = _visit % int.MaxValue + 1;
        Work += SetupWork;
        _buckets.AsSpan(0, _limit + 1).Fill(None);
        var start = reservations.StopOf(robot, reservations.Now);
        Push(new Node(start, Parent: None, Cut: ReservationTable.Nobody, Centre, Step: 0), 0);
        for (int cost = 0; cost <= _limit; cost++)
        {
            while (_buckets[cost] != None)
            {
                int index = _buckets[cost];
                var node = _nodes[index];
                _buckets[cost] = node.NextInBucket;
                if (node.Step == reservations.Window)
                {
                    cut = node.Cut;
                    loss = TracePath(index, path);
                    return true;
                }
                ref int visit = ref _visits[State(node.Step, node.Stop, node.Place)];
                if (visit == _visit) continue;
                visit = _visit;
                Expand(route, node, index, cost);
            }
        }
        return false;
    }

    /// <summary>Writes the path that ends in a node, and returns its loss.</summary>
    private int TracePath(int last, Span<Stop> path)
    {
        int loss = 0;
        for (int index = last; index > 0; index = _nodes[index].Parent)
        {
            ref readonly var node = ref _nodes[index];
            path[node.Step - 1] = node.Stop;
            loss += node.Stop.Loss;
        }
        return loss;
    }

    private static int State(int step, Stop stop, int place) =>
        Poses.Of((stop.Leg * (ReservationTable.LongestWindow + 1) + step) * Side * Side + place, Poses.HeadingOf(stop.Pose));

    private void Expand(Route route, in Node node, int index, int cost)
    {
        Work++;
        int time = reservations.Now + node.Step + 1;
        int remaining = route.Remaining(node.Stop);
        Offer(node, index, cost, route.Wait(node.Stop), node.Place);
        var exits = route.ExitsFrom(node.Stop);
        if (route.MayTurn(node.Stop))
        {
            if (route.TryTurn(node.Stop, remaining, _firstTurn, out var turned)) Offer(node, index, cost, turned, node.Place);
            if (route.TryTurn(node.Stop, remaining, -_firstTurn, out turned)) Offer(node, index, cost, turned, node.Place);
        }
        int axis = route.IsTurning ? 0 : route.FavouredAxis(node.Stop);
        // The favoured axis goes in last, and so comes out first.
        foreach (int turn in (ReadOnlySpan<int>)[1, 3, 0, 2])
        {
            int direction = turn ^ axis;
            if (!exits.Contains(direction) || !route.TryMove(node.Stop, remaining, direction, out var stop)) continue;
            if (stop.Cell < _firstCell || stop.Cell > _lastCell || reservations.ClosedUntil[stop.Cell] >= time) continue;
            Offer(node, index, cost, stop, node.Place + Directions.DeltaX(direction) + Directions.DeltaY(direction) * Side);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer(in Node parent, int parentIndex, int cost, Stop stop, int place)
    {
        int step = parent.Step + 1;
        int time = reservations.Now + step;
        cost += stop.Loss;
        if (cost > _limit || _visits[State(step, stop, place)] == _visit) return;
        int cut = parent.Cut;
        int occupant = reservations.Occupant(stop.Cell, time);
        if (occupant != ReservationTable.Nobody) cost += Toll(occupant, time, ref cut);
        if (stop.Cell != parent.Stop.Cell)
        {
            int oncoming = reservations.Oncoming(parent.Stop.Cell, stop.Cell, time);
            if (oncoming != ReservationTable.Nobody) cost += Toll(oncoming, time, ref cut);
        }
        if (cost <= _limit) Push(new Node(stop, parentIndex, cut, (short)place, (byte)step), cost);
    }

    private int Toll(int other, int time, ref int cut)
    {
        if (other == cut) return 0;
        if (cut != ReservationTable.Nobody || _toll == Barred || IsFixed[other]) return Barred;
        if (time - reservations.Now < Math.Max(EarliestCut, reservations.StopOf(other, reservations.Now).Hold + 1)) return Barred;
        cut = other;
        return routes[other].IsIdle ? 1 : 1 + _toll * routes[other].Weight / _weight;
    }

    // Buckets are stacks, so among paths of equal cost the search goes deep first.
    private void Push(Node node, int cost)
    {
        if (_nodeCount == _nodes.Length) Array.Resize(ref _nodes, _nodeCount * 2);
        _nodes[_nodeCount] = node with { NextInBucket = _buckets[cost] };
        _buckets[cost] = _nodeCount++;
    }

    private readonly record struct Node(Stop Stop, int Parent, int Cut, short Place, byte Step)
    {
        public int NextInBucket { get; init; }
    }
}
