namespace Aisleway.Pathfinding.Exact;

internal enum Ban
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
internal sealed record Constraint(int Agent, Ban Ban, int Time, params int[] Vertices);

/// <summary>
/// All that one agent may not do. Nodes that put the same limits on an agent share the object, and so its caches.
/// </summary>
internal sealed class AgentRules(int agent, AgentRules? parent = null, Constraint? added = null)
{
    public int Agent => agent;

    /// <summary>The least cost of a path that keeps the rules, once known.</summary>
    public int Cost { get; set; }

    public IEnumerable<Constraint> Constraints()
    {
        for (var rules = this; rules?.Added is { } constraint; rules = rules.Parent) yield return constraint;
    }

    private AgentRules? Parent => parent;

    private Constraint? Added => added;
}
