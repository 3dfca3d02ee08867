using Aisleway.Floors;

namespace Aisleway.Cli;

/// <summary>Staffs only some of a floor's pick stations, to see how many are needed.</summary>
internal static class StationChoice
{
    private const int ShelvesSampled = 1000;

    /// <summary>The floor with plain aisle in place of its other stations.</summary>
    public static Floor Keep(Floor floor, int count)
    {
        if (count > floor.Stations.Count)
        {
            throw new InputException(
                $"--stations {count} is more than the {floor.Word}'s {floor.Stations.Count}; "
                + $"{(floor is Site ? "list a pick node" : "draw a P")} wherever a pick station could be, "
                + "and --stations uses some of them");
        }
        var unstaffed = floor.StationCells.Except(NearestToShelves(floor).Take(count)).ToHashSet();
        InputException Refuse(string cause) => new($"with --stations {count}, {cause}");
        if (floor is Layout layout)
        {
            var tiles = layout.Vertices.Select(cell => unstaffed.Contains(cell) ? Tile.Floor : layout.TileAt(cell));
            return new Layout(
                [.. tiles.Chunk(layout.Width).Select(row => new string(row))], (cause, _) => Refuse(cause), layout.Labels);
        }
        var plan = ((Site)floor).Plan;
        var nodes = plan.Nodes.Select((node, at) => unstaffed.Contains(at) ? node with { Tile = Tile.Floor } : node);
        var site = new Site(plan with { Nodes = [.. nodes] });
        return site.Faults.FirstOrDefault() is { } fault ? throw Refuse(fault.Cause) : site;
    }

    /// <summary>Each next station is the one that most shortens the shelves' ways to their nearest.</summary>
    private static IEnumerable<int> NearestToShelves(Floor floor)
    {
        int[] shelves = [.. floor.ShelfCells.Where((_, index) => index % (1 + floor.Shelves.Count / ShelvesSampled) == 0)];
        int[] ways = [.. shelves.Select(_ => int.MaxValue)];
        int[] WaysWith(int station) =>
            [.. shelves.Zip(ways, (shelf, way) => Math.Min(way, floor.Roadmap.Manhattan(shelf, station)))];
        for (List<int> left = [.. floor.StationCells]; left.Count > 0;)
        {
            int best = left.MinBy(station => WaysWith(station).Sum());
            ways = WaysWith(best);
            left.Remove(best);
            yield return best;
        }
    }
}
