using Aisleway.Floors.Graphs;

namespace Aisleway.Pathfinding.OneWay;

/// <summary>Brings every agent to its goal: those of the ears first, and then those of the first cycle.</summary>
internal sealed class Parking(Graph graph, EarDecomposition parts, int[] goals, MoveSequence moves, Func<bool> shouldStop)
{
    public bool TryParkAll()
    {
        new EarFilling(graph, parts, goals, moves).Run(shouldStop);
        return TryDriveRound() || TryRelocateTheRest();
    }

    private IEnumerable<int> Misplaced() =>
        Enumerable.Range(0, goals.Length).Where(agent => moves.PositionOf(agent) != goals[agent]);

    /// <summary>Finishes the plan if all that is left is for the agents on a cycle to follow each other to their goals.</summary>
    private bool TryDriveRound()
    {
        int[] cycle = parts.FirstCycle;
        var places = cycle.Index().ToDictionary(place => place.Item, place => place.Index);
        if (!Misplaced().All(agent => places.ContainsKey(moves.PositionOf(agent)) && places.ContainsKey(goals[agent])))
            return false;
        int[] agents = [.. cycle.Where(vertex => !moves.IsFree(vertex)).Select(moves.Occupant)];
        if (agents.Length == 0) return true;
        int[] targets = Array.ConvertAll(agents, agent => places[goals[agent]]);
        // Counted on from the first agent's goal, those of the agents ahead of it must lie ever farther.
        int[] ends = Array.ConvertAll(targets, target => target < targets[0] ? target + cycle.Length : target);
        if (!ends.SequenceEqual(ends.Order())) return false;
        int[] left = [.. agents.Zip(ends, (agent, end) => end - places[moves.PositionOf(agent)])];
        int least = left.Min();
        moves.Turn(cycle, (least + cycle.Length) % cycle.Length);
        while (left.Max() > least)
        {
            foreach (var (index, agent) in agents.Index().Reverse())
            {
                int next = cycle[(places[moves.PositionOf(agent)] + 1) % cycle.Length];
                if (left[index] == least || !moves.IsFree(next)) continue;
                moves.Step(moves.PositionOf(agent), next);
                left[index]--;
            }
        }
        return true;
    }

    private bool TryRelocateTheRest()
    {
        int[] region = parts.Vertices();
        var ranks = region.Index().ToDictionary(place => place.Item, place => place.Index);
        // The siding that EarFilling has left free is needed to the last.
        if (parts.Ears is [{ Vertices: [int siding] }, ..]) ranks[siding] = -1;
        var relocation = new Relocation(graph, region, moves);
        bool TryMove(int agent, int gap) => relocation.TryMove(moves.PositionOf(agent), gap, shouldStop);

        // Where agents stand on each other's goals in a ring, one goes to a spare vertex first. Any of them needs that only once.
        HashSet<int> movedAside = [];
        while (Misplaced().OrderByDescending(agent => ranks[goals[agent]]).ToList() is { Count: > 0 } agents)
        {
            var due = agents.FindAll(agent => agents.Count == 1 || ranks[goals[agent]] >= 0);
            if (due.Exists(agent => moves.IsFree(goals[agent]) && TryMove(agent, goals[agent]))) continue;
            int spare = Array.FindIndex(region, moves.IsFree);
            var inTheWay = due.Select(agent => moves.Occupant(goals[agent])).Where(agent => agent != Instance.Nobody);
            if (spare < 0 || !inTheWay.Any(agent => movedAside.Add(agent) && TryMove(agent, region[spare]))) return false;
        }
        return true;
    }
}
