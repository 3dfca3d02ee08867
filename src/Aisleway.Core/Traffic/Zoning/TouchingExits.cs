namespace Aisleway.Traffic.Zoning;

/// <summary>
/// Gives touching zones their exits: from each room into each that it borders on, one for loaded robots and one for
/// unloaded ones. No two lead into one cell and none faces another, unless a border is too narrow for that.
/// </summary>
internal static class TouchingExits
{
    public static void Place(TrafficMap roads, ZoneMap map)
    {
        HashSet<int> exits = [], landings = [];
        HashSet<(int From, int To)> taken = [];
        foreach (bool loaded in (bool[])[true, false])
        {
            var borders = roads.Moves(loaded).Where(move => map[move.From] != map[move.To])
                .GroupBy(move => (map.RoomOf(move.From, loaded), map.RoomOf(move.To, loaded)));
            foreach (var border in borders.Select(border => border.ToArray()))
            {
                var (from, to) = border.Index().MinBy(way => (
                    IsFacing: taken.Contains((way.Item.To, way.Item.From)),
                    SharesLanding: landings.Contains(way.Item.To),
                    IsOnStation: roads.NoParking[way.Item.From] || roads.NoParking[way.Item.To],
                    // Unloaded robots can keep the aisles free.
                    WrongCells: (roads.Slots[way.Item.From] == loaded ? 1 : 0) + (roads.Slots[way.Item.To] == loaded ? 1 : 0),
                    IsCrowded: !loaded
                        && (exits.Contains(way.Item.To) || exits.Contains(way.Item.From) || landings.Contains(way.Item.From)),
                    // Eastward and southward exits take the later aisle, so that a zone's corner is never entered twice.
                    OffMiddle: loaded && way.Item.To > way.Item.From ? -way.Index : Math.Abs(2 * way.Index - border.Length + 1)))
                        .Item;
                map.Add(new(from, to, loaded));
                taken.Add((from, to));
                exits.Add(from);
                landings.Add(to);
            }
        }
    }
}
