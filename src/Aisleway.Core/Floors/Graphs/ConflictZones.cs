using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace Aisleway.Floors.Graphs;

/// <summary>
/// What robots must not use at once on a site, besides one vertex. A zone is a set of vertices and edges that takes one robot at a
/// time: a site's block, or two parts that come closer than a robot is wide. A robot on an edge also holds both its ends.
/// </summary>
internal sealed class ConflictZones
{
    private readonly MetricGraph _graph;
    private readonly List<int>[] _ofVertex, _ofEdge;
    private readonly List<int[]> _verticesIn = [];
    private readonly int[][] _footprints;
    private readonly Geometry[] _shapes;
    private STRtree<int>? _edgesByPlace;

    /// <summary>Robots that cut curves may be anywhere between a curve and the straight line from its start to its end.</summary>
    public ConflictZones(MetricGraph graph, double robotWidth, IEnumerable<(int[] Vertices, int[] Edges)> blocks, bool cutsCurves)
    {
        _graph = graph;
        _shapes = Array.ConvertAll(graph.Tracks!, track => ShapeOf(track, cutsCurves));
        _ofVertex = [.. graph.Points.Select(_ => new List<int>())];
        _ofEdge = [.. graph.Tracks!.Select(_ => new List<int>())];
        foreach (var (vertices, edges) in blocks) Add(vertices, edges);
        var close = ClosePairs(Parts(), robotWidth);
        var keys = close.SelectMany(pair => ((int, int)[])[(pair.First.Key, pair.Second.Key), (pair.Second.Key, pair.First.Key)])
            .ToHashSet();
        foreach (var (first, second) in close.Where(pair => !IsImplied(pair.First, pair.Second, keys)))
            Add([.. first.OwnVertex, .. second.OwnVertex], [.. first.Edges, .. second.Edges]);
        _footprints = [.. Enumerable.Range(0, graph.EdgeCount).Select(FindFootprint)];
    }

    public int Count => _verticesIn.Count;

    public List<int> OfVertex(int vertex) => _ofVertex[vertex];

    public List<int> OfEdge(int edge) => _ofEdge[edge];

    /// <summary>The vertices on which no other robot may stand while one stands on this, which is among them.</summary>
    public IEnumerable<int> Around(int vertex) => _ofVertex[vertex].SelectMany(zone => _verticesIn[zone]).Append(vertex).Distinct();

    /// <summary>The vertices on which a standing robot keeps another from driving an edge.</summary>
    public int[] Footprint(int edge) => _footprints[edge];

    /// <summary>How far a point is from where a robot on an edge may be, in metres.</summary>
    public double DistanceFrom(int edge, Point point) =>
        _shapes[edge].Distance(new NetTopologySuite.Geometries.Point(point.X, point.Y));

    public IEnumerable<int> EdgesNear(Point point, double metres)
    {
        var box = new Envelope(point.X - metres, point.X + metres, point.Y - metres, point.Y + metres);
        return (_edgesByPlace ??= IndexEdges()).Query(box).Where(edge => DistanceFrom(edge, point) <= metres).Order();
    }

    private STRtree<int> IndexEdges()
    {
        var tree = new STRtree<int>();
        foreach (var (edge, shape) in _shapes.Index()) tree.Insert(shape.EnvelopeInternal, edge);
        return tree;
    }

    private static Geometry ShapeOf(Track track, bool cutsCurves)
    {
        var line = new LineString(Array.ConvertAll(track.Line, point => new Coordinate(point.X, point.Y)));
        return cutsCurves ? line.ConvexHull() : line;
    }

    private static List<(Part First, Part Second)> ClosePairs(Part[] parts, double width)
    {
        var tree = new STRtree<Part>();
        foreach (var part in parts) tree.Insert(part.Shape.EnvelopeInternal, part);
        List<(Part, Part)> pairs = [];
        foreach (var part in parts)
        {
            var reach = part.Shape.EnvelopeInternal.Copy();
            reach.ExpandBy(width);
            var near = tree.Query(reach).Where(other => other.Key > part.Key && !other.Ends.Intersect(part.Ends).Any());
            pairs.AddRange(near.Where(other => part.Shape.Distance(other.Shape) < width).OrderBy(other => other.Key)
                .Select(other => (part, other)));
        }
        return pairs;
    }

    // A vertex's key is its number. An edge needs no zone of its own where one of its ends has the conflict too.
    private static bool IsImplied(Part first, Part second, HashSet<(int, int)> close) =>
        first.Ends.Any(end => end != first.Key && close.Contains((end, second.Key)))
        || second.Ends.Any(end => end != second.Key && close.Contains((end, first.Key)));

    // The two directions of a straight lane are one part.
    private Part[] Parts()
    {
        var tracks = _graph.Tracks!;
        var vertices = _graph.Points
            .Select((at, vertex) => new Part(vertex, [vertex], [], new NetTopologySuite.Geometries.Point(at.X, at.Y)));
        (int, int, int) LaneOf(int edge) => (
            Math.Min(tracks[edge].From, tracks[edge].To), Math.Max(tracks[edge].From, tracks[edge].To),
            tracks[edge].Line.Length > 2 ? edge : MetricGraph.NoEdge);
        var lanes = Enumerable.Range(0, tracks.Length).GroupBy(LaneOf).Select((edges, index) =>
        {
            var track = tracks[edges.First()];
            return new Part(_graph.Points.Length + index, [track.From, track.To], [.. edges], _shapes[edges.First()]);
        });
        return [.. vertices, .. lanes];
    }

    private void Add(int[] vertices, int[] edges)
    {
        foreach (int vertex in vertices.Distinct()) _ofVertex[vertex].Add(Count);
        foreach (int edge in edges.Distinct()) _ofEdge[edge].Add(Count);
        _verticesIn.Add(vertices);
    }

    private int[] FindFootprint(int edge) =>
        [.. Around(_graph.Target(edge)).Union(_ofEdge[edge].SelectMany(zone => _verticesIn[zone]))];

    /// <summary>A vertex, or a lane with its edges.</summary>
    private sealed record Part(int Key, int[] Ends, int[] Edges, Geometry Shape)
    {
        public int[] OwnVertex => Edges.Length == 0 ? Ends : [];
    }
}
