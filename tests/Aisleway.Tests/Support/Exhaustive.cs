namespace Aisleway.Tests;

/// <summary>The optimum of a tiny problem, by uninformed search that shares nothing with the solver.</summary>
public static class Exhaustive
{
    /// <summary>Null if there is no plan.</summary>
    public static long? Optimum(RoutingProblem problem, Objective objective)
    {
        // The counters are each agent's moves, or for total time whether it has stopped for good.
        if (objective == Objective.MaxDistance && Optimum(problem, Objective.Makespan) is null) return null;
        var open = new PriorityQueue<(int[] At, int[] Counters), long>([((problem.Starts, new int[problem.AgentCount]), 0)]);
        var closed = new HashSet<string>();
        while (open.TryDequeue(out var state, out long cost))
        {
            var (at, counters) = state;
            if (!closed.Add(string.Join(',', at.Concat(counters)))) continue;
            if (at.SequenceEqual(problem.Goals)) return cost;
            var agents = Enumerable.Range(0, at.Length);
            if (objective == Objective.TotalTime)
            {
                foreach (int stopping in agents.Where(agent => at[agent] == problem.Goals[agent]))
                    open.Enqueue((at, [.. counters.Select((counter, agent) => agent == stopping ? 1 : counter)]), cost);
            }
            foreach (int[] next in JointMoves(problem, at, []))
            {
                int[] moved = [.. agents.Select(agent => next[agent] == at[agent] ? 0 : 1)];
                int[] moves = [.. counters.Zip(moved, (before, step) => before + step)];
                if (objective == Objective.Makespan) open.Enqueue((next, counters), cost + 1);
                else if (objective == Objective.TotalDistance) open.Enqueue((next, counters), cost + moved.Sum());
                else if (objective == Objective.MaxDistance) open.Enqueue((next, moves), moves.Max());
                else if (moves.Max() < 2) open.Enqueue((next, counters), cost + at.Length - counters.Sum());
            }
        }
        return null;
    }

    private static IEnumerable<int[]> JointMoves(RoutingProblem problem, int[] at, int[] chosen)
    {
        int agent = chosen.Length;
        return agent == at.Length ? [chosen] : problem.Map.Graph.Exits(at[agent]).ToArray().Append(at[agent])
            .Where(to => !chosen.Where((theirs, other) => theirs == to || (theirs == at[agent] && at[other] == to)).Any())
            .SelectMany(to => JointMoves(problem, at, [.. chosen, to]));
    }
}
