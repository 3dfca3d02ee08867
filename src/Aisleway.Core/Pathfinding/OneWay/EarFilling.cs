using Aisleway.Floors.Graphs;

namespace Aisleway.Pathfinding.OneWay;

/// <summary>
/// Parks agents on their goals an ear at a time, last ear first, after the idea of diBOX (Botea, Bonusi and Surynek, 2018).
/// An ear is emptied into the earlier parts, and then its own agents drive in, the one that goes farthest first.
/// </summary>
internal sealed class EarFilling(Graph graph, EarDecomposition parts, int[] goals, MoveSequence moves)
{
    private readonly Dictionary<int, int> _owners = goals.Index().ToDictionary(goal => goal.Item, goal => goal.Index);

    // The parts before the ear in hand, in which all the driving and pushing is done.
    private readonly HashSet<int> _open = [.. parts.Vertices()];

    private Pushing Pushing => field ??= new(new(graph), moves, _open.Contains);

    /// <summary>Fills ears for as long as the earlier parts have room for the agents that are left.</summary>
    public void Run(Func<bool> shouldStop)
    {
        foreach (var ear in Enumerable.Reverse(parts.Ears))
        {
            _open.ExceptWith(ear.Vertices);
            if (shouldStop() || !TryEmpty(ear)) return;
            // A siding or a bay is where the agents of the first cycle will pass each other.
            if (ear == parts.Ears[0] && ear.Vertices.Length == 1) return;
            if (!TryFill(ear)) return;
        }
    }

    private bool TryEmpty(Ear ear)
    {
        HashSet<int> inside = [.. ear.Vertices];
        bool MayPass(int vertex) => _open.Contains(vertex) || inside.Contains(vertex);
        return ear.Vertices.Reverse().All(vertex => Pushing.TryVacate(vertex, MayPass));
    }

    private bool TryFill(Ear ear)
    {
        for (int depth = ear.Vertices.Length - 1; depth >= 0; depth--)
        {
            if (!_owners.TryGetValue(ear.Vertices[depth], out int agent)) continue;
            if (!Pushing.TryDrive(agent, ear.Entry)) return false;
            moves.Shift([ear.Entry, .. ear.Vertices.AsSpan(0, depth + 1)]);
        }
        return true;
    }
}
