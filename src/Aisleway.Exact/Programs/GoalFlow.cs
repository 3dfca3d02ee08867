using Aisleway.Pathfinding;

namespace Aisleway.Exact.Programs;

/// <summary>Flow programs in which every robot ends on its goal, with their pruning and their objectives.</summary>
internal sealed class GoalFlow(Instance instance, Confinement? confinement = null)
{
    // Besides its move arcs, a visit has a wait arc, its own variable and two rows.
    private const int PartsPerVisit = 4;

    // From this size on the whole is estimated from the robots so far, so that a hopeless program is refused early.
    private const double ExtrapolateFromParts = 1e6;

    private readonly int[]?[] _toGoal = new int[instance.Agents][], _fromStart = new int[instance.Agents][];

    /// <summary>How many programs of the same size must fit in the memory together.</summary>
    public int ProgramsAtOnce { get; init; } = 1;

    /// <summary>The plans of at most this makespan, with no objective.</summary>
    public FlowProgram Within(int lastStep, Func<bool> shouldStop) =>
        Build(_ => lastStep, _ => lastStep, lastStep, shouldStop);

    /// <summary>The length that holds, after dropping steps in which nobody moves, every plan cheaper than the cutoff.</summary>
    public long LongestPlanBelow(long cutoff) => instance.Objective switch
    {
        Objective.TotalTime => Enumerable.Range(0, instance.Agents).Max(robot => MostFor(robot, cutoff)),
        Objective.MaxDistance => (cutoff - 1) * instance.Agents,
        _ => cutoff - 1,
    };

    /// <summary>The plans of at most this makespan that cost less than the cutoff, with the objective to minimise.</summary>
    public FlowProgram Cheapest(int lastStep, long cutoff, Func<bool> shouldStop)
    {
        int MostSteps(int robot) => (int)Math.Min(lastStep, MostFor(robot, cutoff));
        var flow = Build(robot => instance.CountsMoves ? lastStep : MostSteps(robot), MostSteps, lastStep, shouldStop);
        var program = flow.Program;
        if (instance.Objective == Objective.TotalTime)
        {
            for (int robot = 0; robot < instance.Agents; robot++)
                PayUntilSettled(flow, robot, Math.Min(MostSteps(robot), DeadlineOf(robot)));
        }
        else if (instance.Objective == Objective.TotalDistance)
        {
            program.Constant = instance.ShortestPathBound;
            for (int robot = 0; robot < instance.Agents; robot++) program.Linear.AddRange(Detour(flow, robot));
        }
        else
        {
            var longest = program.Integer(instance.ShortestPathBound, cutoff - 1);
            for (int robot = 0; robot < instance.Agents; robot++)
                program.AtMost(-instance.Distances[robot].FromStart, [.. Detour(flow, robot), -longest]);
            program.Linear.Add(longest);
        }
        program.AtMost(cutoff - 1 - program.Constant, [.. program.Linear]);
        return flow;
    }

    /// <summary>A robot's moves beyond its shortest path. Counting only these shows the solver the bound from the outset.</summary>
    private IEnumerable<Term> Detour(FlowProgram flow, int robot) => flow.Moves[robot]
        .Select(move => (1 + instance.Distances[robot].Change(move.From, move.To)) * move.Arc)
        .Where(term => term.Coefficient > 0);

    private int DeadlineOf(int robot) => confinement?.Deadlines[robot] ?? int.MaxValue;

    /// <summary>The most that one robot can cost in a plan cheaper than the cutoff.</summary>
    private long MostFor(int robot, long cutoff) =>
        cutoff - 1 - (instance.TakesMaximum ? 0 : instance.ShortestPathBound - instance.Distances[robot].FromStart);

    /// <summary>A robot pays for each step up to its deadline, less those from which on it is on its goal.</summary>
    private void PayUntilSettled(FlowProgram flow, int robot, int deadline)
    {
        flow.Program.Constant += deadline;
        Variable? settledNext = null;
        for (int step = deadline - 1; step >= instance.Distances[robot].FromStart; step--)
        {
            if (!flow.Visits[robot][step].TryGetValue(instance.Goals[robot], out var onGoal)) return;
            var settled = flow.Program.Binary();
            flow.Program.AtMost(0, settled, -onGoal);
            if (settledNext is { } next) flow.Program.AtMost(0, settled, -next);
            flow.Program.Linear.Add(-settled);
            settledNext = settled;
        }
    }

    private FlowProgram Build(Func<int, int> deadlineOf, Func<int, int> mostMovesOf, int lastStep, Func<bool> shouldStop)
    {
        var graph = instance.Graph;
        var robots = new List<Commodity>();
        double parts = 0;
        for (int robot = 0; robot < instance.Agents; robot++)
        {
            int[] toGoal = _toGoal[robot] ??= graph.Reversed.StepsFrom(instance.Goals[robot]);
            int[] fromStart = _fromStart[robot] ??= graph.StepsFrom(instance.Starts[robot]);
            int deadline = Math.Min(deadlineOf(robot), DeadlineOf(robot));
            int mostMoves = Math.Min(mostMovesOf(robot), confinement?.Reaches[robot] ?? int.MaxValue);
            bool IsOnTheWay(int vertex) => fromStart[vertex] + toGoal[vertex] <= mostMoves;
            var commodity = new Commodity(instance.Starts[robot], (from, step) => graph.Exits(from).ToArray().Append(from)
                .Where(to => IsOnTheWay(to) && toGoal[to] <= Math.Max(0, deadline - step)));
            robots.Add(confinement?.AmongOthers(commodity, lastStep) ?? commodity);
            double VisitsTo(int vertex) => deadline + 1.0 - fromStart[vertex] - toGoal[vertex];
            parts += Enumerable.Range(0, graph.Count).Where(IsOnTheWay)
                .Sum(vertex => VisitsTo(vertex) * (graph.Exits(vertex).Length + PartsPerVisit));
            IntegerProgram.CheckSize(ProgramsAtOnce * parts * (parts > ExtrapolateFromParts ? instance.Agents / (robot + 1.0) : 1));
        }
        return new(robots, lastStep, fillsGraph: instance.Agents == graph.Count, shouldStop);
    }
}
