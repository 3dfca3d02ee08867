using Aisleway.Floors.Graphs;

namespace Aisleway.League.Rules;

/// <summary>Who gives out the tasks. All but the last are the 2023 edition's.</summary>
internal enum AssignmentStrategy { RoundRobin, RoundRobinFixed, Greedy, Pool }

/// <summary>A problem of the League of Robot Runners.</summary>
/// <param name="Grid">The floor.</param>
/// <param name="Starts">Each robot's cell. All face east.</param>
/// <param name="Tasks">Each task's errands, as cells to visit in order.</param>
/// <param name="Strategy">Who gives out the tasks.</param>
/// <param name="Revealed">The goals that a robot sees ahead; for a pool, its size.</param>
internal sealed record LeagueProblem(Grid Grid, int[] Starts, int[][] Tasks, AssignmentStrategy Strategy, int Revealed)
{
    /// <summary>The files from which it was read.</summary>
    public IReadOnlyList<string> Files { get; init; } = [];

    public int Edition => Strategy == AssignmentStrategy.Pool ? 2024 : 2023;
}
