using System.Numerics;

namespace Aisleway.Pathfinding.Approach;

/// <summary>
/// An exact search for small approach problems in which robots share goals, where conflict-based search would branch at
/// every time point. Robots that collide are joined and planned together by A*, a robot's move at a time (Standley, 2010).
/// </summary>
internal sealed class GroupSearch
{
    private readonly ApproachProblem _problem;
    private readonly CostsToGo[] _alone;
    private readonly int[][] _plan, _pathsAlone;
    private readonly List<Node> _nodes = [];
    private readonly PriorityQueue<int, long> _open = new();
    private readonly HashSet<UInt128> _closed = [];
    private long _workLeft;

    private GroupSearch(ApproachProblem problem, long work)
    {
        (_problem, _workLeft) = (problem, work);
        _alone = [.. Enumerable.Range(0, problem.Robots.Count).Select(robot => new CostsToGo(problem, robot))];
        _pathsAlone = Array.ConvertAll(_alone, costs => costs.BestPath());
        _plan = [.. _pathsAlone];
    }

    /// <summary>An optimal plan; null if it takes more than <paramref name="work"/> expansions.</summary>
    public static int[][]? Solve(ApproachProblem problem, long work) => new GroupSearch(problem, work).Run();

    private int[][]? Run()
    {
        int[][] groups = [.. Enumerable.Range(0, _plan.Length).Select(robot => new[] { robot })];
        while (ApproachProblem.FirstCollision(_plan) is var (first, second, _))
        {
            int[] joined = [.. groups[first], .. groups[second]];
            foreach (int robot in joined) groups[robot] = joined;
            if (!TryPlan(joined)) return null;
        }
        return _plan;
    }

    // Costs are counted as what they add to the bound that the tolls give, so none is negative and the first plan is best.
    private bool TryPlan(int[] group)
    {
        int size = group.Length, cells = _problem.Grid.Count, bitsPerCell = BitOperations.Log2((uint)cells) + 1;
        if (size * bitsPerCell > 112) return false;
        int[] tolls = CrowdTolls(group);
        int[] tollsByStep = [.. tolls.Chunk(cells).Select(row => row.Sum())];
        var costs = Array.ConvertAll(group, robot => new CostsToGo(_problem, robot, tolls));
        Begin(group);
        // The last move of each robot, the oldest first. The next to move is the first.
        Span<int> from = stackalloc int[size], to = stackalloc int[size];
        while (_workLeft-- > 0 && _open.TryDequeue(out int index, out long rank))
        {
            int depth = _nodes[index].Depth, moved = (depth + 1) % size, step = (depth + 1) / size - 1;
            for (int back = size - 1, at = index; back >= 0; back--, at = _nodes[at].Parent)
                (from[back], to[back]) = (_nodes[at].From, _nodes[at].To);
            if (moved == 0 && step == _problem.Horizon - 1) return Finish(group, index);
            if (moved == 0 && !_closed.Add(Key(step, to, bitsPerCell))) continue;
            int here = to[0];
            foreach (int direction in (ReadOnlySpan<int>)[-1, 0, 1, 2, 3])
            {
                if (direction >= 0 && !costs[moved].Exits[here].Contains(direction)) continue;
                int next = direction < 0 ? here : _problem.Grid.Neighbour(here, direction);
                if (Collides(here, next, from[^moved..], to[^moved..])) continue;
                long cost = (rank >> 32) + costs[moved].Regret(here, step, next);
                if (moved == size - 1) cost += tollsByStep[step + 1] - Paid(tolls.AsSpan((step + 1) * cells), to[1..], next);
                // Among equals the deepest goes first, and then a wait.
                _open.Enqueue(_nodes.Count, cost << 32 | (long)(1_000_000 - depth) << 1 | (direction < 0 ? 0L : 1L));
                _nodes.Add(new(index, depth + 1, here, next));
            }
        }
        return false;
    }

    private void Begin(int[] group)
    {
        _nodes.Clear();
        _open.Clear();
        _closed.Clear();
        foreach (int start in group.Select(robot => _problem.Robots[robot].Start))
            _nodes.Add(new(_nodes.Count - 1, _nodes.Count, start, start));
        _open.Enqueue(_nodes.Count - 1, 0);
    }

    private bool Finish(int[] group, int index)
    {
        foreach (int robot in group) _plan[robot] = new int[_problem.Horizon];
        for (; index >= 0; index = _nodes[index].Parent)
            _plan[group[_nodes[index].Depth % group.Length]][_nodes[index].Depth / group.Length] = _nodes[index].To;
        return true;
    }

    /// <summary>
    /// Prices the cells round a shared goal so that, to a robot alone, they are no better than the edge of the crowd. These
    /// are Lagrange multipliers for "one robot a cell", so any values give a true bound, and these give a tight one.
    /// </summary>
    private int[] CrowdTolls(int[] group)
    {
        int cells = _problem.Grid.Count;
        var tolls = new int[_problem.Horizon * cells];
        foreach (int[] crowd in group.GroupBy(robot => _problem.Robots[robot].Goal).Select(crowd => crowd.ToArray()))
        {
            if (crowd.Length == 1) continue;
            var offsets = _alone[crowd[0]];
            int[] places = [.. Enumerable.Range(0, cells).Where(cell => Array.Exists(crowd, robot => _alone[robot].IsOpen[cell]))
                .OrderBy(offsets.OffsetOf).Take(crowd.Length)];
            for (int step = 1; step < _problem.Horizon; step++)
            {
                int edge = 0;
                while (crowd.Count(robot => offsets.OffsetOf(_pathsAlone[robot][step]) <= edge)
                    > places.Count(cell => offsets.OffsetOf(cell) <= edge)) edge++;
                foreach (int cell in places) tolls[step * cells + cell] += (step + 1) * Math.Max(0, edge - offsets.OffsetOf(cell));
            }
        }
        return tolls;
    }

    private static bool Collides(int here, int next, ReadOnlySpan<int> othersFrom, ReadOnlySpan<int> othersTo)
    {
        for (int other = 0; other < othersTo.Length; other++)
            if (othersTo[other] == next || (othersTo[other] == here && othersFrom[other] == next)) return true;
        return false;
    }

    private static int Paid(ReadOnlySpan<int> tolls, ReadOnlySpan<int> others, int last)
    {
        int paid = tolls[last];
        foreach (int cell in others) paid += tolls[cell];
        return paid;
    }

    private static UInt128 Key(int step, ReadOnlySpan<int> cells, int bitsPerCell)
    {
        UInt128 key = (uint)step;
        foreach (int cell in cells) key = key << bitsPerCell | (uint)cell;
        return key;
    }

    /// <summary>One robot's move. Its depth is the time point that it reaches times the group's size, plus its place.</summary>
    private readonly record struct Node(int Parent, int Depth, int From, int To);
}
