using System.Runtime.CompilerServices;
using Aisleway.Common;
using Aisleway.Floors.Graphs;

namespace Aisleway.Pathfinding.Anytime;

/// <summary>
/// Local guidance (arXiv 2510.19072). At each step every agent plans a short path that pays for colliding with the others'
/// short paths, and PIBT favours its first move. Agents then slow down and spread out before a crowd forms.
/// </summary>
/// <remarks>When it is thrifty, an agent plans only now and then, or when it is about to collide.</remarks>
internal sealed class LocalGuidance(Instance instance, SeededRandom random, Incumbent incumbent, bool isThrifty)
{
    // Times wrap round a ring, a power of two above the window, so that moving on a step copies nothing.
    private const int Window = 28, Ring = 32;
    private const int None = -1, AgentsPerClockCheck = 256;

    // An agent that has no path yet counts as colliding a lot, so that it is planned late.
    private const int CollisionsWithoutPath = 4 * Window;

    // A collision costs a little less than three steps' delay.
    private const int StepCost = 4, CollisionCost = 10;

    // An agent that is moved off its goal loses all the time that it has rested there. Counting more than this would make
    // others wait for ever in an aisle where there is no way round it.
    private const int DearestDisturbance = 3 * StepCost;

    private const int StepsBetweenThriftyPlans = 8, ImminentSteps = 2;

    // Costs are capped, as the open list has a bucket for each.
    private const int DearestPath = 2047, MostStepsLost = 16;

    // For each vertex and time, how many paths are there (high bits) and where the latest came from (low bits).
    private const int OneVisit = 1 << 21;

    private readonly uint[] _visits = new uint[instance.Graph.Count * Ring];
    private readonly int[] _paths = [.. Enumerable.Repeat(None, instance.Agents * Ring)];
    private readonly int[] _order = [.. Enumerable.Range(0, instance.Agents)];
    private readonly int[] _keys = new int[instance.Agents];
    private readonly Mark[] _marks = new Mark[instance.Graph.Count];
    private readonly int[] _disturbanceCosts = new int[instance.Graph.Count];
    private readonly int[] _buckets = [.. Enumerable.Repeat(None, DearestPath + 1)];
    private Node[] _nodes = new Node[1024];
    private int _now, _search, _nodeCount, _dearest;

    public int NextVertex(int agent) => PathAt(agent, 1);

    /// <summary>Moves the window on to the fleet's new positions, and plans the agents' short paths again.</summary>
    public void MoveTo(int[] positions)
    {
        for (int agent = 0; agent < positions.Length; agent++)
        {
            if (PathAt(agent, 1) == None) continue;
            if (PathAt(agent, 1) != positions[agent]) Erase(agent);
            else _visits[Slot(positions[agent], 1)] -= OneVisit;
        }
        _now++;
        for (int agent = 0; agent < positions.Length; agent++)
        {
            int last = PathAt(agent, Window - 1);
            if (PathAt(agent, 1) != None) Record(agent, last, isThrifty ? Onward(agent, last) : last, Window);
            PathAt(agent, 0) = positions[agent];
            ref int disturbance = ref _disturbanceCosts[instance.Goals[agent]];
            disturbance = positions[agent] == instance.Goals[agent] ? Math.Min(DearestDisturbance, disturbance + StepCost) : 0;
        }
        // Those that collide most go last, when the others' paths are fresh.
        random.Shuffle<int>(_order);
        for (int rank = 0; rank < _order.Length; rank++) _keys[rank] = Collisions(_order[rank]);
        Array.Sort(_keys, _order);
        for (int rank = 0; rank < _order.Length; rank++)
        {
            if ((rank + 1) % AgentsPerClockCheck == 0 && incumbent.ShouldStop) return;
            if (IsDue(_order[rank]) && !IsRestingUndisturbed(_order[rank])) Replan(_order[rank]);
        }
    }

    private ref int PathAt(int agent, int step) => ref _paths[agent * Ring + (_now + step & Ring - 1)];

    private int Slot(int vertex, int step) => vertex * Ring + (_now + step & Ring - 1);

    private void Record(int agent, int from, int to, int step)
    {
        PathAt(agent, step) = to;
        ref uint visits = ref _visits[Slot(to, step)];
        visits = (visits & ~(OneVisit - 1u)) + OneVisit + (uint)from;
    }

    private void Erase(int agent)
    {
        for (int step = 1; step <= Window; step++)
        {
            _visits[Slot(PathAt(agent, step), step)] -= OneVisit;
            PathAt(agent, step) = None;
        }
    }

    private int Collisions(int agent)
    {
        if (PathAt(agent, 1) == None) return CollisionsWithoutPath;
        int collisions = 0;
        for (int step = 1; step <= Window; step++) collisions += (int)(_visits[Slot(PathAt(agent, step), step)] / OneVisit) - 1;
        return collisions;
    }

