using Aisleway.Common;

namespace Aisleway.Pathfinding.Anytime;

/// <summary>
/// Looks for a plan of a given makespan by negotiated congestion, as chip routers do (McMurchie and Ebeling, PathFinder,
/// 1995). Paths may collide at a price, and each place and time at which they do gets dearer until they no longer do.
/// </summary>
internal sealed class NegotiatedCongestion
{
    private const float Barred = float.MaxValue;
    private const float CollisionPrice = 2, PriceRise = 0.3f;

    // Both are far below a collision: a move costs a little more than a wait, and noise breaks ties differently each time.
    private const float MovePrice = 0.01f, NoiseStep = 1e-4f;
    private const int NoiseSteps = 100;

    private const int MostVertexSteps = 100_000;
    private const int NoEdge = -1;

    private readonly Instance _instance;
    private readonly SeededRandom _random;
    private readonly int _makespan, _vertices;

    // A place is a vertex or, numbered after those, an edge; an edge and its opposite are the same place.
    private readonly int[][] _edgePlaces;
    private readonly int _places;
    private readonly short[] _users;
    private readonly float[] _history, _costs;
    private readonly int[] _cameFrom, _remaining, _order;
    private readonly int[]?[] _paths;
    private int[] _level, _nextLevel;

    public NegotiatedCongestion(Instance instance, int makespan, SeededRandom random)
    {
        _instance = instance;
        _makespan = makespan;
        _random = random;
        _vertices = instance.Graph.Count;
        var edges = new Dictionary<(int, int), int>();
        int PlaceOf(int from, int to)
        {
            var edge = (Math.Min(from, to), Math.Max(from, to));
            edges.TryAdd(edge, _vertices + edges.Count);
            return edges[edge];
        }

        int[] PlacesFrom(int from) => Array.ConvertAll(instance.Graph.Exits(from).ToArray(), to => PlaceOf(from, to));
        _edgePlaces = [.. Enumerable.Range(0, _vertices).Select(PlacesFrom)];
        _places = _vertices + edges.Count;
        _users = new short[(makespan + 1) * _places];
        _history = new float[(makespan + 1) * _places];
        _costs = new float[(makespan + 1) * _vertices];
        _cameFrom = new int[(makespan + 1) * _vertices];
        _remaining = new int[_vertices];
        _level = new int[_vertices];
        _nextLevel = new int[_vertices];
        _order = [.. Enumerable.Range(0, instance.Agents)];
        _paths = new int[instance.Agents][];
    }

    /// <summary>Whether sweeping every vertex at every step is quick enough.</summary>
    public static bool Suits(Instance instance, long makespan) => instance.Graph.Count * makespan <= MostVertexSteps;

    public int[][]? Solve(int rounds, Func<bool> shouldStop)
    {
        for (int round = 0; round < rounds; round++)
        {
            bool anyCollides = false;
            _random.Shuffle<int>(_order);
            foreach (int agent in _order)
            {
                if (_paths[agent] is { } path && !RaisePrices(path)) continue;
                if (shouldStop()) return null;
                anyCollides = true;
                Book(_paths[agent], -1);
                _paths[agent] = CheapestPath(agent);
                Book(_paths[agent], +1);
            }
            if (!anyCollides) return [.. _paths.Select(path => Instance.Trimmed(path!))];
        }
        return null;
    }

    private int EdgeSlot(int[] path, int time) => path[time] == path[time - 1]
        ? NoEdge
        : time * _places + _edgePlaces[path[time - 1]][_instance.Graph.Exits(path[time - 1]).IndexOf(path[time])];

    private void Book(int[]? path, short change)
    {
        if (path is null) return;
        for (int time = 1; time <= _makespan; time++)
        {
            _users[time * _places + path[time]] += change;
            int edge = EdgeSlot(path, time);
            if (edge != NoEdge) _users[edge] += change;
        }
    }

    /// <summary>Makes the places at which a path collides dearer, and says whether there are any.</summary>
    private bool RaisePrices(int[] path)
    {
        bool collides = false;
        for (int time = 1; time <= _makespan; time++)
        {
            foreach (int slot in (ReadOnlySpan<int>)[time * _places + path[time], EdgeSlot(path, time)])
            {
                if (slot == NoEdge || _users[slot] <= 1) continue;
                _history[slot] += PriceRise;
                collides = true;
            }
        }
        return collides;
    }

    private float Price(int slot) => _history[slot] + CollisionPrice * _users[slot] * (1 + _history[slot]);

    private int[] CheapestPath(int agent)
    {
        int start = _instance.Starts[agent];
        Array.Fill(_costs, Barred);
        _costs[start] = 0;
        _remaining[start] = _instance.Distances[agent].FromStart;
        _level[0] = start;
        int count = 1;
        for (int time = 1; time <= _makespan; time++)
        {
            count = Sweep(agent, time, _level.AsSpan(0, count), _nextLevel);
            (_level, _nextLevel) = (_nextLevel, _level);
        }
        var path = new int[_makespan + 1];
        path[^1] = _instance.Goals[agent];
        for (int time = _makespan; time > 0; time--) path[time - 1] = _cameFrom[time * _vertices + path[time]];
        return path;
    }

    /// <summary>Prices the vertices that the agent can be on at a time, given those of the time before, and counts them.</summary>
    private int Sweep(int agent, int time, ReadOnlySpan<int> level, Span<int> reached)
    {
        var distances = _instance.Distances[agent];
        int row = time * _vertices;
        int count = 0;
        foreach (int from in level)
        {
            var exits = _instance.Graph.Exits(from);
            float before = _costs[row - _vertices + from];
            for (int exit = NoEdge; exit < exits.Length; exit++)
            {
                int to = exit == NoEdge ? from : exits[exit];
                int remaining = distances.At(to, _remaining[from]);
                if (time + remaining > _makespan) continue;
                float cost = before + (exit == NoEdge ? 0 : MovePrice + Price(time * _places + _edgePlaces[from][exit]));
                if (_costs[row + to] == Barred)
                {
                    reached[count++] = to;
                    _remaining[to] = remaining;
                }
                if (cost >= _costs[row + to]) continue;
                _costs[row + to] = cost;
                _cameFrom[row + to] = from;
            }
        }
        foreach (int vertex in reached[..count])
            _costs[row + vertex] += Price(time * _places + vertex) + NoiseStep * _random.Next(NoiseSteps);
        return count;
    }
}
