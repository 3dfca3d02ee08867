namespace Aisleway.Floors.Graphs;

/// <summary>
/// A graph in metres, whose edges have lengths and headings. Edges are numbered as the graph stores them. A grid's are straight,
/// and a site's are tracks, of which several may join the same two vertices.
/// </summary>
internal sealed class MetricGraph
{
    public const int NoEdge = -1;

    /// <summary>That of a ride, or of a move on the spot, for which no robot need turn.</summary>
    public const double AnyHeading = double.NaN;

    // Headings that differ by less than this many degrees need no turn.
    private const double StraightWithin = 0.01;

    private readonly int[] _sources, _targets, _entries;
    private readonly double[] _lengths, _headings, _endHeadings;

    // The edges into which a robot can roll from edge e are _onward[_onwardStarts[e].._onwardStarts[e + 1]].
    private readonly int[] _onwardStarts, _onward;
    private readonly int[]? _levels;
    private readonly int?[]? _elevators;

    /// <summary>For a grid. It is told the elevator that stops on a vertex.</summary>
    public MetricGraph(Roadmap grid, (double X, double Y)[] points, Func<int, int> elevatorAt)
        : this(grid.Graph, points, grid.Levels, tracks: null, joinSmoothly: null, edge => elevatorAt(grid.Graph.Targets[edge]))
    {
    }

    /// <summary>Takes tracks in the order of their first vertex and then their last, and says where robots need not stop.</summary>
    public MetricGraph(Point[] points, int[] levels, Track[] tracks, Func<int, int, bool> joinSmoothly)
        : this(
            new(points.Length, Array.ConvertAll(tracks, track => (track.From, track.To))),
            Array.ConvertAll(points, point => (point.X, point.Y)), levels, tracks, joinSmoothly,
            edge => tracks[edge].Elevator!.Value)
    {
    }

    private MetricGraph(
        Graph graph, (double X, double Y)[] points, int[]? levels, Track[]? tracks, Func<int, int, bool>? joinSmoothly,
        Func<int, int> elevatorOf)
    {
        Graph = graph;
        Points = points;
        Tracks = tracks;
        _levels = levels;
        var edges = Enumerable.Range(0, graph.EdgeCount);
        _sources = [.. Enumerable.Range(0, graph.Count).SelectMany(EdgesFrom, (vertex, _) => vertex)];
        _targets = graph.Targets;
        if (edges.Any(IsRide)) _elevators = [.. edges.Select(edge => IsRide(edge) ? elevatorOf(edge) : (int?)null)];
        _lengths = [.. edges.Select(edge => tracks?[edge].Length ?? (IsRide(edge) ? 1 : Start(edge).DistanceTo(End(edge))))];
        _headings = [.. edges.Select(edge => HeadingOf(edge, tracks?[edge].StartHeading))];
        _endHeadings = tracks is null ? _headings : [.. edges.Select(edge => HeadingOf(edge, tracks[edge].EndHeading))];
        _onwardStarts = new int[EdgeCount + 1];
        _onward = ListOnward(joinSmoothly ?? ((edge, next) => Math.Abs(_headings[edge] - _headings[next]) < StraightWithin));
        _entries = [.. edges.OrderBy(Target)];
        ShortestEdge = edges.Where(edge => !IsRide(edge)).Select(Length).DefaultIfEmpty(1).Min();

        bool IsRide(int edge) => LevelsPassed(edge) > 0;
        Point Start(int edge) => new(points[Source(edge)].X, points[Source(edge)].Y);
        Point End(int edge) => new(points[Target(edge)].X, points[Target(edge)].Y);
        double HeadingOf(int edge, double? ofTrack) =>
            IsRide(edge) || tracks?[edge].IsOnTheSpot == true ? AnyHeading : ofTrack ?? Start(edge).HeadingTo(End(edge));
    }

    public Graph Graph { get; }

    /// <summary>Null on a grid.</summary>
    public Track[]? Tracks { get; }

    public (double X, double Y)[] Points { get; }

    public int EdgeCount => _sources.Length;

    public double ShortestEdge { get; }

    public bool IsGrid => Tracks is null;

    public bool HasRides => _elevators is not null;

    /// <summary>The turn from one heading to another, from -180 to 180 degrees.</summary>
    public static double TurnBetween(double from, double to) => (to - from) switch
    {
        > 180 => to - from - 360,
        <= -180 => to - from + 360,
        AnyHeading => 0,
        var turn => turn,
    };

    public int LevelOf(int vertex) => _levels?[vertex] ?? 0;

    public int Source(int edge) => _sources[edge];

    public int Target(int edge) => _targets[edge];

    public double Length(int edge) => _lengths[edge];

    /// <summary>Where a robot faces as it sets off: from 0 to below 360 degrees, from +x towards +y.</summary>
    public double Heading(int edge) => _headings[edge];

    public double EndHeading(int edge) => _endHeadings[edge];

    /// <summary>Where a robot faces at an edge's end. A ride, or a move on the spot, leaves it as it was before.</summary>
    public double HeadingAfter(int edge, double before) => _endHeadings[edge] is AnyHeading ? before : _endHeadings[edge];

    public int LevelsPassed(int edge) => Math.Abs(LevelOf(Target(edge)) - LevelOf(Source(edge)));

    public bool IsOpen(int edge, bool loaded) => Tracks is null || Tracks[edge].Takes(loaded);

    /// <summary>The elevator in which a robot rides an edge, if it does.</summary>
    public int? ElevatorOf(int edge) => _elevators?[edge];

    /// <summary>What an edge counts for in a battery's range and in a distance.</summary>
    public double Moves(int edge) => ElevatorOf(edge) is not null ? 0 : IsGrid ? 1 : _lengths[edge];

    /// <summary>What a robot drives on an edge.</summary>
    public double Metres(int edge) => ElevatorOf(edge) is null ? _lengths[edge] : 0;

    /// <summary>Whether a robot can roll from an edge into one that follows it. On a site, a lane may fork smoothly.</summary>
    public bool RollsInto(int edge, int next) => Onward(edge).Contains(next);

    /// <summary>All the edges that a robot can roll into.</summary>
    public ReadOnlySpan<int> Onward(int edge) => _onward.AsSpan(_onwardStarts[edge].._onwardStarts[edge + 1]);

    /// <summary>A vertex's edges are numbered from its first up to, but not including, the next vertex's first.</summary>
    public int FirstEdge(int vertex) => Graph.FirstEdge(vertex);

    public IEnumerable<int> EdgesFrom(int vertex) => Enumerable.Range(FirstEdge(vertex), FirstEdge(vertex + 1) - FirstEdge(vertex));

    public ReadOnlySpan<int> EdgesInto(int vertex) =>
        _entries.AsSpan(Graph.Reversed.FirstEdge(vertex)..Graph.Reversed.FirstEdge(vertex + 1));

    public int EdgeBetween(int from, int to) => FirstEdge(from) + Graph.Exits(from).IndexOf(to);

    private int[] ListOnward(Func<int, int, bool> joinSmoothly)
    {
        List<int> onward = [];
        for (int edge = 0; edge < EdgeCount; edge++)
        {
            for (int next = FirstEdge(_targets[edge]); next < FirstEdge(_targets[edge] + 1); next++)
                if (joinSmoothly(edge, next)) onward.Add(next);
            _onwardStarts[edge + 1] = onward.Count;
        }
        return [.. onward];
    }
}
