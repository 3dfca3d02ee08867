namespace Aisleway.Topology;

/// <summary>
/// A graph in metres, whose straight edges have lengths and headings. Edges are numbered as the graph stores them.
/// </summary>
internal sealed class MetricGraph
{
    public const int NoEdge = -1;

    // Headings that differ by less than this many degrees need no turn.
    private const double StraightWithin = 0.01;

    private readonly int[] _sources, _targets, _straightOn, _entries;
    private readonly double[] _lengths, _headings;

    public MetricGraph(Graph graph, (double X, double Y)[] points)
    {
        Graph = graph;
        Points = points;
        _sources = new int[graph.EdgeCount];
        _targets = new int[graph.EdgeCount];
        _lengths = new double[graph.EdgeCount];
        _headings = new double[graph.EdgeCount];
        for (int vertex = 0, edge = 0; vertex < graph.Count; vertex++)
            foreach (int next in graph.Exits(vertex)) Measure(edge++, vertex, next);
        _straightOn = [.. Enumerable.Range(0, graph.EdgeCount).Select(FindStraightOn)];
        var vertices = Enumerable.Range(0, graph.Count);
        _entries = [.. vertices.SelectMany(to => graph.Entries(to).ToArray(), (to, from) => EdgeBetween(from, to))];
        ShortestEdge = _lengths.DefaultIfEmpty(1).Min();
        IsRectilinear = Array.TrueForAll(_headings, heading => heading % 90 == 0);
    }

    public Graph Graph { get; }

    public (double X, double Y)[] Points { get; }

    public int EdgeCount => _sources.Length;

    public double ShortestEdge { get; }

    /// <summary>Whether every edge runs along an axis.</summary>
    public bool IsRectilinear { get; }

    /// <summary>The turn from one heading to another, from -180 to 180 degrees.</summary>
    public static double TurnBetween(double from, double to) => (to - from) switch
    {
        > 180 => to - from - 360,
        <= -180 => to - from + 360,
        var turn => turn,
    };

    public int Source(int edge) => _sources[edge];

    public int Target(int edge) => _targets[edge];

    public double Length(int edge) => _lengths[edge];

    /// <summary>From 0 to below 360 degrees, from +x towards +y.</summary>
    public double Heading(int edge) => _headings[edge];

    /// <summary>The edge that carries on in the same direction, or <see cref="NoEdge"/>.</summary>
    public int StraightOn(int edge) => _straightOn[edge];

    /// <summary>A vertex's edges are numbered from its first up to, but not including, the next vertex's first.</summary>
    public int FirstEdge(int vertex) => Graph.FirstEdge(vertex);

    public ReadOnlySpan<int> EdgesInto(int vertex) =>
        _entries.AsSpan(Graph.Reversed.FirstEdge(vertex)..Graph.Reversed.FirstEdge(vertex + 1));

    public int EdgeBetween(int from, int to) => FirstEdge(from) + Graph.Exits(from).IndexOf(to);

    private void Measure(int edge, int from, int to)
    {
        var (across, down) = (Points[to].X - Points[from].X, Points[to].Y - Points[from].Y);
        _sources[edge] = from;
        _targets[edge] = to;
        _lengths[edge] = double.Hypot(across, down);
        _headings[edge] = (180 * double.Atan2Pi(down, across) + 360) % 360;
    }

    private int FindStraightOn(int edge)
    {
        for (int next = FirstEdge(_targets[edge]); next < FirstEdge(_targets[edge] + 1); next++)
            if (Math.Abs(TurnBetween(_headings[edge], _headings[next])) < StraightWithin) return next;
        return NoEdge;
    }
}
