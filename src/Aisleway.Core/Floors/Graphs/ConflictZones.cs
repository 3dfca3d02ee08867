using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace Aisleway.Floors.Graphs;

/// <summary>What a site demands, besides that robots do not touch.</summary>
/// <param name="Blocks">Each takes one robot at a time.</param>
/// <param name="Opposed">Pairs of edges that no two robots may have come by, until one of them has left its edge's end.</param>
/// <param name="Envelopes">For each vertex, the radius that a robot claims there.</param>
internal sealed record ZoneRules((int[] Vertices, int[] Edges)[] Blocks, (int First, int Second)[] Opposed, double[] Envelopes);

/// <summary>
/// What robots must not use at once on a site, besides one vertex. A zone is a set of vertices and edges that takes one robot at a
/// time: a site's block, an elevator, or two parts of a level that come closer than a robot is wide. A robot on an edge also
/// holds both its ends.
/// </summary>
internal sealed class ConflictZones
{
    private readonly MetricGraph _graph;
    private readonly List<int>[] _ofVertex, _ofEdge, _atEnd;
    private readonly List<int[]> _verticesIn = [];
    private readonly int[][] _footprints;
    private readonly Geometry[] _shapes;
    private STRtree<int>? _edgesByPlace;

    /// <summary>Robots that cut curves may be anywhere between a curve and the straight line from its start to its end.</summary>
    public ConflictZones(MetricGraph graph, double robotRadius, ZoneRules rules, bool cutsCurves)
    {
        _graph = graph;
        _shapes = Array.ConvertAll(graph.Tracks!, track => ShapeOf(LineOf(track), cutsCurves));
        _ofVertex = [.. graph.Points.Select(_ => new List<int>())];
        _ofEdge = [.. graph.Tracks!.Select(_ => new List<int>())];
        foreach (var (vertices, edges) in rules.Blocks) Add(vertices, edges);
        var close = ClosePairs(Parts(robotRadius, rules.Envelopes));
        var keys = close.SelectMany(pair => ((int, int)[])[(pair.First.Key, pair.Second.Key), (pair.Second.Key, pair.First.Key)])
            .ToHashSet();
        foreach (var (first, second) in close.Where(pair => !IsImplied(pair.First, pair.Second, keys)))
            Add([.. first.OwnVertex, .. second.OwnVertex], [.. first.Edges, .. second.Edges]);
        _atEnd = Array.ConvertAll(graph.Tracks!, track => _ofVertex[track.To]);
        foreach (var (first, second) in rules.Opposed) AddOpposed(first, second);
        _footprints = [.. Enumerable.Range(0, graph.EdgeCount).Select(FindFootprint)];
    }

    public int Count => _verticesIn.Count;

    public List<int> OfVertex(int vertex) => _ofVertex[vertex];

    public List<int> OfEdge(int edge) => _ofEdge[edge];

    /// <summary>Those of an edge's last vertex, for a robot that has come by that edge.</summary>
    public List<int> AtEndOf(int edge) => _atEnd[edge];

    /// <summary>The vertices on which no other robot may stand while one stands on this, which is among them.</summary>
    public IEnumerable<int> Around(int vertex) => _ofVertex[vertex].SelectMany(zone => _verticesIn[zone]).Append(vertex).Distinct();

    /// <summary>The vertices, besides its start, on which a standing robot keeps another from driving an edge.</summary>
    public int[] Footprint(int edge) => _footprints[edge];

    /// <summary>Whether an edge lies in a block that admits one direction at a time.</summary>
    public bool HasDirection(int edge) => _atEnd[edge] != _ofVertex[_graph.Target(edge)];

    /// <summary>Whether a robot that stands at the end of the edge by which it came keeps another from driving an edge.</summary>
    public bool Blocks(int cameBy, int edge) => _graph.Target(cameBy) == _graph.Target(edge)
        || _atEnd[cameBy].Exists(zone => _atEnd[edge].Contains(zone) || _ofEdge[edge].Contains(zone));

    /// <summary>Whether some standing robots block each other for good, as they can where lanes run close together.</summary>
    /// <param name="vertices">Where each stands.</param>
    /// <param name="mayDrive">Whether a robot may take an edge. One that may take none is only held up for a while.</param>
    public bool IsJammed(IReadOnlyList<int> vertices, Func<int, int, bool> mayDrive) => Jammed(vertices, mayDrive).Any();

    /// <summary>Those robots, and any that they shut in.</summary>
    public IEnumerable<int> Jammed(IReadOnlyList<int> vertices, Func<int, int, bool> mayDrive)
    {
        IEnumerable<int> WaysOut(int robot) => _graph.EdgesFrom(vertices[robot]).Where(edge => mayDrive(robot, edge));
        var stuck = Enumerable.Range(0, vertices.Count).Where(robot => WaysOut(robot).Any())
            .DistinctBy(robot => vertices[robot]).ToDictionary(robot => vertices[robot]);
        bool IsClear(int edge) => Array.TrueForAll(Footprint(edge), vertex => !stuck.ContainsKey(vertex));
        while (stuck.Where(robot => WaysOut(robot.Value).Any(IsClear)).ToList() is [_, ..] free)
            free.ForEach(robot => stuck.Remove(robot.Key));
        return stuck.Values;
    }

