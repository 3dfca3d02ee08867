using System.Numerics;
using Aisleway.Common;
using Aisleway.Floors.Graphs;

namespace Aisleway.Pathfinding.Anytime;

/// <summary>
/// One agent's cheapest path of a fixed length, when each place has a price at each step. Every vertex is priced at every step,
/// which vector instructions make faster than a search that picks among them.
/// </summary>
internal sealed class PricedSweep
{
    /// <summary>The place of a wait or of a one-way edge, where no agents can meet head-on. Its price is always 0.</summary>
    public const int NoPlace = 0;

    private const float Barred = float.PositiveInfinity;

    // Both are far below a collision: a move costs a little more than a wait, and noise breaks ties differently each time.
    private const float MovePrice = 0.01f, MostNoise = 0.01f;
    private const int NoiseOffsets = 4096;

    private readonly Graph _graph;
    private readonly SeededRandom _random;
    private readonly int _steps, _width;

    // The vertices are places 1 and on, numbered along one-way streets so that most edges lead to the next place. Those edges
    // are in _priceFromPrevious. After the vertices, each pair of opposite edges is a place.
    private readonly int[] _vertexPlaces;
    private readonly Dictionary<(int Low, int High), int> _edgePlaces = [];
    private readonly float[] _priceFromPrevious, _costs, _noise;
    private readonly Edge[] _otherEdges;

    public PricedSweep(Graph graph, int steps, SeededRandom random)
    {
        _graph = graph;
        _steps = steps;
        _random = random;
        _vertexPlaces = NumberAlongStreets(graph);
        _width = 1 + (graph.Count + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;
        _priceFromPrevious = [.. Enumerable.Repeat(Barred, _width)];
        var otherEdges = new List<Edge>();
        for (int from = 0; from < graph.Count; from++)
        {
            foreach (int to in graph.Exits(from))
            {
                if (graph.HasEdge(to, from)) _edgePlaces.TryAdd((Math.Min(from, to), Math.Max(from, to)), Places);
                var edge = new Edge(PlaceOf(from), PlaceOf(to), PlaceOf(from, to));
                if (edge.Place == NoPlace && edge.To == edge.From + 1) _priceFromPrevious[edge.To] = MovePrice;
                else otherEdges.Add(edge);
            }
        }
        _otherEdges = [.. otherEdges];
        _costs = [.. Enumerable.Repeat(Barred, (steps + 1) * _width)];
        _noise = [.. Enumerable.Range(0, _width + NoiseOffsets).Select(_ => MostNoise * (float)random.NextShare())];
    }

    public int Places => _width + _edgePlaces.Count;

    public int PlaceOf(int vertex) => _vertexPlaces[vertex];

    public int PlaceOf(int from, int to) => _edgePlaces.GetValueOrDefault((Math.Min(from, to), Math.Max(from, to)), NoPlace);

    /// <summary>The path, with a vertex for each step. The goal must be within reach.</summary>
    /// <param name="start">The first vertex.</param>
    /// <param name="goal">The last vertex.</param>
    /// <param name="prices">For each step, the price of each place.</param>
    /// <param name="goalReward">What the agent gains for each step on its goal.</param>
    public int[] CheapestPath(int start, int goal, float[] prices, float goalReward)
    {
        ReadOnlySpan<float> PricesAt(int step) => prices.AsSpan(step * Places, Places);
        CostsAt(0).Fill(Barred);
        CostsAt(0)[PlaceOf(start)] = 0;
        for (int step = 1; step <= _steps; step++)
        {
            Sweep(CostsAt(step - 1), PricesAt(step), CostsAt(step));
            CostsAt(step)[PlaceOf(goal)] -= goalReward;
        }
        var path = new int[_steps + 1];
        path[^1] = goal;
        for (int step = _steps; step > 0; step--) path[step - 1] = CheapestBefore(path[step], CostsAt(step - 1), PricesAt(step));
        return path;
    }

    private static int[] NumberAlongStreets(Graph graph)
    {
        var places = new int[graph.Count];
        int numbered = 0;
        for (int first = 0; first < graph.Count; first++)
        {
            for (int vertex = first; places[vertex] == NoPlace;)
            {
                places[vertex] = ++numbered;
                vertex = graph.Exits(vertex).ToArray().FirstOrDefault(exit => places[exit] == NoPlace, vertex);
            }
        }
        return places;
    }

    private Span<float> CostsAt(int step) => _costs.AsSpan(step * _width, _width);

    private void Sweep(ReadOnlySpan<float> before, ReadOnlySpan<float> prices, Span<float> costs)
    {
        for (int place = 1; place < costs.Length; place += Vector<float>.Count)
        {
            var driven = Vector.Create(before[(place - 1)..]) + new Vector<float>(_priceFromPrevious, place);
            Vector.MinNative(Vector.Create(before[place..]), driven).CopyTo(costs[place..]);
        }
        foreach (var (from, to, place) in _otherEdges)
            costs[to] = float.MinNative(costs[to], before[from] + MovePrice + prices[place]);
        int noiseOffset = _random.Next(NoiseOffsets);
        for (int place = 1; place < costs.Length; place += Vector<float>.Count)
        {
            var price = Vector.Create(prices[place..]) + new Vector<float>(_noise, noiseOffset + place);
            (Vector.Create<float>(costs[place..]) + price).CopyTo(costs[place..]);
        }
    }

    private int CheapestBefore(int vertex, ReadOnlySpan<float> before, ReadOnlySpan<float> prices)
    {
        int best = vertex;
        float least = before[PlaceOf(vertex)];
        foreach (int from in _graph.Entries(vertex))
        {
            float cost = before[PlaceOf(from)] + MovePrice;
            if (cost < least) cost += prices[PlaceOf(from, vertex)];
            if (cost < least) (best, least) = (from, cost);
        }
        return best;
    }

    private readonly record struct Edge(int From, int To, int Place);
}
