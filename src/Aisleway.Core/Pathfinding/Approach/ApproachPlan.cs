namespace Aisleway.Pathfinding.Approach;

/// <summary>A collision-free plan for an <see cref="ApproachProblem"/>.</summary>
/// <param name="Paths">Each robot's cell at each time point.</param>
/// <param name="IsProven">Whether it is known that no plan costs less.</param>
internal sealed record ApproachPlan(int[][] Paths, bool IsProven);
