using Aisleway.Pathfinding;

namespace Aisleway.Exact.Programs;

/// <summary>Flow programs in which every robot ends on its goal, with their pruning and their objectives.</summary>
internal sealed class GoalFlow
{
    private readonly Instance _instance;
    private readonly int[]?[] _toGoal, _fromStart;

    public GoalFlow(Instance instance) =>
        (_instance, _toGoal, _fromStart) = (instance, new int[instance.Agents][], new int[instance.Agents][]);

    /// <summary>The plans of at most this makespan, with no objective.</summary>
    public FlowProgram Within(int lastStep, Func<bool> shouldStop) =>
        Build(_ => lastStep, _ => lastStep, lastStep, shouldStop);

    /// <summary>The length that holds, after dropping steps in which nobody moves, every plan cheaper than the cutoff.</summary>
    public long LongestPlanBelow(long cutoff) => _instance.Objective switch
    {
        Objective.TotalTime => Enumerable.Range(0, _instance.Agents).Max(robot => MostFor(robot, cutoff)),
        Objective.MaxDistance => (cutoff - 1) * _instance.Agents,
        _ => cutoff - 1,
    };

    /// <summary>The plans of at most this makespan that cost less than the cutoff, with the objective to minimise.</summary>
    public FlowProgram Cheapest(int lastStep, long cutoff, Func<bool> shouldStop)
    {
        int Budget(int robot) => (int)Math.Min(lastStep, MostFor(robot, cutoff));
        var flow = Build(robot => _instance.CountsMoves ? lastStep : Budget(robot), Budget, lastStep, shouldStop);
        var program = flow.Program;
        if (_instance.Objective == Objective.TotalTime)
        {
            for (int robot = 0; robot < _instance.Agents; robot++) PayUntilSettled(flow, robot, Budget(robot));
        }
        else if (_instance.Objective == Objective.TotalDistance)
        {
            program.Constant = _instance.ShortestPathBound;
            for (int robot = 0; robot < _instance.Agents; robot++) program.Linear.AddRange(Detour(flow, robot));
        }
        else
        {
            var longest = program.Integer(_instance.ShortestPathBound, cutoff - 1);
            for (int robot = 0; robot < _instance.Agents; robot++)
                program.AtMost(-_instance.Distances[robot].FromStart, [.. Detour(flow, robot), -longest]);
            program.Linear.Add(longest);
        }
        program.AtMost(cutoff - 1 - program.Constant, [.. program.Linear]);
        return flow;
    }

    /// <summary>A robot's moves beyond its shortest path. Counting only these shows the solver the bound from the outset.</summary>
    private IEnumerable<Term> Detour(FlowProgram flow, int robot) => flow.Moves[robot]
        .Select(move => (1 + _instance.Distances[robot].Change(move.From, move.To)) * move.Arc)
        .Where(term => term.Coefficient > 0);

    /// <summary>The most that one robot can cost in a plan cheaper than the cutoff.</summary>
    private long MostFor(int robot, long cutoff) =>
        cutoff - 1 - (_instance.TakesMaximum ? 0 : _instance.ShortestPathBound - _instance.Distances[robot].FromStart);

    /// <summary>A robot pays for each step up to its deadline, less those from which on it is on its goal.</summary>
    private void PayUntilSettled(FlowProgram flow, int robot, int deadline)
    {
        flow.Program.Constant += deadline;
        Variable? settledNext = null;
        for (int step = deadline - 1; step >= _instance.Distances[robot].FromStart; step--)
        {
            var settled = flow.Program.Binary();
            flow.Program.AtMost(0, settled, -flow.Visits[robot][step][_instance.Goals[robot]]);
            if (settledNext is { } next) flow.Program.AtMost(0, settled, -next);
            flow.Program.Linear.Add(-settled);
            settledNext = settled;
        }
    }

    private FlowProgram Build(Func<int, int> deadlineOf, Func<int, int> mostMovesOf, int lastStep, Func<bool> shouldStop)
    {
        var graph = _instance.Graph;
        var robots = new List<Commodity>();
        double parts = 0;
        for (int robot = 0; robot < _instance.Agents; robot++)
        {
            int[] toGoal = _toGoal[robot] ??= graph.Reversed.StepsFrom(_instance.Goals[robot]);
            int[] fromStart = _fromStart[robot] ??= graph.StepsFrom(_instance.Starts[robot]);
            var (deadline, mostMoves) = (deadlineOf(robot), mostMovesOf(robot));
            bool IsOnTheWay(int vertex) => fromStart[vertex] + toGoal[vertex] <= mostMoves;
            robots.Add(new(_instance.Starts[robot], (from, step) => graph.Exits(from).ToArray().Append(from)
                .Where(to => IsOnTheWay(to) && toGoal[to] <= Math.Max(0, deadline - step))));
            parts += Enumerable.Range(0, graph.Count).Where(IsOnTheWay)
                .Sum(vertex => (deadline + 1.0 - fromStart[vertex] - toGoal[vertex]) * (graph.Exits(vertex).Length + 4));
            IntegerProgram.CheckSize(parts * (parts > 1e6 ? _instance.Agents / (robot + 1.0) : 1));
        }
        return new(robots, lastStep, fillsGraph: _instance.Agents == graph.Count, shouldStop);
    }
}
