using Aisleway.Traffic.Contracts;

namespace Aisleway.Traffic.Zones;

/// <summary>
/// Gives touching zones their exits: from each region into each that it borders on, one for loaded robots and one for
/// unloaded ones. No two lead into one cell and none faces another, unless a border is too narrow for that.
/// </summary>
internal static class TouchingGates
{
    public static void Place(TrafficMap roads, ZoneMap map)
    {
        HashSet<int> exits = [], landings = [];
        HashSet<(int From, int To)> taken = [];
        foreach (bool loaded in (bool[])[true, false])
        {
            var borders = roads.Moves(loaded).Where(move => map[move.From] != map[move.To])
                .GroupBy(move => (map.RegionOf(move.From, loaded), map.RegionOf(move.To, loaded)));
            foreach (var border in borders.Select(border => border.ToArray()))
            {
                var ways = border.Select((move, index) => (move.From, move.To, Index: index));
                var (from, to, _) = ways.MinBy(way => (
                    IsFacing: taken.Contains((way.To, way.From)),
                    SharesLanding: landings.Contains(way.To),
                    IsOnStation: roads.NoParking[way.From] || roads.NoParking[way.To],
                    // Unloaded robots can keep the aisles free.
                    WrongCells: (roads.Slots[way.From] == loaded ? 1 : 0) + (roads.Slots[way.To] == loaded ? 1 : 0),
                    IsCrowded: !loaded && (exits.Contains(way.To) || exits.Contains(way.From) || landings.Contains(way.From)),
                    // Eastward and southward exits take the later aisle, so that a zone's corner is never entered twice.
                    OffMiddle: loaded && way.To > way.From ? -way.Index : Math.Abs(2 * way.Index - border.Length + 1)));
                map.Add(new(from, to, loaded));
                taken.Add((from, to));
                exits.Add(from);
                landings.Add(to);
            }
        }
    }
}
