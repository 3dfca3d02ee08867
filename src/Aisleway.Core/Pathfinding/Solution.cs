namespace Aisleway;

/// <summary>How far a search has got.</summary>
public enum SolveStatus
{
    /// <summary>There is no plan yet, and no proof that there is none.</summary>
    Timeout,

    /// <summary>There is a plan, which may not be the best.</summary>
    Feasible,

    /// <summary>There is a plan, and no plan of any length costs less.</summary>
    Optimal,

    /// <summary>It is proven that there is no plan.</summary>
    Infeasible,
}

/// <summary>The best plan that a search has found, and what it has proven.</summary>
public sealed class Solution
{
    internal Solution(SolveStatus status, long? cost, long lowerBound, int[][] paths)
    {
        Status = status;
        Cost = cost;
        LowerBound = lowerBound;
        RawPaths = paths;
    }

    /// <summary>Whether there is a plan, and whether that is proven.</summary>
    public SolveStatus Status { get; }

    /// <summary>The plan's cost under the objective; null if there is no plan.</summary>
    public long? Cost { get; }

    /// <summary>No plan costs less than this.</summary>
    public long LowerBound { get; }

    /// <summary>For each robot, its vertex at each step; it then stays on the last. Empty if there is no plan.</summary>
    public IReadOnlyList<IReadOnlyList<int>> Paths => RawPaths;

    internal int[][] RawPaths { get; }
}
