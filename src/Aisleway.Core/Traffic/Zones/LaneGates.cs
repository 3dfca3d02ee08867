using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Traffic.Zones;

/// <summary>
/// Gives zones that stand apart their gates. Loaded robots leave by the inner aisle on the right, everyone enters by its
/// other ends, and unloaded robots leave under a shelf on each side. So nobody meets head-on at a border.
/// </summary>
internal static class LaneGates
{
    public static void Place(TrafficMap roads, ZoneMap map)
    {
        var outwards = roads.Moves(loaded: false).Where(move => map[move.From] is not null && map[move.To] is null)
            .ToLookup(move => map[move.From]);
        foreach (var zone in map.Zones)
        {
            var ways = outwards[zone].Where(way => roads.Grid.Entries[way.From].Contains(Side(way))).ToList();
            var loadedWays = ways.Where(way => !roads.ShelfHomes[way.From]);
            foreach (var region in loadedWays.GroupBy(way => map.RegionOf(way.From, loaded: true)))
                PlaceOnAisles([.. region.Where(IsOnAisle).DefaultIfEmpty(region.First())]);
            foreach (var region in ways.GroupBy(way => map.RegionOf(way.From, loaded: false))) PlaceUnderShelves(zone, [.. region]);
            int place = Array.FindIndex(zone.Cells, cell => roads.ShelfHomes[cell] && !IsEntered(zone, cell));
            if (place >= 0)
                throw OneWayRoads.Refuse($"no road leads to the zone of the shelf at {roads.Grid.Locate(zone.Cells[place])}");
        }

        int Side((int From, int To) way) => roads.Grid.DirectionTo(way.From, way.To);

        bool IsOnAisle((int From, int To) way) => !roads.Slots[way.From];

        bool IsEntered(Zone zone, int cell) => zone.Entrances.Exists(gate =>
            !gate.Loaded && map.RegionOf(gate.To, loaded: false) == map.RegionOf(cell, loaded: false));

        void PlaceOnAisles(List<(int From, int To)> mouths)
        {
            var rightmost = mouths.GroupBy(Side).MinBy(side => side.Key)!.ToList();
            var exit = rightmost[rightmost.Count / 2];
            map.Add(new(exit.From, exit.To, Loaded: true));
            foreach (var mouth in mouths.Where(mouth => Side(mouth) != Side(exit)).DefaultIfEmpty(rightmost[0]))
            {
                map.Add(new(mouth.To, mouth.From, Loaded: true));
                if (IsOnAisle(mouth)) map.Add(new(mouth.To, mouth.From, Loaded: false));
            }
        }

        void PlaceUnderShelves(Zone zone, List<(int From, int To)> ways)
        {
            if (!IsEntered(zone, ways[0].From)) map.Add(new(ways[0].To, ways[0].From, Loaded: false));
            foreach (var side in ways.GroupBy(Side))
            {
                var (from, to) = side.MinBy(way => (
                    IsFacing: zone.Entrances.Exists(gate => gate.To == way.From), IsOnAisle(way), IsRim(roads, map, way.From)));
                map.Add(new(from, to, Loaded: false));
            }
        }
    }

    /// <summary>Whether a shelf stands by a road, cut off from its zone's aisles by other slots.</summary>
    public static bool IsRim(TrafficMap roads, ZoneMap map, int slot)
    {
        var grid = roads.Grid;
        var sides = new Directions((byte)(grid.Exits[slot].Bits & grid.Entries[slot].Bits));
        return roads.ShelfHomes[slot] && grid.Neighbours(slot, sides).Any(cell => map[cell] is null)
            && grid.Neighbours(slot, sides).All(cell => map[cell] is null || roads.Slots[cell]);
    }
}
