using System.Collections.Immutable;

namespace Aisleway.Pathfinding.Exact;

/// <summary>All that one agent may not do. Nodes that limit an agent alike share the object, and so its caches.</summary>
internal sealed class AgentConstraints(int agent, AgentConstraints? parent = null, Constraint? added = null)
{
    public int Agent => agent;

    /// <summary>The least cost of a path that keeps the constraints, once known.</summary>
    public int Cost { get; set; }

    public ImmutableStack<Constraint> All { get; } = added is null ? [] : parent!.All.Push(added);
}
