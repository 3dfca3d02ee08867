using Aisleway.Topology;

namespace Aisleway.Traffic.Zoning;

/// <summary>Scheme two. A robot leaves its zone, follows the one-way roads, and enters only the zone of its goal.</summary>
internal sealed class LaneScheme : IScheme
{
    private const int MostCellsInZone = 4096;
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

    public Aim Steer(int cell, Leg? leg)
    {
        var zone = Map[cell];
        if (leg is not var (goal, loaded, _)) return zone is null ? Park(cell) : new(cell);
        if (zone is null) return FromRoad(cell, goal, loaded).Aim;
        if (Map[goal] == zone && zone.Steps(cell, goal, loaded) < Graph.Unreachable) return new(goal);
        var exits = loaded && LaneGates.IsRim(Roads, Map, cell)
            ? IScheme.OwnGates(Roads, Map, cell, outwards: true)
            : zone.Exits.Where(gate => gate.Loaded == loaded && zone.Steps(cell, gate.From, loaded) < Graph.Unreachable);
        return exits.OrderBy(gate => zone.Steps(cell, gate.From, loaded) + FromRoad(gate.To, goal, loaded).Cost)
            .Select(gate => Aim.Through(gate, Leaving)).FirstOrDefault(Aim.Lost(cell));
    }

    private (Aim Aim, int Cost) FromRoad(int cell, int goal, bool loaded)
    {
        if (Map[goal] is not { } zone) return (new(goal), _roads.Cost(cell, goal));
        var entrances = loaded && LaneGates.IsRim(Roads, Map, goal)
            ? IScheme.OwnGates(Roads, Map, goal, outwards: false)
            : zone.Entrances.Where(gate => gate.Loaded == loaded);
        return entrances
            .Select(gate =>
                (Aim: Aim.Through(gate, OnRoad), Cost: _roads.Cost(cell, gate.From) + zone.Steps(gate.To, goal, loaded)))
            .Where(way => way.Cost < Graph.Unreachable).DefaultIfEmpty((Aim: Aim.Lost(cell), Cost: Graph.Unreachable))
            .MinBy(way => way.Cost);
    }

    /// <summary>A robot that stood on a road would close it, so an idle one goes into a zone nearby that has room.</summary>
    private Aim Park(int cell)
    {
        var zone = Map.Zones.Where(zone => zone.Entrances.Exists(gate => !gate.Loaded))
            .MinBy(zone =>
                (2 * zone.Robots.Count >= zone.Cells.Length, Roads.Grid.Manhattan(cell, zone.Cells[zone.Cells.Length / 2])));
        return zone is null
            ? new(cell)
            : Aim.Through(zone.Entrances.Where(gate => !gate.Loaded).MinBy(gate => _roads.Cost(cell, gate.From)), OnRoad);
    }
}
