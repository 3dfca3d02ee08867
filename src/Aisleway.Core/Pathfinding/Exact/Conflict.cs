namespace Aisleway.Pathfinding.Exact;

/// <summary>A collision of two agents: they meet on a vertex at a time, or swap on their way there.</summary>
internal readonly record struct Conflict(int First, int Second, int Time)
{
    /// <summary>The pair's collision on a goal if it has one, as that splits best, or else its earliest.</summary>
    public static Conflict? Between(int first, int second, int[][] plan)
    {
        if (plan[first].Length > plan[second].Length) (first, second) = (second, first);
        int[] shorter = plan[first], longer = plan[second];
        int passes = longer.AsSpan(shorter.Length - 1).LastIndexOf(shorter[^1]);
        if (passes >= 0) return new(first, second, shorter.Length - 1 + passes);
        for (int time = 1; time < shorter.Length; time++)
        {
            bool swaps = shorter[time] == longer[time - 1] && shorter[time - 1] == longer[time];
            if (swaps || shorter[time] == longer[time]) return new(first, second, time);
        }
        return null;
    }

    /// <summary>Whether the first agent has already settled on its goal when the second comes by.</summary>
    public bool IsOnGoal(int[][] plan) => Time >= plan[First].Length - 1 && plan[Second][Time] == plan[First][^1];

    /// <summary>Two sets of constraints, each of which removes this collision, and one of which every plan keeps.</summary>
    public Constraint[][] Split(int[][] plan)
    {
        int vertex = plan[Second][Time];
        if (IsOnGoal(plan))
        {
            return
            [
                [new(First, ConstraintKind.FinishBy, Time)],
                [new(Second, ConstraintKind.VertexFromThenOn, Time, vertex), new(First, ConstraintKind.FinishAfter, Time)],
            ];
        }
        int from = plan[Second][Time - 1];
        return plan[First][Time] == vertex
            ? [[new(First, ConstraintKind.Vertices, Time, vertex)], [new(Second, ConstraintKind.Vertices, Time, vertex)]]
            : [[new(First, ConstraintKind.Move, Time, vertex, from)], [new(Second, ConstraintKind.Move, Time, from, vertex)]];
    }
}
