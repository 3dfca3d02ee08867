using System.Runtime.InteropServices;
using Aisleway.Floors.Graphs;

namespace Aisleway.Pathfinding.Exact;

/// <summary>Builds MDDs, and keeps them while memory allows.</summary>
internal sealed class MddCache(Instance instance, Func<bool> shouldStop)
{
    // In array elements, with an allowance for each entry's objects.
    private const long CacheCap = 30_000_000, EntryOverhead = 64;
    private const int LevelsPerClockCheck = 16;
    private const int None = -1;

    private readonly Dictionary<(AgentConstraints, int), Mdd?> _cache = [];
    private readonly List<int> _vertices = [], _remaining = [], _levelStarts = [], _edgeStarts = [], _successors = [];
    private readonly List<Constraint> _constraints = [], _inForce = [];
    private readonly int[] _nodeOn = new int[instance.Graph.Count];
    private long _cached;

    /// <summary>The paths that are on the goal from <paramref name="lastLevel"/> on; null if there are none.</summary>
    public Mdd? Of(AgentConstraints constraints, int lastLevel)
    {
        if (_cache.TryGetValue((constraints, lastLevel), out var mdd)) return mdd;
        if (_cached > CacheCap)
        {
            _cache.Clear();
            _cached = 0;
        }
        mdd = GrowForwards(constraints, lastLevel) ? PruneBackwards() : null;
        _cache[(constraints, lastLevel)] = mdd;
        _cached += EntryOverhead + (mdd?.Size ?? 0);
        return mdd;
    }

    private bool GrowForwards(AgentConstraints constraints, int lastLevel)
    {
        var distances = instance.Distances[constraints.Agent];
        int goal = instance.Goals[constraints.Agent];
        _constraints.Clear();
        _constraints.AddRange(constraints.All);
        foreach (var rule in _constraints)
            if (rule.Kind == ConstraintKind.Vertices && rule.Time > lastLevel && rule.Vertices.Contains(goal)) return false;
        foreach (var list in (ReadOnlySpan<List<int>>)[_vertices, _remaining, _levelStarts, _edgeStarts, _successors]) list.Clear();
        _vertices.Add(instance.Starts[constraints.Agent]);
        _remaining.Add(distances.FromStart);
        _levelStarts.AddRange(0, 1);
        for (int time = 1; time <= lastLevel; time++)
        {
            if (time % LevelsPerClockCheck == 1 && shouldStop()) throw new OperationCanceledException();
            _inForce.Clear();
            foreach (var rule in _constraints)
                if (rule.AppliesAt(time)) _inForce.Add(rule);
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
            if (rule.Forbids(_vertices[node], next)) return;
        int known = _nodeOn[next];
        if (known < _levelStarts[^1] || known >= _vertices.Count || _vertices[known] != next)
        {
            _nodeOn[next] = _vertices.Count;
            _vertices.Add(next);
            _remaining.Add(remaining);
        }
        _successors.Add(_nodeOn[next]);
    }

    /// <summary>Drops the nodes from which the constraints leave no way on, and numbers the rest.</summary>
    private Mdd PruneBackwards()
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
        for (int level = 1; level < levelStarts.Length; level++)
        {
            for (int node = _levelStarts[level - 1]; node < _levelStarts[level]; node++)
                if (numbers[node] != None) numbers[node] = kept++;
            levelStarts[level] = kept;
        }
        int[] vertices = new int[kept], edgeStarts = new int[kept + 1];
        for (int node = 0; node < numbers.Length; node++)
        {
            if (numbers[node] == None) continue;
            for (int edge = _edgeStarts[node]; edge < _edgeStarts[node + 1]; edge++)
            {
                int next = numbers[_successors[edge]];
                if (next != None) _successors[edges++] = next;
            }
            vertices[numbers[node]] = _vertices[node];
            edgeStarts[numbers[node] + 1] = edges;
        }
        return new(levelStarts, vertices, edgeStarts, [.. CollectionsMarshal.AsSpan(_successors)[..edges]]);
    }
}
