using Aisleway.Floors.Graphs;

namespace Aisleway.Pathfinding.Approach;

/// <summary>A robot of an <see cref="ApproachProblem"/>.</summary>
/// <param name="Start">Its cell at the first time point.</param>
/// <param name="Goal">The cell that pulls it. Robots may share one.</param>
/// <param name="Obstacles">The cells that it may not enter, which differ with its load. Its own start and goal are open.</param>
internal sealed record ApproachRobot(int Start, int Goal, IReadOnlySet<int> Obstacles)
{
    public bool IsBarredFrom(int cell) => cell != Start && cell != Goal && Obstacles.Contains(cell);
}

/// <summary>
/// Robots on a rectangle for a fixed number of time points. They need not reach their goals: each pays, at time point
/// t = 1, 2, …, t times its row and column offsets from its goal, or their squares. A plan has a cell for each time point.
/// </summary>
internal sealed record ApproachProblem(Grid Grid, IReadOnlyList<ApproachRobot> Robots, int Horizon, bool IsSquared)
{
    /// <summary>Four directions, and waiting.</summary>
    public const int MostMoves = 5;

    // Bounds the tables that have an entry for each cell at each time point.
    private const int MostStates = 20_000_000;
    private const int SpareSteps = 3;

    /// <summary>Without a horizon, takes one in which each robot has a few steps to spare.</summary>
    public static ApproachProblem Of(RoutingProblem problem, int? horizon, bool isSquared)
    {
        string[] rows = problem.Map.Rows
            ?? throw new InputException("the approach objectives measure rows and columns, so they need a grid");
        var grid = new Grid(rows[0].Length, rows.Length, (_, _, _) => true);
        var walls = string.Concat(rows).Index().Where(tile => tile.Item == RouteMap.Wall).Select(tile => tile.Index).ToHashSet();
        int CellOf(int vertex) => grid.Number(problem.Map.CellOf(vertex));
        var queue = new int[problem.Map.VertexCount];
        int Distance(int start, int goal) => new GoalDistances(problem.Map.Graph, start, goal, queue).FromStart;
        horizon ??= 1 + problem.Starts.Zip(problem.Goals, Distance).Max() + SpareSteps;
        if ((long)horizon * grid.Count > MostStates)
        {
            throw new InputException(
                $"{horizon} time points on {grid.Count} cells are too many; their product may be at most {MostStates}");
        }
        var robots = problem.Starts.Zip(problem.Goals, (start, goal) => new ApproachRobot(CellOf(start), CellOf(goal), walls));
        return new(grid, [.. robots], horizon.Value, isSquared);
    }

    /// <summary>What a robot pays for being on a cell after some steps.</summary>
    public long Price(int robot, int cell, int step)
    {
        var (at, goal) = (Grid.Locate(cell), Grid.Locate(Robots[robot].Goal));
        long across = at.X - goal.X, down = at.Y - goal.Y;
        return (step + 1) * (IsSquared ? across * across + down * down : Math.Abs(across) + Math.Abs(down));
    }

    public long CostOf(int robot, int[] path) => path.Select((cell, step) => Price(robot, cell, step)).Sum();

    public long CostOf(int[][] plan) => plan.Select((path, robot) => CostOf(robot, path)).Sum();

    /// <summary>The plan in which nobody moves, which is always legal.</summary>
    public int[][] Standstill() => [.. Robots.Select(robot => Enumerable.Repeat(robot.Start, Horizon).ToArray())];

    /// <summary>The cells that a robot may be on a step after this one, itself first.</summary>
    public IEnumerable<int> Moves(int robot, int cell) =>
        Grid.Neighbours(cell, Grid.Exits[cell]).Where(next => !Robots[robot].IsBarredFrom(next)).Prepend(cell);

    /// <summary>The earliest step at which two robots meet or exchange cells.</summary>
    public static (int First, int Second, int Step)? FirstCollision(int[][] plan)
    {
        if (plan.Length < 2) return null;
        for (int step = 1; step < plan[0].Length; step++)
        {
            for (int first = 0; first < plan.Length; first++)
            {
                var (from, to) = (plan[first][step - 1], plan[first][step]);
                for (int second = 0; second < first; second++)
                {
                    if (plan[second][step] == to || (plan[second][step] == from && plan[second][step - 1] == to))
                        return (first, second, step);
                }
            }
        }
        return null;
    }
}