    /// <summary>How far a point is from where a robot on an edge may be, in metres.</summary>
    public double DistanceFrom(int edge, Point point) =>
        _shapes[edge].Distance(new NetTopologySuite.Geometries.Point(point.X, point.Y));

    public IEnumerable<int> EdgesNear(Point point, double metres)
    {
        var box = new Envelope(point.X - metres, point.X + metres, point.Y - metres, point.Y + metres);
        _edgesByPlace ??= TreeOf(Enumerable.Range(0, _shapes.Length), edge => _shapes[edge]);
        return _edgesByPlace.Query(box).Where(edge => DistanceFrom(edge, point) <= metres).Order();
    }

    private static STRtree<T> TreeOf<T>(IEnumerable<T> items, Func<T, Geometry> shapeOf)
    {
        var tree = new STRtree<T>();
        foreach (var item in items) tree.Insert(shapeOf(item).EnvelopeInternal, item);
        return tree;
    }

    // A ride is timed as a metre, but a real robot reports places between its true ends.
    private Point[] LineOf(Track track) =>
        track.Elevator is null ? track.Line : [track.Line[0], new(_graph.Points[track.To].X, _graph.Points[track.To].Y)];

    private static Geometry ShapeOf(Point[] points, bool cutsCurves)
    {
        var line = new LineString(Array.ConvertAll(points, point => new Coordinate(point.X, point.Y)));
        return cutsCurves ? line.ConvexHull() : line;
    }

    private List<(Part First, Part Second)> ClosePairs(Part[] parts)
    {
        double widest = parts.Max(part => part.Radius);
        var tree = TreeOf(parts, part => part.Shape);
        List<(Part, Part)> pairs = [];
        foreach (var part in parts)
        {
            var reach = part.Shape.EnvelopeInternal.Copy();
            reach.ExpandBy(part.Radius + widest);
            var near = tree.Query(reach).Where(other => other.Key > part.Key && !other.Ends.Intersect(part.Ends).Any()
                && _graph.LevelOf(other.Ends[0]) == _graph.LevelOf(part.Ends[0]));
            pairs.AddRange(near.Where(other => part.Shape.Distance(other.Shape) < part.Radius + other.Radius)
                .OrderBy(other => other.Key).Select(other => (part, other)));
        }
        return pairs;
    }

    // A vertex's key is its number. An edge needs no zone of its own where one of its ends has the conflict too.
    private static bool IsImplied(Part first, Part second, HashSet<(int, int)> close) =>
        first.Ends.Any(end => end != first.Key && close.Contains((end, second.Key)))
        || second.Ends.Any(end => end != second.Key && close.Contains((end, first.Key)));

    // The two directions of a straight lane are one part.
    private Part[] Parts(double radius, double[] envelopes)
    {
        var tracks = _graph.Tracks!;
        var vertices = _graph.Points.Select((at, vertex) =>
            new Part(vertex, [vertex], [], new NetTopologySuite.Geometries.Point(at.X, at.Y), Math.Max(radius, envelopes[vertex])));
        (int, int, int) LaneOf(int edge) => (
            Math.Min(tracks[edge].From, tracks[edge].To), Math.Max(tracks[edge].From, tracks[edge].To),
            tracks[edge].Line.Length > 2 ? edge : MetricGraph.NoEdge);
        var driven = Enumerable.Range(0, tracks.Length).Where(edge => tracks[edge].Elevator is null);
        var lanes = driven.GroupBy(LaneOf).Select((edges, index) =>
        {
            var track = tracks[edges.First()];
            double reach = Math.Max(radius, edges.Max(edge => tracks[edge].Envelope));
            return new Part(_graph.Points.Length + index, [track.From, track.To], [.. edges], _shapes[edges.First()], reach);
        });
        return [.. vertices, .. lanes];
    }

    private void Add(int[] vertices, int[] edges)
    {
        foreach (int vertex in vertices.Distinct()) _ofVertex[vertex].Add(Count);
        foreach (int edge in edges.Distinct()) _ofEdge[edge].Add(Count);
        _verticesIn.Add(vertices);
    }

    private void AddOpposed(int first, int second)
    {
        foreach (int edge in (int[])[first, second]) _atEnd[edge] = [.. _atEnd[edge], Count];
        _verticesIn.Add([_graph.Target(first), _graph.Target(second)]);
    }

    private int[] FindFootprint(int edge)
    {
        var vertices = _atEnd[edge].Concat(_ofEdge[edge]).SelectMany(zone => _verticesIn[zone]);
        return [.. Around(_graph.Target(edge)).Union(vertices).Except([_graph.Source(edge)])];
    }

    /// <summary>A vertex, or a lane with its edges, and how far round it a robot reaches.</summary>
    private sealed record Part(int Key, int[] Ends, int[] Edges, Geometry Shape, double Radius)
    {
        public int[] OwnVertex => Edges.Length == 0 ? Ends : [];
    }
}
