using Aisleway.Floors.Graphs;

namespace Aisleway.Floors;

/// <summary>
/// What stands on a floor besides moving robots. The fleet keeps it up to date, and dispatch and planning read it.
/// </summary>
internal sealed class Occupancy(Floor floor, bool[] isSlot)
{
    /// <summary>For each vertex, whether a shelf stands there or may come to. No loaded robot is routed through those.</summary>
    public bool[] IsSlot => isSlot;

    /// <summary>For each vertex, whether a shelf stands on it now.</summary>
    public bool[] ShelfStands { get; } = [.. floor.ShelfHomes];

    /// <summary>For each vertex, whether it is closed, or under a robot that has stopped.</summary>
    public bool[] Shut { get; } = new bool[isSlot.Length];

    /// <summary>On a site: the edges that lead to such a vertex, or too close past such a robot.</summary>
    public HashSet<int> ShutEdges { get; } = [];

    public bool[] BarriersWhenLoaded() => [.. Shut.Select((isShut, vertex) => isShut || isSlot[vertex])];

    /// <summary>The floor without those edges, for one type of robot or all. The shut vertices are still in it.</summary>
    public Graph OpenWays(bool loaded, string? type = null) => floor.WaysWithout(ShutEdges, loaded, type);
}
