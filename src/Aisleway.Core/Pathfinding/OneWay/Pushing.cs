namespace Aisleway.Pathfinding.OneWay;

/// <summary>Drives agents about a strongly connected area. Those in the way are pushed on, and none leaves the area.</summary>
internal sealed class Pushing(RouteFinder routes, MoveSequence moves, Predicate<int> isOpen)
{
    // Vertices that the agent now driving could not push its way into, and on which nobody may be left.
    private readonly HashSet<int> _keptFree = [];

    public bool TryDrive(int agent, int target)
    {
        bool arrives = TryDriveGivingWay(agent, target);
        _keptFree.Clear();
        return arrives;
    }

    /// <summary>Frees a vertex by shifting agents towards a free one in the area.</summary>
    public bool TryVacate(int vertex, Predicate<int> mayPass)
    {
        if (moves.IsFree(vertex)) return true;
        bool IsRoom(int place) => moves.IsFree(place) && isOpen(place) && !_keptFree.Contains(place);
        if (routes.Find(vertex, mayPass, IsRoom) is not { } route) return false;
        moves.Shift(route);
        return true;
    }

    private bool TryDriveGivingWay(int agent, int target)
    {
        while (moves.PositionOf(agent) != target)
        {
            int[] route = routes.Find(moves.PositionOf(agent), isOpen, vertex => vertex == target)!;
            int next = 1;
            while (next < route.Length && TryPush(route[next - 1], route[next])) next++;
            if (next == route.Length) break;
            // The way ahead is a full dead end, so the agent gives way to let one out, and then comes again.
            if (!_keptFree.Add(route[next]) || !_keptFree.All(vertex => TryVacate(vertex, isOpen))) return false;
        }
        return true;
    }

    /// <summary>Moves an agent on, pushing those ahead towards a free vertex or else round a cycle.</summary>
    private bool TryPush(int from, int to)
    {
        if (TryVacate(to, vertex => vertex != from && isOpen(vertex)))
        {
            moves.Step(from, to);
            return true;
        }
        if (routes.CycleAlong(from, to, isOpen) is not { } cycle) return false;
        moves.Turn(cycle, 1);
        return true;
    }
}
