using Aisleway.Floors.Graphs;

namespace Aisleway.Traffic.Zones;

/// <summary>The shortest routes that stay in a zone, for one set of shelves to drive round. Cells are the floor's.</summary>
/// <param name="zone">The zone.</param>
/// <param name="floor">Its places, with the shelves as barriers. A route may begin or end on one.</param>
internal sealed class ZoneRoutes(Zone zone, WeightedGrid floor)
{
    private readonly Dictionary<int, int[]> _steps = [];

    public bool[] Shelves => floor.Barriers;

    /// <summary>The places of the walls and the shelves.</summary>
    public IEnumerable<int> Obstacles =>
        Enumerable.Range(0, zone.Cells.Length).Where(place => zone.IsWall(place) || Shelves[place]);

    /// <summary>Moves on the shortest route; <see cref="Graph.Unreachable"/> if there is none.</summary>
    public int Steps(int from, int goal) => StepsTo(goal)[zone.PlaceOf(from)];

    /// <summary>The cells of that route after the first; none if there is no route.</summary>
    public IEnumerable<int> Route(int from, int goal)
    {
        int[] steps = StepsTo(goal);
        int place = zone.PlaceOf(from);
        while (steps[place] is > 0 and < Graph.Unreachable)
        {
            place = floor.Downhill(steps, place);
            yield return zone.Cells[place];
        }
    }

    private int[] StepsTo(int goal)
    {
        if (!_steps.TryGetValue(goal, out int[]? steps)) _steps[goal] = steps = zone.Graph.StepsTo([zone.PlaceOf(goal)], Shelves);
        return steps;
    }
}
