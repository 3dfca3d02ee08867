using Aisleway.Pathfinding.Approach;

namespace Aisleway.Exact.Programs;

/// <summary>The big-M program, with an integer row and column for each robot at each time point.</summary>
internal sealed class CoordinateProgram
{
    // The variables and rows at each time point: for an obstacle, and for each robot of a pair.
    private const double PartsPerObstacle = 9, PartsPerOtherRobot = 13;

    private readonly ApproachProblem _problem;
    private readonly Position[][] _at;
    private readonly int _bigM;

    public CoordinateProgram(ApproachProblem problem)
    {
        _problem = problem;
        var (grid, robots, horizon, _) = problem;
        long obstacles = robots.Sum(robot => (long)robot.Obstacles.Count);
        IntegerProgram.CheckSize(horizon * (PartsPerObstacle * obstacles + PartsPerOtherRobot * robots.Count * robots.Count));
        _bigM = Math.Max(grid.Width, grid.Height);
        Position NewPosition(int step) => new(Program.Integer(0, grid.Height - 1), Program.Integer(0, grid.Width - 1));
        _at = [.. robots.Select(_ => Enumerable.Range(0, horizon).Select(NewPosition).ToArray())];
        for (int robot = 0; robot < robots.Count; robot++)
        {
            BeginOnStart(robot);
            MoveOneCellAtMost(robot);
            AvoidObstacles(robot);
            KeepToOneWayCells(robot);
            for (int other = 0; other < robot; other++) AvoidEachOther(_at[robot], _at[other]);
            PullTowardsGoal(robot);
        }
    }

    public IntegerProgram Program { get; } = new();

    public int[][] PlanFrom(long[] values) =>
        [.. _at.Select(path =>
            Array.ConvertAll(path, at => _problem.Grid.Number(new((int)values[at.Column.Index], (int)values[at.Row.Index]))))];

    private void BeginOnStart(int robot)
    {
        var start = _problem.Grid.Locate(_problem.Robots[robot].Start);
        Between(start.Y, start.Y, _at[robot][0].Row);
        Between(start.X, start.X, _at[robot][0].Column);
    }

    private void MoveOneCellAtMost(int robot)
    {
        foreach (var (before, after) in _at[robot].Zip(_at[robot].Skip(1)))
        {
            Between(-1, 1, after.Row, -before.Row, after.Column, -before.Column);
            Between(-1, 1, after.Row, -before.Row, -after.Column, before.Column);
        }
    }

    private void AvoidObstacles(int robot)
    {
        foreach (int obstacle in _problem.Robots[robot].Obstacles.Where(_problem.Robots[robot].IsBarredFrom).Order())
        {
            foreach (var at in _at[robot]) KeepAtLeastOne(AvoidUnlessRelaxed(_problem.Grid.Locate(obstacle), at));
        }
    }

    // For each barred move between open cells: the robot is not on the first, or a step later not on the second.
    private void KeepToOneWayCells(int robot)
    {
        var grid = _problem.Grid;
        if (grid.IsTwoWay) return;
        var open = Enumerable.Range(0, grid.Count).Where(cell => !_problem.Robots[robot].IsBarredFrom(cell)).ToList();
        var barred = open.SelectMany(from => open
            .Where(to => grid.Manhattan(from, to) == 1 && !grid.Exits[from].Contains(grid.DirectionTo(from, to)))
            .Select(to => (grid.Locate(from), grid.Locate(to))));
        foreach (var (from, to) in barred)
        {
            foreach (var (before, after) in _at[robot].Zip(_at[robot].Skip(1)))
                KeepAtLeastOne([.. AvoidUnlessRelaxed(from, before), .. AvoidUnlessRelaxed(to, after)]);
        }
    }

    private void AvoidEachOther(Position[] first, Position[] second)
    {
        for (int step = 0; step < first.Length; step++)
        {
            // They do not meet, and they do not swap.
            KeepAtLeastOne(DifferUnlessRelaxed(first[step], second[step]));
            if (step == 0) continue;
            KeepAtLeastOne(
                [.. DifferUnlessRelaxed(first[step - 1], second[step]), .. DifferUnlessRelaxed(second[step - 1], first[step])]);
        }
    }

    private void PullTowardsGoal(int robot)
    {
        var goal = _problem.Grid.Locate(_problem.Robots[robot].Goal);
        foreach (var (step, at) in _at[robot].Index())
        {
            foreach (var (coordinate, target) in (ReadOnlySpan<(Variable, int)>)[(at.Row, goal.Y), (at.Column, goal.X)])
            {
                var offset = Program.Integer(0, _bigM);
                Program.AtMost(target, coordinate, -offset);
                Program.AtLeast(target, coordinate, offset);
                (_problem.IsSquared ? Program.Squares : Program.Linear).Add((step + 1) * offset);
            }
        }
    }

    /// <summary>One is above, below, left or right of the other. Returns the four binaries that relax these.</summary>
    private Term[] DifferUnlessRelaxed(Position first, Position second) =>
        [.. AvoidUnlessRelaxed(0, first.Row, -second.Row), .. AvoidUnlessRelaxed(0, first.Column, -second.Column)];

    private Term[] AvoidUnlessRelaxed(Cell cell, Position at) =>
        [.. AvoidUnlessRelaxed(cell.Y, at.Row), .. AvoidUnlessRelaxed(cell.X, at.Column)];

    /// <summary>The terms' sum is below the value, or above it. Returns the two binaries that relax these.</summary>
    private Term[] AvoidUnlessRelaxed(int value, params Term[] terms)
    {
        var (notBelow, notAbove) = (Program.Binary(), Program.Binary());
        Program.AtMost(value - 1, [.. terms, -_bigM * notBelow]);
        Program.AtLeast(value + 1, [.. terms, _bigM * notAbove]);
        return [notBelow, notAbove];
    }

    /// <summary>Of the inequalities that these binaries relax, one must hold.</summary>
    private void KeepAtLeastOne(Term[] relaxed) => Program.AtMost(relaxed.Length - 1, relaxed);

    private void Between(int least, int most, params Term[] terms)
    {
        Program.AtLeast(least, terms);
        Program.AtMost(most, terms);
    }

    private readonly record struct Position(Variable Row, Variable Column);
}
