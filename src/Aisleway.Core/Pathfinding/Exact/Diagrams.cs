using System.Runtime.InteropServices;
using Aisleway.Topology;

namespace Aisleway.Pathfinding.Exact;

/// <summary>Builds diagrams, and keeps them while memory allows.</summary>
internal sealed class Diagrams(Instance instance, Action throwIfStopped)
{
    private const long CacheCap = 30_000_000;
    private const int None = -1;

    private readonly Dictionary<(AgentRules, int), Diagram?> _cache = [];
    private readonly List<int> _vertices = [], _remaining = [], _levelStarts = [], _edgeStarts = [], _successors = [];
    private readonly List<Constraint> _constraints = [], _inForce = [];
    private readonly int[] _nodeOn = new int[instance.Graph.Count];
    private long _cached;

    /// <summary>The paths that are on the goal from <paramref name="lastLevel"/> on; null if there are none.</summary>
    public Diagram? Of(AgentRules rules, int lastLevel)
    {
        if (_cache.TryGetValue((rules, lastLevel), out var diagram)) return diagram;
        if (_cached > CacheCap)
        {
            _cache.Clear();
            _cached = 0;
        }
        diagram = _cache[(rules, lastLevel)] = GrowForwards(rules, lastLevel) ? PruneBackwards() : null;
        _cached += 64 + (diagram?.Size ?? 0);
        return diagram;
    }

    private bool GrowForwards(AgentRules rules, int lastLevel)
    {
        var distances = instance.Distances[rules.Agent];
        int goal = instance.Goals[rules.Agent];
        _constraints.Clear();
        _constraints.AddRange(rules.Constraints());
        if (_constraints.Exists(rule => rule.Vertices.Contains(goal) && rule.Ban == Ban.Vertices && rule.Time > lastLevel))
            return false;
        foreach (var list in (ReadOnlySpan<List<int>>)[_vertices, _remaining, _levelStarts, _edgeStarts, _successors]) list.Clear();
        _vertices.Add(instance.Starts[rules.Agent]);
        _remaining.Add(distances.FromStart);
        _levelStarts.AddRange(0, 1);
        for (int time = 1; time <= lastLevel; time++)
        {
            if (time % 16 == 1) throwIfStopped();
            _inForce.Clear();
            foreach (var rule in _constraints)
                if (rule.Ban == Ban.VertexFromThenOn ? rule.Time <= time : rule.Time == time) _inForce.Add(rule);
            for (int node = _levelStarts[^2]; node < _levelStarts[^1]; node++)
            {
                _edgeStarts.Add(_successors.Count);
                Link(node, _vertices[node], distances, lastLevel - time);
                foreach (int next in instance.Graph.Exits(_vertices[node])) Link(node, next, distances, lastLevel - time);
            }
            if (_vertices.Count == _levelStarts[^1]) return false;
            _levelStarts.Add(_vertices.Count);
        }
        return _vertices[^1] == goal;
    }

    private void Link(int node, int next, GoalDistances distances, int stepsLeft)
    {
        int remaining = distances.At(next, _remaining[node]);
        if (remaining > stepsLeft) return;
        foreach (var rule in _inForce)
            if (rule.Ban == Ban.Move
                ? rule.Vertices[0] == _vertices[node] && rule.Vertices[1] == next
                : rule.Vertices.AsSpan().Contains(next))
                return;
        int known = _nodeOn[next];
        if (known < _levelStarts[^1] || known >= _vertices.Count || _vertices[known] != next)
        {
            _nodeOn[next] = _vertices.Count;
            _vertices.Add(next);
            _remaining.Add(remaining);
        }
        _successors.Add(_nodeOn[next]);
    }

    /// <summary>Drops the nodes from which the rules leave no way on, and numbers the rest.</summary>
    private Diagram PruneBackwards()
    {
        // The goal's node leads to itself.
        _edgeStarts.AddRange(_successors.Count, _successors.Count + 1);
        _successors.Add(_vertices.Count - 1);
        var numbers = new int[_vertices.Count];
        for (int node = numbers.Length - 2; node >= 0; node--)
        {
            numbers[node] = None;
            for (int edge = _edgeStarts[node]; edge < _edgeStarts[node + 1]; edge++)
                if (numbers[_successors[edge]] != None) numbers[node] = 0;
        }
        var levelStarts = new int[_levelStarts.Count];
        int kept = 0, edges = 0;
        for (int level = 1; level < levelStarts.Length; levelStarts[level++] = kept)
        {
            for (int node = _levelStarts[level - 1]; node < _levelStarts[level]; node++)
                if (numbers[node] != None) numbers[node] = kept++;
        }
        int[] vertices = new int[kept], edgeStarts = new int[kept + 1];
        for (int node = 0; node < numbers.Length; node++)
        {
            if (numbers[node] == None) continue;
            for (int edge = _edgeStarts[node]; edge < _edgeStarts[node + 1]; edge++)
                if (numbers[_successors[edge]] is var next and not None) _successors[edges++] = next;
            (vertices[numbers[node]], edgeStarts[numbers[node] + 1]) = (_vertices[node], edges);
        }
        return new(levelStarts, vertices, edgeStarts, [.. CollectionsMarshal.AsSpan(_successors)[..edges]]);
    }
}
