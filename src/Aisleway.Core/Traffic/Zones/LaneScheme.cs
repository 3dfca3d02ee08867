using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Traffic.Zones;

/// <summary>The <c>lanes</c> planner's scheme: a robot follows one-way roads, and enters only the zone of its goal.</summary>
internal sealed class LaneScheme : IZoneScheme
{
    private const int MostCellsInZone = 4096;

    // The stages of a way, which count down to 0 in the goal's zone.
    private const int OnRoad = 1, Leaving = 2;

    private readonly OneWayRoads _roads;

    /// <exception cref="InputException">Roads cannot be laid on the floor.</exception>
    public LaneScheme(TrafficMap roads, int size)
    {
        Map = ZoneMap.Apart(roads, size);
        if (Array.Find(Map.Zones, zone => zone.Cells.Length > MostCellsInZone) is { } large)
            throw OneWayRoads.Refuse(
                $"no straight aisles cut the {large.Across.Length} × {large.Down.Length} cells from "
                    + $"{roads.Grid.Locate(large.Cells[0])} into zones of at most {MostCellsInZone} cells");
        _roads = new(roads, Map);
        LaneGates.Place(roads, Map);
        Grid Laid(Directions[] exits) => new(roads.Grid.Width, roads.Grid.Height, (from, direction, to) =>
            (Map[from] is null && Map[to] is null ? _roads.Grid.Exits : exits)[from].Contains(direction));
        Roads = roads with { Grid = Laid(roads.Grid.Exits), IdleExits = Laid(roads.IdleExits).Exits };
    }

    public ZoneMap Map { get; }

    public TrafficMap Roads { get; }

    public OneWayRoads? OneWay => _roads;

    public Waypoint NextWaypoint(int cell, Leg? leg)
    {
        var zone = Map[cell];
        if (leg is not var (goal, loaded, _)) return zone is null ? Park(cell) : new(cell);
        if (zone is null) return FromRoad(cell, goal, loaded).Waypoint;
        if (Map[goal] == zone && zone.Steps(cell, goal, loaded) < Graph.Unreachable) return new(goal);
        var exits = loaded && LaneGates.IsRim(Roads, Map, cell)
            ? Map.SlotGates(Roads, cell, outwards: true)
            : zone.Exits.Where(gate => gate.Loaded == loaded && zone.Steps(cell, gate.From, loaded) < Graph.Unreachable);
        return exits.OrderBy(gate => zone.Steps(cell, gate.From, loaded) + FromRoad(gate.To, goal, loaded).Cost)
            .Select(gate => Waypoint.Through(gate, Leaving)).FirstOrDefault(Waypoint.Lost(cell));
    }

    private (Waypoint Waypoint, int Cost) FromRoad(int cell, int goal, bool loaded)
    {
        if (Map[goal] is not { } zone) return (new(goal), _roads.Cost(cell, goal));
        var entrances = loaded && LaneGates.IsRim(Roads, Map, goal)
            ? Map.SlotGates(Roads, goal, outwards: false)
            : zone.Entrances.Where(gate => gate.Loaded == loaded);
        int CostBy(Gate gate) => _roads.Cost(cell, gate.From) + zone.Steps(gate.To, goal, loaded);
        return entrances
            .Select(gate => (Waypoint: Waypoint.Through(gate, OnRoad), Cost: CostBy(gate)))
            .Where(way => way.Cost < Graph.Unreachable)
            .DefaultIfEmpty((Waypoint: Waypoint.Lost(cell), Cost: Graph.Unreachable))
            .MinBy(way => way.Cost);
    }

    /// <summary>A robot that stood on a road would close it, so an idle one goes into a zone nearby that has space.</summary>
    private Waypoint Park(int cell)
    {
        var zone = Map.Zones.Where(zone => zone.Entrances.Exists(gate => !gate.Loaded))
            .MinBy(zone => (
                IsHalfFull: 2 * zone.Robots.Count >= zone.Cells.Length,
                Distance: Roads.Grid.Manhattan(cell, zone.Cells[zone.Cells.Length / 2])));
        return zone is null
            ? new(cell)
            : Waypoint.Through(zone.Entrances.Where(gate => !gate.Loaded).MinBy(gate => _roads.Cost(cell, gate.From)), OnRoad);
    }
}
