namespace Aisleway.Pathfinding.Approach;

/// <summary>Conflict-based search for the approach objectives. A robot's best path is a sweep over cells and time points.</summary>
internal sealed class ApproachSearch(ApproachProblem problem, Incumbent incumbent)
{
    private const int MostOpenNodes = 1_000_000, Anywhere = -1;

    private readonly int _cells = problem.Grid.Count;
    private readonly Dictionary<(int Robot, int Cell), int[]> _moves = [];
    private readonly long[] _costs = new long[problem.Horizon * problem.Grid.Count];
    private readonly int[] _cameFrom = new int[problem.Horizon * problem.Grid.Count];

    public void Run(double untilTimeUsed)
    {
        var plan = problem.Standstill();
        for (int robot = 0; robot < plan.Length; robot++)
        {
            if (incumbent.ShouldStop) return;
            plan[robot] = BestPath(robot, null)!;
        }
        var open = new PriorityQueue<(int[][] Plan, Ban? Bans), (long Cost, int Age)>([((plan, null), (problem.CostOf(plan), 0))]);
        for (int made = 0; open.TryDequeue(out var node, out var rank) && rank.Cost < incumbent.Cost;)
        {
            incumbent.RaiseBound(rank.Cost);
            if (incumbent.ShouldStopAt(untilTimeUsed) || open.Count > MostOpenNodes) return;
            var split = Split(node.Plan, node.Bans);
            if (split.Length == 0) incumbent.Offer(node.Plan, rank.Cost);
            foreach (var ban in split)
            {
                if (BestPath(ban.Robot, ban) is not { } path) continue;
                int[][] child = [.. node.Plan];
                long cost =
                    rank.Cost - problem.CostOf(ban.Robot, child[ban.Robot]) + problem.CostOf(ban.Robot, child[ban.Robot] = path);
                open.Enqueue((child, ban), (cost, --made));
            }
        }
        incumbent.RaiseBound(incumbent.Cost);
    }

    private static Ban[] Split(int[][] plan, Ban? bans)
    {
        if (ApproachProblem.FirstCollision(plan) is not var (first, second, step)) return [];
        var (from, to) = (plan[first][step - 1], plan[first][step]);
        return plan[second][step] == to
            ? [new(first, step, Anywhere, to, bans), new(second, step, Anywhere, to, bans)]
            : [new(first, step, from, to, bans), new(second, step, to, from, bans)];
    }

    private int[]? BestPath(int robot, Ban? bans)
    {
        Array.Fill(_costs, long.MaxValue);
        List<int> level = [problem.Robots[robot].Start], nextLevel = [];
        List<Ban> inForce = [];
        _costs[level[0]] = 0;
        for (int step = 1; step < problem.Horizon; step++, (level, nextLevel) = (nextLevel, level))
        {
            inForce.Clear();
            nextLevel.Clear();
            for (var ban = bans; ban is not null; ban = ban.Earlier)
                if (ban.Robot == robot && ban.Step == step) inForce.Add(ban);
            foreach (int from in level) Relax(robot, from, step, inForce, nextLevel);
            foreach (int cell in nextLevel) _costs[step * _cells + cell] += problem.Price(robot, cell, step);
        }
        if (level.Count == 0) return null;
        var path = new int[problem.Horizon];
        path[^1] = level.MinBy(cell => _costs[(problem.Horizon - 1) * _cells + cell]);
        for (int step = problem.Horizon - 1; step > 0; step--) path[step - 1] = _cameFrom[step * _cells + path[step]];
        return path;
    }

    private void Relax(int robot, int from, int step, List<Ban> inForce, List<int> reached)
    {
        if (!_moves.TryGetValue((robot, from), out int[]? moves)) _moves[(robot, from)] = moves = [.. problem.Moves(robot, from)];
        long cost = _costs[(step - 1) * _cells + from];
        foreach (int to in moves)
        {
            bool isBanned = false;
            foreach (var ban in inForce) isBanned |= ban.To == to && (ban.From == Anywhere || ban.From == from);
            if (isBanned || cost >= _costs[step * _cells + to]) continue;
            if (_costs[step * _cells + to] == long.MaxValue) reached.Add(to);
            (_costs[step * _cells + to], _cameFrom[step * _cells + to]) = (cost, from);
        }
    }

    private sealed record Ban(int Robot, int Step, int From, int To, Ban? Earlier);
}
