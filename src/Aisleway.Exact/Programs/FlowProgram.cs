using System.Runtime.InteropServices;

namespace Aisleway.Exact.Programs;

/// <summary>One robot's unit of flow.</summary>
/// <param name="Start">Its vertex at step 0.</param>
/// <param name="Next">The vertices that it may be on at a step, having been on a given one: the arcs that are not pruned.</param>
internal sealed record Commodity(int Start, Func<int, int, IEnumerable<int>> Next);

/// <summary>
/// The time-expanded program of Yu and LaValle (2016), without its objective: a copy of the graph for each step, through
/// which each robot flows along move and wait arcs. Integer flows and plans correspond one to one.
/// </summary>
internal sealed class FlowProgram
{
    private readonly Dictionary<(int Vertex, int Step), List<Term>> _onVertex = [];
    private readonly Dictionary<(int Low, int High, int Step), List<Term>> _onEdge = [];

    /// <exception cref="OperationCanceledException">The time ran out first.</exception>
    public FlowProgram(IReadOnlyList<Commodity> robots, int lastStep, bool fillsGraph, Func<bool> shouldStop)
    {
        Visits = [.. robots.Select(_ => new Dictionary<int, Variable>[lastStep + 1])];
        Moves = [.. robots.Select(_ => new List<(Variable, int, int)>())];
        foreach (var (robot, commodity) in robots.Index())
        {
            Visits[robot][0] = new() { [commodity.Start] = Program.Integer(1, 1) };
            for (int step = 1; step <= lastStep; step++)
            {
                if (shouldStop()) throw new OperationCanceledException();
                Conserve(robot, commodity, step);
            }
        }
        // With a robot on every vertex none can stay empty, which the solver would take long to find out.
        foreach (var visitors in _onVertex.Values)
        {
            if (fillsGraph) Program.Exactly(1, [.. visitors]);
            else if (visitors.Count > 1) Program.AtMost(1, [.. visitors]);
        }
        foreach (var crossers in _onEdge.Values.Where(crossers => crossers.Count > 1)) Program.AtMost(1, [.. crossers]);
    }

    public IntegerProgram Program { get; } = new();

    /// <summary>For each robot and step, the flow through each vertex that it can be on.</summary>
    public Dictionary<int, Variable>[][] Visits { get; }

    /// <summary>Each robot's move arcs.</summary>
    public List<(Variable Arc, int From, int To)>[] Moves { get; }

    public int[][] PlanFrom(long[] values) =>
        [.. Visits.Select(steps => Array.ConvertAll(steps, visits => visits.Single(visit => values[visit.Value.Index] == 1).Key))];

    public void Hint(int[][] plan)
    {
        foreach (var (steps, path) in Visits.Zip(plan))
        {
            foreach (var (step, visits) in steps.Index())
                if (visits.TryGetValue(path[Math.Min(step, path.Length - 1)], out var visit)) Program.Hints.Add((visit, 1));
        }
    }

    private static List<Term> ListAt<TKey>(Dictionary<TKey, List<Term>> lists, TKey key) where TKey : notnull =>
        CollectionsMarshal.GetValueRefOrAddDefault(lists, key, out _) ??= [];

    /// <summary>What flows through a vertex leaves by its arcs, and what the arcs bring flows through the next.</summary>
    private void Conserve(int robot, Commodity commodity, int step)
    {
        var arriving = new Dictionary<int, List<Term>>();
        foreach (var (from, through) in Visits[robot][step - 1])
        {
            List<Term> leaving = [-through];
            foreach (int to in commodity.Next(from, step))
            {
                var arc = Program.Binary();
                leaving.Add(arc);
                ListAt(arriving, to).Add(arc);
                if (to == from) continue;
                Moves[robot].Add((arc, from, to));
                ListAt(_onEdge, (Math.Min(from, to), Math.Max(from, to), step)).Add(arc);
            }
            Program.Exactly(0, [.. leaving]);
        }
        var visits = new Dictionary<int, Variable>();
        Visits[robot][step] = visits;
        foreach (var (to, arcs) in arriving)
        {
            var through = Program.Binary();
            visits[to] = through;
            Program.Exactly(0, [.. arcs, -through]);
            ListAt(_onVertex, (to, step)).Add(through);
        }
        // Implied by the above, but it lets the solver rule out a robot's other vertices at once.
        Program.Exactly(1, [.. visits.Values]);
    }
}
