using Aisleway.Common;

namespace Aisleway.Floors.Graphs;

/// <summary>A part of the floor without slots, whose only way in is a single lane.</summary>
/// <param name="Goals">The goals in it.</param>
/// <param name="LaneLength">The moves from one end of the lane to the other.</param>
/// <param name="Space">The vertices on which robots can stand clear of that lane and of every dead end.</param>
internal sealed record Room(int[] Goals, int LaneLength, int Space);

/// <summary>Finds the rooms in which some goals lie. Dead ends that fork off one lane make a room with no space.</summary>
internal sealed class Rooms(Graph graph, bool[] isSlot, DeadEnds deadEnds, int[] goals)
{
    // In a larger room there is space for more robots than its lane could bring.
    private const int LargestRoom = 200;

    private readonly int[] _stepsToSlot = graph.StepsTo([.. Enumerable.Range(0, graph.Count).Where(vertex => isSlot[vertex])]);
    private readonly IndexSet _inside = new(graph.Count);

    /// <summary>No goal is in more than one of them.</summary>
    public static Room[] Find(Graph graph, bool[] isSlot, DeadEnds deadEnds, int[] goals)
    {
        var finder = new Rooms(graph, isSlot, deadEnds, goals);
        List<Room> rooms = [];
        foreach (int goal in goals)
        {
            if (rooms.Exists(known => known.Goals.Contains(goal)) || finder.Around(goal) is not { } room) continue;
            rooms.RemoveAll(inner => inner.Goals.Intersect(room.Goals).Any());
            rooms.Add(room);
        }
        return [.. rooms];
    }

    private Room? Around(int goal)
    {
        int[] lane = [.. WayToSlots(goal).Where(vertex => IsSharedLane(vertex) && TryEnclose(goal, vertex))];
        if (lane.Length == 0) return null;
        TryEnclose(goal, door: lane[^1]);
        int clear = _inside.Members.ToArray().Except(lane).Count(vertex => deadEnds.Around(vertex) is null);
        // The vertex at the lane's inner end must stay free.
        return new(Array.FindAll(goals, _inside.Contains), lane.Length + 1, Math.Max(0, clear - 1));
    }

    private IEnumerable<int> WayToSlots(int vertex)
    {
        while (_stepsToSlot[vertex] is > 1 and < Graph.Unreachable)
        {
            vertex = graph.Exits(vertex).ToArray().MinBy(next => _stepsToSlot[next]);
            yield return vertex;
        }
    }

    private bool IsSharedLane(int vertex) =>
        deadEnds.Around(vertex) is null && graph.Exits(vertex).Length == 2 && graph.Entries(vertex).Length == 2;

    /// <summary>Lists what can be reached from a goal without passing a door, and says whether that is a room.</summary>
    private bool TryEnclose(int goal, int door)
    {
        _inside.Clear();
        _inside.Add(goal);
        for (int index = 0; index < _inside.Count; index++)
        {
            int vertex = _inside.Members[index];
            if (isSlot[vertex] || index == LargestRoom) return false;
            foreach (int next in graph.Exits(vertex))
                if (next != door) _inside.Add(next);
        }
        return true;
    }
}
