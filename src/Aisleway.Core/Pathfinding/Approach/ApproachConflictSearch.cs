namespace Aisleway.Pathfinding.Approach;

/// <summary>Conflict-based search for the approach objectives. A robot's best path is a sweep over cells and time points.</summary>
internal sealed class ApproachConflictSearch(ApproachProblem problem, Incumbent incumbent, double untilTimeUsed)
    : ConflictBasedSearch<ApproachConflictSearch.Node, ApproachConflictSearch.BannedMove>(incumbent, untilTimeUsed, MostOpenNodes)
{
    // Bounds the memory.
    private const int MostOpenNodes = 1_000_000;
    private const int Anywhere = -1;
    private const long Unreached = long.MaxValue;

    private readonly int _cells = problem.Grid.Count;
    private readonly Dictionary<(int Robot, int Cell), int[]> _moves = [];
    private readonly long[] _costs = new long[problem.Horizon * problem.Grid.Count];
    private readonly int[] _cameFrom = new int[problem.Horizon * problem.Grid.Count];
    private long _nodesQueued;

    protected override Node Root()
    {
        var plan = new int[problem.Robots.Count][];
        for (int robot = 0; robot < plan.Length; robot++)
        {
            if (Incumbent.ShouldStop) throw new OperationCanceledException();
            plan[robot] = BestPath(robot, bans: null)!;
        }
        long cost = problem.CostOf(plan);
        return new(plan, bans: null) { Cost = cost, Bound = cost };
    }

    protected override BannedMove[] Split(Node node)
    {
        if (ApproachProblem.FirstCollision(node.Plan) is not var (first, second, step)) return [];
        var (from, to) = (node.Plan[first][step - 1], node.Plan[first][step]);
        return node.Plan[second][step] == to
            ? [new(first, step, Anywhere, to, node.Bans), new(second, step, Anywhere, to, node.Bans)]
            : [new(first, step, from, to, node.Bans), new(second, step, to, from, node.Bans)];
    }

    protected override Node? Child(Node parent, BannedMove branch)
    {
        int robot = branch.Robot;
        if (BestPath(robot, branch) is not { } path) return null;
        int[][] plan = [.. parent.Plan];
        plan[robot] = path;
        long cost = parent.Cost - problem.CostOf(robot, parent.Plan[robot]) + problem.CostOf(robot, path);
        return new(plan, branch) { Cost = cost, Bound = cost };
    }

    // The newest goes first.
    protected override long TieBreak(Node node) => -_nodesQueued++;

    private int[]? BestPath(int robot, BannedMove? bans)
    {
        Array.Fill(_costs, Unreached);
        List<int> level = [problem.Robots[robot].Start], nextLevel = [];
        List<BannedMove> inForce = [];
        _costs[level[0]] = 0;
        for (int step = 1; step < problem.Horizon; step++)
        {
            inForce.Clear();
            nextLevel.Clear();
            for (var ban = bans; ban is not null; ban = ban.Earlier)
                if (ban.Robot == robot && ban.Step == step) inForce.Add(ban);
            foreach (int from in level) Relax(robot, from, step, inForce, nextLevel);
            foreach (int cell in nextLevel) _costs[step * _cells + cell] += problem.Price(robot, cell, step);
            (level, nextLevel) = (nextLevel, level);
        }
        if (level.Count == 0) return null;
        var path = new int[problem.Horizon];
        path[^1] = level.MinBy(cell => _costs[(problem.Horizon - 1) * _cells + cell]);
        for (int step = problem.Horizon - 1; step > 0; step--) path[step - 1] = _cameFrom[step * _cells + path[step]];
        return path;
    }

    private void Relax(int robot, int from, int step, List<BannedMove> inForce, List<int> reached)
    {
        if (!_moves.TryGetValue((robot, from), out int[]? moves))
        {
            moves = [.. problem.Moves(robot, from)];
            _moves[(robot, from)] = moves;
        }
        long cost = _costs[(step - 1) * _cells + from];
        foreach (int to in moves)
        {
            bool isBanned = false;
            foreach (var ban in inForce) isBanned |= ban.To == to && (ban.From == Anywhere || ban.From == from);
            int slot = step * _cells + to;
            if (isBanned || cost >= _costs[slot]) continue;
            if (_costs[slot] == Unreached) reached.Add(to);
            _costs[slot] = cost;
            _cameFrom[slot] = from;
        }
    }

    /// <summary>A constraint, linked to those that the node's ancestors added.</summary>
    internal sealed record BannedMove(int Robot, int Step, int From, int To, BannedMove? Earlier);

    internal sealed class Node(int[][] plan, BannedMove? bans) : ConstraintTreeNode(plan)
    {
        public BannedMove? Bans => bans;
    }
}
