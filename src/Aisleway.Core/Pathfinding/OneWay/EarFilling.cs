using Aisleway.Topology;

namespace Aisleway.Pathfinding.OneWay;

/// <summary>
/// Parks agents on their goals an ear at a time, last ear first, after the idea of diBOX (Botea, Bonusi and Surynek, 2018).
/// An ear is emptied into the earlier parts, and then its own agents drive in, the one that goes farthest first.
/// </summary>
internal sealed class EarFilling(Graph graph, EarDecomposition parts, int[] goals, MoveSequence moves)
{
    private readonly RouteFinder _routes = new(graph);
    private readonly Dictionary<int, int> _owners = goals.Index().ToDictionary(goal => goal.Item, goal => goal.Index);

    // The parts before the ear in hand, in which all the driving and pushing is done.
    private readonly HashSet<int> _open = [.. parts.Vertices()];

    // Vertices that the agent now driving could not push its way into, and on which nobody may be left.
    private readonly HashSet<int> _keptFree = [];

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
        _keptFree.Clear();
        HashSet<int> inside = [.. ear.Vertices];
        return ear.Vertices.Reverse().All(vertex => TryVacate(vertex, next => _open.Contains(next) || inside.Contains(next)));
    }

    private bool TryFill(Ear ear)
    {
        for (int depth = ear.Vertices.Length - 1; depth >= 0; depth--)
        {
            if (!_owners.TryGetValue(ear.Vertices[depth], out int agent)) continue;
            if (!TryDrive(agent, ear.Entry)) return false;
            moves.Shift([ear.Entry, .. ear.Vertices.AsSpan(0, depth + 1)]);
        }
        return true;
    }

    private bool TryDrive(int agent, int target)
    {
        _keptFree.Clear();
        while (moves.PositionOf(agent) != target)
        {
            int[] route = _routes.Find(moves.PositionOf(agent), _open.Contains, vertex => vertex == target)!;
            int next = 1;
            while (next < route.Length && TryPush(route[next - 1], route[next])) next++;
            if (next == route.Length) break;
            // The way ahead is a full dead end, so the agent gives way to let one out, and then comes again.
            if (!_keptFree.Add(route[next]) || !_keptFree.All(vertex => TryVacate(vertex, _open.Contains))) return false;
        }
        return true;
    }

    /// <summary>Moves an agent on, pushing those ahead towards a free vertex or else round a cycle.</summary>
    private bool TryPush(int from, int to)
    {
        if (TryVacate(to, vertex => vertex != from && _open.Contains(vertex)))
        {
            moves.Step(from, to);
            return true;
        }
        if (_routes.CycleAlong(from, to, _open.Contains) is not { } cycle) return false;
        moves.Turn(cycle, 1);
        return true;
    }

    private bool TryVacate(int vertex, Predicate<int> mayPass)
    {
        if (moves.IsFree(vertex)) return true;
        bool IsRoom(int place) => moves.IsFree(place) && _open.Contains(place) && !_keptFree.Contains(place);
        if (_routes.Find(vertex, mayPass, IsRoom) is not { } route) return false;
        moves.Shift(route);
        return true;
    }
}
