using Aisleway.Floors.Graphs;

namespace Aisleway.Checking;

/// <summary>A plan's four costs, and the first rule that it breaks, if any.</summary>
internal sealed record PlanVerdict(
    int Agents, long TotalTime, int Makespan, long TotalDistance, int MaxDistance, string? BrokenRule);

/// <summary>Replays a start-to-goal plan.</summary>
internal static class PlanChecker
{
    /// <summary>Checks a path for each of the problem's agents. A negative vertex is a place off the map.</summary>
    /// <remarks>With a horizon, agents need not reach their goals, but may move only within that many time points.</remarks>
    public static PlanVerdict Check(AgentTrips problem, int[][] paths, int? horizon = null)
    {
        int[][] moves =
            [.. paths.Select(path => Enumerable.Range(1, path.Length - 1).Where(step => path[step] != path[step - 1]).ToArray())];
        int[] arrivals = [.. moves.Select(steps => steps.LastOrDefault())];
        return new(
            paths.Length, arrivals.Sum(arrival => (long)arrival), arrivals.Max(), moves.Sum(steps => (long)steps.Length),
            moves.Max(steps => steps.Length), FirstBrokenRule(problem, paths, arrivals.Max(), horizon));
    }

    /// <summary>The two approach costs of a legal plan on a grid.</summary>
    public static (long Linear, long Squared) ApproachCosts(AgentTrips problem, int[][] paths, int horizon)
    {
        long linear = 0, squared = 0;
        foreach (var (path, goal) in paths.Zip(problem.Goals.Select(problem.CellOf)))
        {
            for (int time = 1; time <= horizon; time++)
            {
                var at = problem.CellOf(path[Math.Min(time, path.Length) - 1]);
                long across = Math.Abs(at.X - goal.X), down = Math.Abs(at.Y - goal.Y);
                linear += time * (across + down);
                squared += time * (across * across + down * down);
            }
        }
        return (linear, squared);
    }

    private static string? FirstBrokenRule(AgentTrips problem, int[][] paths, int makespan, int? horizon)
    {
        int At(int agent, int step) => paths[agent][Math.Clamp(step, 0, paths[agent].Length - 1)];
        var occupants = new Dictionary<int, int>();
        for (int step = 0; step <= makespan; step++)
        {
            occupants.Clear();
            for (int agent = 0; agent < paths.Length; agent++)
            {
                var (from, to) = (At(agent, step - 1), At(agent, step));
                string? offence = to < 0 ? "is on a wall or off the map"
                    : step == 0 && to != problem.Starts[agent]
                        ? $"begins on {problem.NameOf(to)}, not on its start {problem.NameOf(problem.Starts[agent])}"
                    : from != to && !problem.Graph.Exits(from).Contains(to)
                        ? $"goes from {problem.NameOf(from)} to {problem.NameOf(to)}, where no edge leads"
                    : !occupants.TryAdd(to, agent) ? $"collides with agent {occupants[to]} on {problem.NameOf(to)}"
                    : from != to && occupants.TryGetValue(from, out int other) && At(other, step - 1) == to
                        ? $"collides head-on with agent {other} between {problem.NameOf(from)} and {problem.NameOf(to)}"
                    : null;
                if (offence is not null) return $"step {step}: agent {agent} {offence}";
            }
        }
        if (horizon is not null) return makespan < horizon ? null : $"step {makespan}: an agent moves after the horizon";
        foreach (var (agent, (path, goal)) in paths.Zip(problem.Goals).Index())
            if (path[^1] != goal)
                return $"agent {agent} ends on {problem.NameOf(path[^1])}, not on its goal {problem.NameOf(goal)}";
        return null;
    }
}
