using Aisleway.Common;

namespace Aisleway.Pathfinding.Anytime;

/// <summary>
/// Looks for a plan of a given makespan by negotiated congestion, as chip routers do (McMurchie and Ebeling, PathFinder,
/// 1995). Paths may collide at a price, and each place and time at which they do gets dearer until they no longer do.
/// </summary>
internal sealed class Negotiation
{
    private const float Barred = float.MaxValue;
    private const float CollisionPrice = 2, PriceRise = 0.3f;

    private readonly Instance _instance;
    private readonly SeededRandom _random;
    private readonly int _makespan, _vertices;

    // A place is a vertex or, numbered after those, an edge; an edge and its opposite are the same place.
    private readonly int[][] _edgePlaces;
    private readonly int _places;
    private readonly short[] _users;
    private readonly float[] _history, _costs;
    private readonly int[] _cameFrom, _remaining, _level, _nextLevel, _order;
    private readonly int[]?[] _paths;

    public Negotiation(Instance instance, int makespan, SeededRandom random)
    {
        (_instance, _makespan, _random, _vertices) = (instance, makespan, random, instance.Graph.Count);
        var places = new Dictionary<(int, int), int>();
        int PlaceOf(int from, int to) => places.TryAdd((Math.Min(from, to), Math.Max(from, to)), _vertices + places.Count)
            ? _vertices + places.Count - 1
            : places[(Math.Min(from, to), Math.Max(from, to))];
        _edgePlaces = [.. Enumerable.Range(0, _vertices)
            .Select(from => Array.ConvertAll(instance.Graph.Exits(from).ToArray(), to => PlaceOf(from, to)))];
        _places = _vertices + places.Count;
        (_users, _history) = (new short[(makespan + 1) * _places], new float[(makespan + 1) * _places]);
        (_costs, _cameFrom) = (new float[(makespan + 1) * _vertices], new int[(makespan + 1) * _vertices]);
        (_remaining, _level, _nextLevel) = (new int[_vertices], new int[_vertices], new int[_vertices]);
        (_order, _paths) = ([.. Enumerable.Range(0, instance.Agents)], new int[instance.Agents][]);
    }

    /// <summary>Whether sweeping every vertex at every step is quick enough.</summary>
    public static bool Suits(Instance instance, long makespan) => instance.Graph.Count * makespan <= 100_000;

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
                Book(_paths[agent] = CheapestPath(agent), +1);
            }
            if (!anyCollides) return [.. _paths.Select(path => Instance.Trimmed(path!))];
        }
        return null;
    }

    private int EdgeSlot(int[] path, int time) => path[time] == path[time - 1]
        ? -1
        : time * _places + _edgePlaces[path[time - 1]][_instance.Graph.Exits(path[time - 1]).IndexOf(path[time])];

    private void Book(int[]? path, short change)
    {
        for (int time = 1; path is not null && time <= _makespan; time++)
        {
            _users[time * _places + path[time]] += change;
            if (EdgeSlot(path, time) is >= 0 and var slot) _users[slot] += change;
        }
    }

    /// <summary>Makes the places at which a path collides dearer, and says whether there are any.</summary>
    private bool RaisePrices(int[] path)
    {
        bool collides = false;
        for (int time = 1; time <= _makespan; time++)
        {
            foreach (int slot in (ReadOnlySpan<int>)[time * _places + path[time], EdgeSlot(path, time)])
                if (slot >= 0 && _users[slot] > 1) (_history[slot], collides) = (_history[slot] + PriceRise, true);
        }
        return collides;
    }

    private float Price(int slot) => _history[slot] + CollisionPrice * _users[slot] * (1 + _history[slot]);

    private int[] CheapestPath(int agent)
    {
        var distances = _instance.Distances[agent];
        Span<int> level = _level, nextLevel = _nextLevel;
        int start = level[0] = _instance.Starts[agent];
        Array.Fill(_costs, Barred);
        (_costs[start], _remaining[start]) = (0, distances.FromStart);
        for (int time = 1, count = 1; time <= _makespan; time++)
        {
            int nextCount = 0, row = time * _vertices;
            foreach (int from in level[..count])
            {
                var exits = _instance.Graph.Exits(from);
                float before = _costs[row - _vertices + from];
                for (int exit = -1; exit < exits.Length; exit++)
                {
                    int to = exit < 0 ? from : exits[exit], remaining = distances.At(to, _remaining[from]);
                    if (time + remaining > _makespan) continue;
                    float cost = before + (exit < 0 ? 0 : 0.01f + Price(time * _places + _edgePlaces[from][exit]));
                    if (_costs[row + to] == Barred) (nextLevel[nextCount++], _remaining[to]) = (to, remaining);
                    if (cost < _costs[row + to]) (_costs[row + to], _cameFrom[row + to]) = (cost, from);
                }
            }
            // A little noise breaks ties differently each time.
            foreach (int vertex in nextLevel[..nextCount])
                _costs[row + vertex] += Price(time * _places + vertex) + 1e-4f * _random.Next(100);
            var done = level;
            level = nextLevel;
            nextLevel = done;
            count = nextCount;
        }
        var path = new int[_makespan + 1];
        path[^1] = _instance.Goals[agent];
        for (int time = _makespan; time > 0; time--) path[time - 1] = _cameFrom[time * _vertices + path[time]];
        return path;
    }
}
