namespace Aisleway.Pathfinding.Anytime;

/// <summary>Plans the agents of a <see cref="NeighbourhoodSearch"/>'s group together, and not one after another.</summary>
internal interface IJointPlanner
{
    int LargestGroup { get; }

    /// <summary>Paths for the group that miss all others, and together cost no more than its present ones; or null.</summary>
    int[][]? Replan(int[] group, int[][] present, OccupancyTable others);
}
