using Aisleway.Floors.Graphs;

namespace Aisleway.Pathfinding.OneWay;

/// <summary>
/// The strongly connected regions of a graph. An agent that leaves one cannot come back. Each vertex of a one-way spur or link
/// is a region of its own.
/// </summary>
internal sealed class RegionMap(Graph graph)
{
    private readonly int[] _labels = Regions.Label(graph);

    private ILookup<int, int> ByRegion => field ??= Enumerable.Range(0, graph.Count).ToLookup(RegionOf);

    public int RegionOf(int vertex) => _labels[vertex];

    public IEnumerable<int> Members(int region) => ByRegion[region];

    public Predicate<int> IsIn(int region) => vertex => _labels[vertex] == region;

    /// <summary>The region's vertices in order from this one, if it is a bare loop, on which no agent can pass another.</summary>
    public int[]? BareLoopFrom(int first)
    {
        List<int> loop = [first];
        while (Array.FindAll(graph.Exits(loop[^1]).ToArray(), IsIn(RegionOf(first))) is [int next])
        {
            if (next == first) return [.. loop];
            loop.Add(next);
        }
        return null;
    }
}
