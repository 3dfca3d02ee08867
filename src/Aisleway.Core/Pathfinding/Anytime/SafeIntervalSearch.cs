using Aisleway.Common;
using Aisleway.Floors.Graphs;

namespace Aisleway.Pathfinding.Anytime;

/// <summary>
/// One agent's cheapest path among fixed others, by safe-interval search (Phillips and Likhachev, 2011). A state is a vertex
/// and a gap between its stays; gap <c>n</c> comes before stay <c>n</c>.
/// </summary>
internal sealed class SafeIntervalSearch(Instance instance, OccupancyTable occupancy, SeededRandom random)
{
    private const int None = -1;

    // Ends a hopeless search on a huge plan, so that the time limit holds.
    private const int MostNodes = 400_000;

    private readonly PriorityQueue<int, long> _open = new();
    private readonly List<Node> _nodes = [];

    // For each vertex that this search has touched, where its gaps' labels begin.
    private readonly (int Search, int FirstLabel)[] _touched = new (int, int)[instance.Graph.Count];
    private readonly bool _countsMoves = instance.CountsMoves;
    private (int Arrival, int Moves)[] _labels = new (int, int)[1024];
    private int _search, _labelCount, _limit, _leastCost, _salt;

    /// <summary>A cheapest path, if there is one that costs at most <paramref name="limit"/>.</summary>
    public int[]? Find(int agent, int limit)
    {
        int goal = instance.Goals[agent];
        var distances = instance.Distances[agent];
        var onGoal = occupancy.StaysOn(goal);
        _search++;
        _labelCount = 0;
        _limit = limit;
        _salt = (int)random.NextBits() | 1;
        _leastCost = _countsMoves || onGoal.IsEmpty ? 0 : onGoal[^1].Last + 1;
        _open.Clear();
        _nodes.Clear();
        Offer(new(instance.Starts[agent], 0, 0, 0, distances.FromStart, None));
        while (_open.TryDequeue(out int index, out _) && _nodes.Count < MostNodes)
        {
            var node = _nodes[index];
            if (node.Vertex == goal && node.Gap == onGoal.Length) return PathTo(node);
            if (_countsMoves || node.Arrival == Label(node).Arrival) Expand(node, index, distances);
        }
        return null;
    }

    private void Expand(Node node, int index, GoalDistances distances)
    {
        var staysHere = occupancy.StaysOn(node.Vertex);
        var nextHere = node.Gap < staysHere.Length ? staysHere[node.Gap] : new(OccupancyTable.Forever, 0, Instance.Nobody);
        foreach (int next in instance.Graph.Exits(node.Vertex))
        {
            int remaining = distances.At(next, node.Remaining);
            if ((_countsMoves ? node.Moves : node.Arrival) + 1 + remaining > _limit) continue;
            var stays = occupancy.StaysOn(next);
            for (int gap = OccupancyTable.FirstAfter(stays, node.Arrival + 1); gap <= stays.Length; gap++)
            {
                int opens = gap == 0 ? 0 : stays[gap - 1].Last + 1;
                int arrival = Math.Max(node.Arrival + 1, opens);
                if (arrival > nextHere.First || (!_countsMoves && arrival + remaining > _limit)) break;
                bool isShut = gap < stays.Length && stays[gap].First <= arrival;
                bool swaps = arrival == nextHere.First && arrival == opens && stays[gap - 1].Agent == nextHere.Agent;
                if (!isShut && !swaps) Offer(new(next, gap, arrival, node.Moves + 1, remaining, index));
            }
        }
    }

    private void Offer(Node node)
    {
        int cost = Math.Max(_leastCost, (_countsMoves ? node.Moves : node.Arrival) + node.Remaining);
        ref var label = ref Label(node);
        if (cost > _limit || (node.Arrival >= label.Arrival && (!_countsMoves || node.Moves >= label.Moves))) return;
        label = (node.Arrival, node.Moves);
        _open.Enqueue(_nodes.Count, new SortKey(cost, TieBreak(node)).Packed);
        _nodes.Add(node);
    }

    // Ties go to the nearer the goal, then by a hash, so that repeated searches give different paths.
    private uint TieBreak(Node node)
    {
        const int DistanceBits = 20, HashBits = 32 - DistanceBits;
        uint distance = (uint)Math.Min(node.Remaining, (1 << DistanceBits) - 1);
        uint hash = (uint)(node.Vertex * _salt) >> DistanceBits;
        return distance << HashBits | hash;
    }

    private ref (int Arrival, int Moves) Label(Node node)
    {
        ref var touched = ref _touched[node.Vertex];
        if (touched.Search != _search)
        {
            touched = (_search, _labelCount);
            _labelCount += occupancy.StaysOn(node.Vertex).Length + 1;
            if (_labelCount > _labels.Length) Array.Resize(ref _labels, 2 * _labelCount);
            _labels.AsSpan(touched.FirstLabel.._labelCount).Fill((int.MaxValue, int.MaxValue));
        }
        return ref _labels[touched.FirstLabel + node.Gap];
    }

    private int[] PathTo(Node node)
    {
        var path = new int[node.Arrival + 1];
        for (int step = node.Arrival; step >= 0; step--)
        {
            if (step < node.Arrival) node = _nodes[node.Parent];
            path[step] = node.Vertex;
        }
        return path;
    }

    private readonly record struct Node(int Vertex, int Gap, int Arrival, int Moves, int Remaining, int Parent);
}
