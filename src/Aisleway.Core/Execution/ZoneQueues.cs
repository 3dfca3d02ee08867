using Aisleway.Floors.Graphs;

namespace Aisleway.Execution;

/// <summary>
/// For an <see cref="ActionDependencyGraph"/> on a site: the robots that hold or await each conflict zone, in order. A robot stands
/// in a queue once for each vertex and edge of its path that lies in the zone.
/// </summary>
internal sealed class ZoneQueues(ConflictZones zones)
{
    private readonly Dictionary<int, Queue<int>> _queues = [];

    /// <summary>Forgets everything but that the robots stand on these vertices.</summary>
    public void Reset(ReadOnlySpan<int> vertices)
    {
        _queues.Clear();
        for (int robot = 0; robot < vertices.Length; robot++)
            foreach (int zone in zones.OfVertex(vertices[robot])) QueueOf(zone).Enqueue(robot);
    }

    public void Join(int robot, Motion drive)
    {
        foreach (int zone in ZonesOf(drive)) QueueOf(zone).Enqueue(robot);
    }

    /// <summary>A robot has left a vertex, and reached the end of the edge from it.</summary>
    public void Leave(int vertex, int edge)
    {
        foreach (int zone in zones.OfVertex(vertex).Concat(zones.OfEdge(edge))) _queues[zone].Dequeue();
    }

    /// <summary>Whether no other robot comes before a drive in any zone. The robot's own earlier holds may.</summary>
    public bool IsTurnOf(int robot, int vertex, IEnumerable<Motion> earlier, Motion drive)
    {
        var holds = earlier.Append(drive).SelectMany(ZonesOf).Concat(zones.OfVertex(vertex)).CountBy(zone => zone);
        return holds.All(zone => _queues[zone.Key].Take(zone.Value).All(holder => holder == robot));
    }

    private IEnumerable<int> ZonesOf(Motion drive) => zones.OfEdge(drive.Edge).Concat(zones.OfVertex(drive.Cell));

    private Queue<int> QueueOf(int zone) => _queues.TryGetValue(zone, out var queue) ? queue : _queues[zone] = [];
}
