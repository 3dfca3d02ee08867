using Aisleway.Floors.Graphs;

namespace Aisleway.Pathfinding.Approach;

/// <summary>What one robot, alone on the grid, must still pay from each cell at each step, that step included.</summary>
internal sealed class CostsToGo
{
    private readonly ApproachProblem _problem;
    private readonly int _cells, _start;
    private readonly int[] _offsets, _costs;
    private readonly int[]? _tolls;

    /// <summary>Works the costs out, with any tolls added: one for each cell at each step.</summary>
    public CostsToGo(ApproachProblem problem, int robot, int[]? tolls = null)
    {
        var grid = problem.Grid;
        _problem = problem;
        _cells = grid.Count;
        _start = problem.Robots[robot].Start;
        _tolls = tolls;
        _offsets = new int[_cells];
        _costs = new int[problem.Horizon * _cells];
        Exits = new Directions[_cells];
        IsOpen = new bool[_cells];
        for (int cell = 0; cell < _cells; cell++)
        {
            _offsets[cell] = (int)problem.Price(robot, cell, 0);
            IsOpen[cell] = !problem.Robots[robot].IsBarredFrom(cell);
        }
        for (int cell = 0; cell < _cells; cell++)
        {
            foreach (int direction in grid.Exits[cell])
                if (IsOpen[cell] && IsOpen[grid.Neighbour(cell, direction)]) Exits[cell] = Exits[cell].With(direction);
        }
        for (int step = problem.Horizon - 1; step >= 0; step--)
        {
            for (int cell = 0; cell < _cells; cell++)
            {
                int later = step == problem.Horizon - 1 ? 0 : At(BestNext(cell, step), step + 1);
                _costs[step * _cells + cell] = Due(cell, step) + later;
            }
        }
    }

    public Directions[] Exits { get; }

    public bool[] IsOpen { get; }

    public static CostsToGo[] ForEachRobot(ApproachProblem problem) =>
        [.. problem.Robots.Select((_, robot) => new CostsToGo(problem, robot))];

    public int OffsetOf(int cell) => _offsets[cell];

    public int At(int cell, int step) => _costs[step * _cells + cell];

    /// <summary>How much more than the least it costs to go on from a cell at a step to a given next cell.</summary>
    public int Regret(int cell, int step, int next) => Due(cell, step) + At(next, step + 1) - At(cell, step);

    public int[] BestPath()
    {
        var path = new int[_problem.Horizon];
        path[0] = _start;
        for (int step = 1; step < path.Length; step++) path[step] = BestNext(path[step - 1], step - 1);
        return path;
    }

    private int Due(int cell, int step) => (step + 1) * _offsets[cell] + (_tolls?[step * _cells + cell] ?? 0);

    private int BestNext(int cell, int step)
    {
        int best = cell;
        foreach (int direction in Exits[cell])
        {
            int next = _problem.Grid.Neighbour(cell, direction);
            if (At(next, step + 1) < At(best, step + 1)) best = next;
        }
        return best;
    }
}
