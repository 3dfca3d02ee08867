using Aisleway.Common;
using Aisleway.Floors.Graphs;
using Aisleway.Pathfinding;

namespace Aisleway.Exact;

/// <summary>
/// Chooses where the robots stand between the parts of a split. A part takes at least as long as its longest leg, so one robot
/// with no time to spare that is moved off its shortest path delays them all. Each cut is therefore an assignment of robots to
/// vertices, in which a leg costs more the faster it must be driven. Robots with time to spare then make way for the others.
/// </summary>
internal sealed class IntermediateGoals(Instance instance, SeededRandom random, Func<bool> shouldStop)
{
    // Tuned on open grids from three fifths to three quarters full. A power of 2 leaves too many legs at full speed.
    private const double PacePower = 3, LatePrice = 5;
    private const int Sweeps = 4, CandidatesPerRobot = 4;

    // Prices are whole numbers of hundredths. The dearest stands for no route.
    private const int Scale = 100, Dearest = int.MaxValue;

    private readonly Graph _graph = instance.Graph;

    /// <summary>The robots' vertices at each cut, from their starts to their goals. There are no more parts than steps.</summary>
    public List<int[]> Choose(int parts)
    {
        int makespan = Math.Max(1, instance.Distances.Max(table => table.FromStart));
        parts = Math.Min(parts, makespan);
        int StepOf(int cut) => (int)((long)cut * makespan / parts);
        int[][] paths = [.. Enumerable.Range(0, instance.Agents).Select(ShortestPath)];
        List<int[]> cuts = [instance.Starts, .. Enumerable.Repeat(instance.Goals, parts)];
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            for (int cut = 1; cut < parts && !shouldStop(); cut++)
            {
                // In the first sweep the next cut is not yet known, and the goals stand in for it.
                int next = sweep == 0 ? parts : cut + 1;
                var legs = new Legs(cuts[cut - 1], StepOf(cut) - StepOf(cut - 1), cuts[next], StepOf(next) - StepOf(cut));
                int[] near = sweep == 0 ? Array.ConvertAll(paths, path => path[(path.Length - 1L) * cut / parts]) : cuts[cut];
                cuts[cut] = Assign(legs, Candidates(near)) ?? cuts[cut];
            }
        }
        return cuts;
    }

    private static double LegPrice(int distance, int steps) =>
        steps * Math.Pow((double)distance / steps, PacePower) + LatePrice * Math.Pow(Math.Max(0, distance - steps), 2);

    private int[] ShortestPath(int robot)
    {
        List<int> path = [instance.Starts[robot]];
        while (path[^1] != instance.Goals[robot]) path.Add(instance.Downhill(robot, path[^1], random));
        return [.. path];
    }

    /// <summary>The vertices nearest some others: on a crowded map, all.</summary>
    private int[] Candidates(int[] near)
    {
        int[] steps = _graph.StepsTo(near);
        return [.. Enumerable.Range(0, _graph.Count).OrderBy(vertex => steps[vertex]).Take(CandidatesPerRobot * instance.Agents)];
    }

    /// <summary>Null if the time runs out, or some robot could not get to its vertex or on from it.</summary>
    private int[]? Assign(Legs legs, int[] candidates)
    {
        var prices = new int[instance.Agents][];
        for (int robot = 0; robot < instance.Agents; robot++)
        {
            if (shouldStop()) return null;
            int[] from = _graph.StepsFrom(legs.Before[robot]);
            int[] to = _graph.StepsTo([legs.After[robot]]);
            double PriceOf(int vertex) => LegPrice(from[vertex], legs.StepsBefore) + LegPrice(to[vertex], legs.StepsAfter);
            prices[robot] = Array.ConvertAll(candidates, vertex => (int)Math.Min(Dearest, Scale * PriceOf(vertex)));
        }
        int[] columns = new HungarianMethod().Solve(instance.Agents, candidates.Length, new PriceTable(prices)).ToArray();
        bool isCutOff = columns.Where((column, robot) => prices[robot][column] == Dearest).Any();
        return isCutOff ? null : Array.ConvertAll(columns, column => candidates[column]);
    }

    /// <summary>The cuts on either side of one, and the steps that the parts from and to them should take.</summary>
    private sealed record Legs(int[] Before, int StepsBefore, int[] After, int StepsAfter);

    private readonly record struct PriceTable(int[][] Prices) : IAssignmentCosts
    {
        public long Cost(int row, int column) => Prices[row][column];
    }
}