    private bool IsDue(int agent)
    {
        if (!isThrifty || (agent + _now) % StepsBetweenThriftyPlans == 0 || PathAt(agent, 1) == None) return true;
        for (int step = 1; step <= ImminentSteps; step++)
        {
            var (from, to) = (PathAt(agent, step - 1), PathAt(agent, step));
            if (_visits[Slot(to, step)] / OneVisit > 1 || (from != to && ComesFrom(_visits[Slot(from, step)], to))) return true;
        }
        return false;
    }

    private static bool ComesFrom(uint visits, int vertex) => visits >= OneVisit && visits % OneVisit == vertex;

    /// <summary>Of the vertices that are nearer an agent's goal, the least visited at the window's end.</summary>
    private int Onward(int agent, int from)
    {
        int best = from;
        foreach (int next in instance.Graph.Exits(from))
        {
            if (instance.Distances[agent].Change(from, next) >= 0) continue;
            if (best == from || _visits[Slot(next, Window)] / OneVisit < _visits[Slot(best, Window)] / OneVisit) best = next;
        }
        return best;
    }

    private bool IsRestingUndisturbed(int agent)
    {
        int goal = instance.Goals[agent];
        for (int step = 0; step <= Window; step++)
            if (PathAt(agent, step) != goal || _visits[Slot(goal, step)] / OneVisit > 1) return false;
        return true;
    }

    /// <summary>Space-time A* through the window, with the heuristic folded into the costs.</summary>
    private void Replan(int agent)
    {
        if (PathAt(agent, 1) != None) Erase(agent);
        var distances = instance.Distances[agent];
        int goal = instance.Goals[agent];
        _search++;
        _nodeCount = 0;
        _dearest = 0;
        Push(PathAt(agent, 0), 0, None, 0);
        for (int cost = 0; ; cost++)
        {
            while (_buckets[cost] != None)
            {
                int index = _buckets[cost];
                var (vertex, step, _, nextInBucket) = _nodes[index];
                _buckets[cost] = nextInBucket;
                if (step == Window)
                {
                    Adopt(agent, index);
                    _buckets.AsSpan(cost.._dearest).Fill(None);
                    return;
                }
                if (IsExpanded(vertex, step)) continue;
                _marks[vertex] = new(_search, (_marks[vertex].Search == _search ? _marks[vertex].Steps : 0) | 1 << step);
                step++;
                uint oncoming = _visits[Slot(vertex, step)];
                Offer(vertex, step, index, cost + (vertex == goal ? 0 : StepCost), 0);
                var exits = instance.Graph.Exits(vertex);
                // The order alternates, so that ties favour no direction.
                bool isReversed = (_search + step & 1) != 0;
                for (int turn = 0; turn < exits.Length; turn++)
                {
                    int next = exits[isReversed ? exits.Length - 1 - turn : turn];
                    int loss = 1 + distances.Change(vertex, next);
                    if (loss >= Graph.Unreachable / 2) continue;
                    int disturbance = (next == goal ? 0 : _disturbanceCosts[next]) + (vertex == goal ? _disturbanceCosts[goal] : 0);
                    int moveCost = StepCost * Math.Min(loss, MostStepsLost) + disturbance;
                    Offer(next, step, index, cost + moveCost, ComesFrom(oncoming, next) ? 1 : 0);
                }
            }
        }
    }

    private bool IsExpanded(int vertex, int step) => _marks[vertex].Search == _search && (_marks[vertex].Steps >> step & 1) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer(int vertex, int step, int parent, int cost, int collisions)
    {
        if (IsExpanded(vertex, step)) return;
        collisions += (int)(_visits[Slot(vertex, step)] / OneVisit);
        if (collisions > 0) cost += CollisionCost + collisions;
        Push(vertex, step, parent, Math.Min(cost, DearestPath));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Push(int vertex, int step, int parent, int cost)
    {
        if (_nodeCount == _nodes.Length) Array.Resize(ref _nodes, 2 * _nodeCount);
        _nodes[_nodeCount] = new(vertex, step, parent, _buckets[cost]);
        _buckets[cost] = _nodeCount++;
        _dearest = Math.Max(_dearest, cost + 1);
    }

    private void Adopt(int agent, int index)
    {
        for (var node = _nodes[index]; node.Parent != None; node = _nodes[node.Parent])
            Record(agent, _nodes[node.Parent].Vertex, node.Vertex, node.Step);
    }

    private readonly record struct Node(int Vertex, int Step, int Parent, int NextInBucket);

    /// <summary>The steps, a bit each, at which a search has expanded a vertex.</summary>
    private readonly record struct Mark(int Search, int Steps);
}
