namespace Aisleway.Pathfinding.Exact;

internal enum ConstraintKind
{
    /// <summary>Not on any of the vertices at the time.</summary>
    Vertices,

    /// <summary>No move from the first vertex to the second that arrives at the time.</summary>
    Move,

    /// <summary>Not on the vertex at the time or ever after.</summary>
    VertexFromThenOn,

    /// <summary>The last arrival on the goal is after the time.</summary>
    FinishBy,

    /// <summary>The last arrival on the goal is at the time or before.</summary>
    FinishAfter,
}

/// <summary>One thing that an agent may not do.</summary>
internal sealed record Constraint(int Agent, ConstraintKind Kind, int Time, params int[] Vertices)
{
    public bool AppliesAt(int time) => Kind == ConstraintKind.VertexFromThenOn ? Time <= time : Time == time;

    /// <summary>Whether it rules out a move at a time at which it applies.</summary>
    public bool Forbids(int from, int to) =>
        Kind == ConstraintKind.Move ? Vertices[0] == from && Vertices[1] == to : Vertices.AsSpan().Contains(to);
}
