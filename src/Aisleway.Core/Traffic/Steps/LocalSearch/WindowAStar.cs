using System.Runtime.CompilerServices;
using Aisleway.Common;
using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Steps.Reservations;

namespace Aisleway.Traffic.Steps.LocalSearch;

/// <summary>
/// Finds one robot's path of least loss through the reserved window: space-time A*, with the heuristic folded into the
/// losses. The path may cut across one other robot's at a toll, in which case that one has to be planned again.
/// </summary>
internal abstract class WindowAStar(ReservationTable reservations, Route[] routes, SeededRandom random, int dearestToll)
{
    private const int Nobody = ReservationTable.Nobody;
    private const int DearestPath = 1023;
    private const int Barred = DearestPath + 1;
    private const int None = -1;
    private const int HeadingBits = 4;

    // What it costs to begin a search, in states expanded.
    private const int SetupWork = 2;

    // A state is a leg, a step, and a place in the square that the robot can reach within the window. Each has the number of the
    // last search that reached it, and below that the headings with which it did.
    private readonly int[] _visits = new int[(Route.MostLegs + 1) * reservations.Window * PlacesWithin(reservations.Window)];
    private readonly int _window = reservations.Window, _places = PlacesWithin(reservations.Window);
    private readonly int[] _buckets = new int[DearestPath + 1];
    private Node[] _nodes = new Node[1024];
    private int _nodeCount, _visit, _limit, _toll, _weight, _firstCell, _lastCell;

    /// <summary>Robots whose paths may not be cut.</summary>
    public bool[] IsFixed { get; } = new bool[reservations.Robots];

    /// <summary>The first step in which a path may cut another.</summary>
    public int EarliestCut { get; set; }

    /// <summary>States expanded so far: the measure of effort.</summary>
    public long Work { get; private set; }

    protected SeededRandom Random { get; } = random;

    /// <summary>Keeps paths to a range of cell numbers, and has them cut only paths that stay within it.</summary>
    public void Confine(int firstCell, int lastCell) => (_firstCell, _lastCell) = (firstCell, lastCell);

    /// <summary>Looks for a path whose loss and tolls come to at most <paramref name="limit"/>.</summary>
    public bool TryFind(int robot, int limit, bool mayCut, Span<Stop> path, out int cut, out int loss)
    {
        var route = routes[robot];
        Begin(route, limit, mayCut);
        var start = reservations.StopOf(robot, reservations.Now);
        var facing = default(Directions).With(Poses.HeadingOf(start.Pose));
        Push(new Node(start, route.Remaining(start), Parent: None, Cut: Nobody, (short)(_places / 2), Step: 0, facing), 0);
        for (int cost = 0; cost <= _limit; cost++)
        {
            while (_buckets[cost] != None)
            {
                int index = _buckets[cost];
                var node = _nodes[index];
                _buckets[cost] = node.NextInBucket;
                if (node.Step == _window)
                {
                    cut = node.Cut;
                    loss = TracePath(route, _nodes, index, path);
                    return loss <= _limit;
                }
                var fresh = Visit(node);
                if (fresh.Bits == 0) continue;
                Work++;
                Expand(route, node, fresh, index, cost);
            }
        }
        (cut, loss) = (Nobody, 0);
        return false;
    }

    /// <summary>Offers the steps on from a node, whose state is reached for the first time with some headings.</summary>
    protected abstract void Expand(Route route, in Node node, Directions fresh, int index, int cost);

    /// <summary>Writes the path that ends in a node, and returns its loss.</summary>
    protected abstract int TracePath(Route route, ReadOnlySpan<Node> nodes, int last, Span<Stop> path);

    /// <summary>Adds any toll for one more step on a node's cell, and says who has been cut off by then.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool MayStay(in Node node, ref int cost, out int cut)
    {
        int time = reservations.Now + node.Step + 1;
        cut = node.Cut;
        int occupant = reservations.Occupant(node.Stop.Cell, time);
        if (occupant != Nobody) cost += Toll(occupant, time, ref cut);
        return cost <= _limit;
    }

    /// <summary>The same for a step onto a neighbouring cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool MayEnter(in Node node, int cell, ref int cost, out int cut)
    {
        int time = reservations.Now + node.Step + 1;
        cut = node.Cut;
        int occupant = reservations.Occupant(cell, time);
        if (occupant != Nobody) cost += Toll(occupant, time, ref cut);
        int oncoming = reservations.Oncoming(node.Stop.Cell, cell, time);
        if (oncoming != Nobody) cost += Toll(oncoming, time, ref cut);
        return cost <= _limit && cell >= _firstCell && cell <= _lastCell && reservations.ClosedUntil[cell] < time;
    }

    protected short PlaceBeyond(in Node node, int direction) =>
        (short)(node.Place + Directions.DeltaX(direction) + Directions.DeltaY(direction) * (2 * _window + 1));

    // Buckets are stacks, so among paths of equal cost the search goes deep first.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Push(Node node, int cost)
    {
        if (cost > _limit) return;
        if (_nodeCount == _nodes.Length) Array.Resize(ref _nodes, _nodeCount * 2);
        _nodes[_nodeCount] = node with { NextInBucket = _buckets[cost] };
        _buckets[cost] = _nodeCount++;
    }

    private static int PlacesWithin(int steps) => (2 * steps + 1) * (2 * steps + 1);

    private void Begin(Route route, int limit, bool mayCut)
    {
        _limit = Math.Min(limit, DearestPath);
        _weight = route.Weight;
        _nodeCount = 0;
        // What a cut will cost the other robot is unknown, so each search guesses anew and finds a different path.
        _toll = mayCut ? 1 + Random.Next(dearestToll) : Barred;
        if (_visit == int.MaxValue >> HeadingBits) Array.Clear(_visits);
        _visit = _visit % (int.MaxValue >> HeadingBits) + 1;
        Work += SetupWork;
        _buckets.AsSpan(0, _limit + 1).Fill(None);
    }

    /// <summary>Marks a node's state as reached, and returns the headings with which it had not been.</summary>
    private Directions Visit(in Node node)
    {
        ref int visit = ref _visits[(node.Stop.Leg * _window + node.Step) * _places + node.Place];
        int before = Math.Max(visit, _visit << HeadingBits);
        visit = before | node.Headings.Bits;
        return new((byte)(visit ^ before));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Toll(int other, int time, ref int cut)
    {
        if (other == cut) return 0;
        if (cut != Nobody || _toll == Barred || IsFixed[other]) return Barred;
        if (time - reservations.Now < Math.Max(EarliestCut, reservations.StopOf(other, reservations.Now).Hold + 1)) return Barred;
        cut = other;
        return routes[other].IsIdle ? 1 : 1 + _toll * routes[other].Weight / _weight;
    }

    /// <summary>The end of a path so far.</summary>
    /// <param name="Stop">Where the robot is, facing as it did when it came onto the cell.</param>
    /// <param name="Remaining">With turning, the cost from there to the leg's goal with the best of the headings.</param>
    /// <param name="Parent">The node of the step before.</param>
    /// <param name="Cut">The robot whose path has been cut on the way.</param>
    /// <param name="Place">The cell, as a place in the square within reach.</param>
    /// <param name="Step">Steps since the start.</param>
    /// <param name="Headings">The ways that the robot can be facing by now.</param>
    protected readonly record struct Node(
        Stop Stop, int Remaining, int Parent, int Cut, short Place, byte Step, Directions Headings)
    {
        public int NextInBucket { get; init; }
    }
}
