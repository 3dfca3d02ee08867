namespace Aisleway.Floors.Graphs;

/// <summary>The quickest routes over an empty site, at each track's speed limit and with no time for turns.</summary>
/// <param name="graph">The site.</param>
/// <param name="avoidsShut">Whether routes go round the tracks that are shut for now.</param>
internal sealed class TrackRoutes(MetricGraph graph, bool avoidsShut)
{
    private const long MemoryCap = 200 << 20;

    private readonly Dictionary<(int Goal, bool Loaded), float[]> _tables = [];

    public float SecondsOn(int edge) => (float)(graph.Length(edge) / graph.Tracks![edge].SpeedLimit);

    /// <summary>From each vertex; infinite where there is no way.</summary>
    public float[] SecondsTo(int goal, bool loaded)
    {
        if (_tables.TryGetValue((goal, loaded), out float[]? known)) return known;
        if ((long)_tables.Count * graph.Graph.Count * sizeof(float) > MemoryCap) _tables.Clear();
        return _tables[(goal, loaded)] = Build(goal, loaded);
    }

    /// <summary>The edges of the quickest route; none if there is no way.</summary>
    public List<int> Route(int from, int goal, bool loaded)
    {
        float[] seconds = SecondsTo(goal, loaded);
        List<int> route = [];
        for (int at = from; at != goal && float.IsFinite(seconds[at]); at = graph.Target(route[^1]))
        {
            route.Add(graph.EdgesFrom(at).Where(edge => IsOpen(edge, loaded) && seconds[graph.Target(edge)] < seconds[at])
                .MinBy(edge => SecondsOn(edge) + seconds[graph.Target(edge)]));
        }
        return route;
    }

    public double Metres(int from, int goal, bool loaded) => Route(from, goal, loaded).Sum(graph.Length);

    public bool Leads(int from, int goal, bool loaded) => float.IsFinite(SecondsTo(goal, loaded)[from]);

    public void NoteShutTracks() => _tables.Clear();

    private bool IsOpen(int edge, bool loaded) => avoidsShut ? graph.IsOpen(edge, loaded) : graph.Tracks![edge].Takes(loaded);

    private float[] Build(int goal, bool loaded)
    {
        var seconds = new float[graph.Graph.Count];
        Array.Fill(seconds, float.PositiveInfinity);
        seconds[goal] = 0;
        PriorityQueue<int, float> open = new([(goal, 0)]);
        while (open.TryDequeue(out int vertex, out float time))
        {
            if (time > seconds[vertex]) continue;
            foreach (int edge in graph.EdgesInto(vertex))
            {
                // However short an edge is, a route must get nearer by it.
                float through = Math.Max(time + SecondsOn(edge), float.BitIncrement(time));
                if (!IsOpen(edge, loaded) || through >= seconds[graph.Source(edge)]) continue;
                seconds[graph.Source(edge)] = through;
                open.Enqueue(graph.Source(edge), through);
            }
        }
        return seconds;
    }
}
