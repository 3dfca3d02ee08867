using Aisleway.Common;
using Aisleway.Floors.Graphs;

namespace Aisleway.Pathfinding.Anytime;

/// <summary>A move forced on an agent, and through its parent those forced on the agents before it.</summary>
internal sealed record ForcedMove(ForcedMove? Parent, int Agent, int Vertex, int Depth);

/// <summary>
/// LaCAM (Okumura, 2023): depth-first search over the fleet's joint positions. PIBT proposes one successor at a time, and
/// each return to a position forces more agents' moves, so that in the end every successor is tried.
/// </summary>
internal sealed class Lacam(Instance instance, SeededRandom random, LocalGuidance? guidance)
{
    private const int GuidancePatience = 8;

    // Estimates, by which the search keeps within its memory.
    private const long BytesPerForcedMove = 56, BytesPerNode = 200, BytesPerAgent = 2 * sizeof(int);

    // Room for a few times the positions of a straight run to the goals, and for many more where they are small.
    private const long LeastMemory = 256 << 20, StraightRuns = 4;

    private readonly long _memoryCap =
        Math.Max(LeastMemory, StraightRuns * BytesPerAgent * instance.Agents * instance.Distances.Max(table => table.FromStart));
    private readonly Dictionary<int[], Node> _known = new(new PositionsComparer());
    private readonly long[] _ranking = new long[instance.Agents];
    private readonly int[] _order = new int[instance.Agents];
    private ConfigurationGenerator _generator = new(instance, random);
    private long _leastRemaining = long.MaxValue, _triesSinceGain;

    /// <summary>By how much the agents' distances to their goals have together come down, at best.</summary>
    public long DistanceCovered => -Math.Min(0, _leastRemaining);

    /// <summary>Whether every reachable position has been tried, which proves that there is no plan.</summary>
    public bool IsExhausted { get; private set; }

    // Guidance can hold the last agents in a polite standstill, so it rests while the fleet gets no nearer its goals.
    private LocalGuidance? ActiveGuidance => _triesSinceGain < GuidancePatience ? guidance : null;

    /// <summary>A plan, unless there is none or the search has made <paramref name="effort"/> tries.</summary>
    public int[][]? Solve(long effort, Func<bool> shouldStop)
    {
        var root = new Node(instance.Starts, new int[instance.Agents], remaining: 0, parent: null);
        _known[instance.Starts] = root;
        var open = new Stack<Node>([root]);
        var next = new int[instance.Agents];
        Node? prepared = null;
        for (long bytes = 0; open.TryPeek(out var node); bytes += sizeof(long))
        {
            if (node.Positions.AsSpan().SequenceEqual(instance.Goals)) return PlanTo(node);
            if (bytes > _memoryCap || shouldStop()) return null;
            if (!node.Untried.TryDequeue(out var forced))
            {
                open.Pop();
                continue;
            }
            if (effort == 0) return null;
            effort--;
            _triesSinceGain = node.Remaining < _leastRemaining ? 0 : _triesSinceGain + 1;
            _leastRemaining = Math.Min(_leastRemaining, node.Remaining);
            if (node != prepared) Prepare(node);
            prepared = node;
            bytes += BytesPerForcedMove * QueueRefinements(node, forced);
            if (!_generator.TryStep(node.Positions, _order, forced, ActiveGuidance, next)) continue;
            if (!_known.TryGetValue(next, out var child))
            {
                child = NewChild(node, [.. next]);
                bytes += BytesPerNode + BytesPerAgent * instance.Agents;
            }
            open.Push(child);
        }
        IsExhausted = true;
        return null;
    }

    /// <summary>Orders the agents, and moves the guidance on to the node's positions.</summary>
    private void Prepare(Node node)
    {
        for (int agent = 0; agent < _ranking.Length; agent++)
            _ranking[agent] = new Priority(node.StepsAway[agent], instance.Distances[agent].FromStart, agent).Packed;
        Array.Sort(_ranking);
        for (int rank = 0; rank < _order.Length; rank++) _order[rank] = new Priority(_ranking[rank]).Agent;
        ActiveGuidance?.MoveTo(node.Positions);
    }

    private int QueueRefinements(Node node, ForcedMove? forced)
    {
        int depth = forced?.Depth ?? 0;
        if (depth == instance.Agents) return 0;
        int agent = _order[depth], from = node.Positions[agent];
        int[] choices = [from, .. instance.Graph.Exits(from)];
        random.Shuffle<int>(choices);
        foreach (int to in choices)
        {
            if (instance.Distances[agent].Change(from, to) < Graph.Unreachable / 2)
                node.Untried.Enqueue(new(forced, agent, to, depth + 1));
        }
        return choices.Length;
    }

    private Node NewChild(Node parent, int[] positions)
    {
        var stepsAway = new int[positions.Length];
        long remaining = parent.Remaining;
        for (int agent = 0; agent < positions.Length; agent++)
        {
            stepsAway[agent] = positions[agent] == instance.Goals[agent] ? 0 : parent.StepsAway[agent] + 1;
            remaining += instance.Distances[agent].Change(parent.Positions[agent], positions[agent]);
        }
        var child = new Node(positions, stepsAway, remaining, parent);
        _known[positions] = child;
        return child;
    }

    private int[][] PlanTo(Node last)
    {
        var steps = new Stack<int[]>();
        for (var node = last; node is not null; node = node.Parent) steps.Push(node.Positions);
        return instance.PathsOf([.. steps]);
    }

    private sealed class Node(int[] positions, int[] stepsAway, long remaining, Node? parent)
    {
        public int[] Positions => positions;

        public int[] StepsAway => stepsAway;

        /// <summary>The agents' distances to their goals together, less what they were at the start.</summary>
        public long Remaining => remaining;

        public Node? Parent => parent;

        public Queue<ForcedMove?> Untried { get; } = new([null]);
    }

    /// <summary>Sorts the agent longest away from its goal first, and then the one with the longest trip.</summary>
    private readonly record struct Priority(long Packed)
    {
        public Priority(long stepsAway, long trip, int agent) : this(-(stepsAway << 38 | trip << 16 | (uint)agent)) { }

        public int Agent => (ushort)-Packed;
    }
}
