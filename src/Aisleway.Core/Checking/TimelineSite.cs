using Aisleway.Floors.Graphs;

namespace Aisleway.Checking;

/// <summary>One direction of a lane, with all the points of its line from end to end.</summary>
internal sealed record TimelineEdge(string From, string To, Point[] Line, double MaxSpeed)
{
    public override string ToString() => $"the edge from '{From}' to '{To}'";
}

/// <summary>The roadmap in a timeline's header, in metres. All its node ids are known to be among the nodes.</summary>
internal sealed record TimelineSite(
    IReadOnlyDictionary<string, Point> Nodes, IReadOnlyDictionary<string, string[]> Stations, IReadOnlyList<TimelineEdge> Edges)
{
    public IReadOnlyList<string> Parking { get; init; } = [];

    public IReadOnlyList<string> Chargers { get; init; } = [];

    /// <summary>The corners of the box round all nodes and bends.</summary>
    public (Point Least, Point Most) Bounds()
    {
        Point[] points = [.. Nodes.Values, .. Edges.SelectMany(edge => edge.Line)];
        return (new(points.Min(at => at.X), points.Min(at => at.Y)), new(points.Max(at => at.X), points.Max(at => at.Y)));
    }

    /// <summary>Where the station with this id is served or, failing one, where the node is; null if there is neither.</summary>
    public Point[]? PointsOf(string place)
    {
        if (Stations.TryGetValue(place, out string[]? nodes)) return Array.ConvertAll(nodes, node => Nodes[node]);
        return Nodes.TryGetValue(place, out var point) ? [point] : null;
    }
}
