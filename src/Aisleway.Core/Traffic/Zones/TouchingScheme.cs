using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Traffic.Zones;

/// <summary>
/// The <c>zones</c> planner's scheme: a robot goes to the neighbouring zone from which the fewest borders remain, which on a
/// regular floor is the one towards the goal's zone; of two such, to the one with fewer robots.
/// </summary>
internal sealed class TouchingScheme : IZoneScheme
{
    private const int MostCountsKept = 4_000_000;

    // For unloaded and then loaded robots: the regions from which each region is entered, and whether over a border.
    private readonly ILookup<int, (int Region, int Borders)>[] _waysIn;
    private readonly Dictionary<(int Goal, bool Loaded), Dictionary<int, int>> _bordersLeft = [];
    private long _countsKept;

    public TouchingScheme(TrafficMap roads, int size)
    {
        Roads = roads;
        Map = ZoneMap.Touching(roads, size);
        TouchingGates.Place(roads, Map);
        _waysIn = [WaysIn(loaded: false), WaysIn(loaded: true)];
    }

    public ZoneMap Map { get; }

    public TrafficMap Roads { get; }

    public OneWayRoads? OneWay => null;

    public Waypoint NextWaypoint(int cell, Leg? leg)
    {
        if (leg is not var (goal, loaded, _)) return new(cell);
        var zone = Map[cell]!;
        if (Map[goal] == zone && zone.Steps(cell, goal, loaded) < Graph.Unreachable) return new(goal);
        var borders = BordersLeft(goal, loaded);
        var gates = zone.Exits.Where(gate => gate.Loaded == loaded);
        if (loaded)
            gates = [.. gates, .. Map.SlotGates(Roads, cell, outwards: true), .. Map.SlotGates(Roads, goal, outwards: false)];
        int BordersBeyond(Gate gate) =>
            gate.To == goal ? 0 : borders.GetValueOrDefault(Map.RegionOf(gate.To, loaded), Graph.Unreachable);
        return gates
            .Where(gate => Map[gate.From] == zone
                && Math.Max(zone.Steps(cell, gate.From, loaded), BordersBeyond(gate)) < Graph.Unreachable)
            .OrderBy(BordersBeyond)
            .ThenBy(gate => gate.To == goal ? 0 : Map[gate.To]!.Robots.Count)
            .ThenBy(gate => zone.Steps(cell, gate.From, loaded) + Roads.Grid.Manhattan(gate.To, goal))
            .Select(gate => Waypoint.Through(gate, 1 + BordersBeyond(gate)))
            .FirstOrDefault(Waypoint.Lost(cell));
    }

    private ILookup<int, (int Region, int Borders)> WaysIn(bool loaded)
    {
        var withinZones = Roads.Moves(loaded).Where(move => Map[move.From] == Map[move.To]);
        return withinZones.Concat(Map.Gates.Where(gate => gate.Loaded == loaded).Select(gate => (gate.From, gate.To)))
            .Select(move =>
                (From: Map.RegionOf(move.From, loaded), To: Map.RegionOf(move.To, loaded), Borders: Borders(move.From, move.To)))
            .Where(way => way.From != way.To).Distinct().ToLookup(way => way.To, way => (way.From, way.Borders));
    }

    private int Borders(int from, int to) => Map[from] == Map[to] ? 0 : 1;

    /// <summary>For each region from which a goal can be reached, the fewest borders on the way.</summary>
    private Dictionary<int, int> BordersLeft(int goal, bool loaded)
    {
        bool isSlot = loaded && Roads.ShelfHomes[goal];
        // Goals in one region share their counts. A slot is in no region of the loaded robots.
        var key = (isSlot ? ~goal : Map.RegionOf(goal, loaded), loaded);
        if (_bordersLeft.TryGetValue(key, out var borders)) return borders;
        var open = new PriorityQueue<int, int>();
        foreach (int last in isSlot ? Roads.Grid.Neighbours(goal, Roads.Grid.Entries[goal]) : [goal])
            if (!isSlot || !Roads.ShelfHomes[last]) open.Enqueue(Map.RegionOf(last, loaded), Borders(last, goal));
        borders = [];
        while (open.TryDequeue(out int region, out int count))
        {
            if (!borders.TryAdd(region, count)) continue;
            foreach (var way in _waysIn[loaded ? 1 : 0][region]) open.Enqueue(way.Region, count + way.Borders);
        }
        _countsKept += borders.Count;
        if (_countsKept > MostCountsKept)
        {
            _bordersLeft.Clear();
            _countsKept = borders.Count;
        }
        _bordersLeft[key] = borders;
        return borders;
    }
}
