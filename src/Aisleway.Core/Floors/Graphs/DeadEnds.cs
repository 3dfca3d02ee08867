namespace Aisleway.Floors.Graphs;

/// <summary>A single lane that is the only way to a vertex, and in which no two robots can pass.</summary>
/// <param name="End">The vertex.</param>
/// <param name="Mouth">The junction at which the lane begins.</param>
/// <param name="Depth">The moves from the mouth to the end.</param>
internal sealed record DeadEnd(int End, int Mouth, int Depth);

/// <summary>Finds which of some goals lie in dead ends.</summary>
internal sealed class DeadEnds
{
    private readonly Graph _graph;
    private readonly bool[] _barriers;
    private readonly DeadEnd?[] _byLane;
    private readonly int[] _depths;

    /// <summary>Robots cannot pass each other by way of the <paramref name="barriers"/>.</summary>
    public DeadEnds(Graph graph, bool[] barriers, IEnumerable<int> goals)
    {
        _graph = graph;
        _barriers = barriers;
        _byLane = new DeadEnd?[graph.Count];
        _depths = new int[graph.Count];
        All = [.. goals.Select(Trace).OfType<DeadEnd>()];
    }

    public DeadEnd[] All { get; }

    /// <summary>The dead end whose lane includes a vertex. The mouth is no part of the lane.</summary>
    public DeadEnd? Around(int vertex) => _byLane[vertex];

    public DeadEnd? EndingAt(int vertex) => _byLane[vertex] is { } deadEnd && deadEnd.End == vertex ? deadEnd : null;

    /// <summary>The moves from the mouth to a vertex of a lane; 0 for any other.</summary>
    public int DepthOf(int vertex) => _depths[vertex];

    private DeadEnd? Trace(int goal)
    {
        List<int> lane = [];
        int vertex = goal;
        int[] onward = OpenNeighbours(goal);
        while (onward is [var next] && IsTwoWay(vertex, next))
        {
            int previous = vertex;
            lane.Add(previous);
            vertex = next;
            onward = Array.FindAll(OpenNeighbours(vertex), neighbour => neighbour != previous);
        }
        if (lane.Count == 0 || onward.Length < 2) return null;

        var deadEnd = new DeadEnd(goal, vertex, lane.Count);
        for (int index = 0; index < lane.Count; index++)
        {
            _byLane[lane[index]] = deadEnd;
            _depths[lane[index]] = lane.Count - index;
        }
        return deadEnd;
    }

    private bool IsTwoWay(int vertex, int neighbour) =>
        _graph.Exits(vertex).Contains(neighbour) && _graph.Entries(vertex).Contains(neighbour);

    private int[] OpenNeighbours(int vertex) =>
        [.. _graph.Exits(vertex).ToArray().Union(_graph.Entries(vertex).ToArray()).Where(neighbour => !_barriers[neighbour])];
}
