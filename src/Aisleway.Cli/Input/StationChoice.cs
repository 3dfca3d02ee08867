using Aisleway.Floors;

namespace Aisleway.Cli;

/// <summary>Staffs only some of a layout's pick stations, to see how many are needed.</summary>
internal static class StationChoice
{
    private const int ShelvesSampled = 1000;

    /// <summary>The layout with plain floor in place of its other stations.</summary>
    public static Layout Keep(Layout layout, int count)
    {
        if (count > layout.Stations.Count)
        {
            throw new InputException(
                $"--stations {count} is more than the layout's {layout.Stations.Count}; "
                + "draw a P wherever a pick station could be, and --stations uses some of them");
        }
        char[][] rows = [.. layout.Rows.Select(row => row.ToCharArray())];
        foreach (var (x, y) in layout.Stations.Except(NearestToShelves(layout).Take(count))) rows[y][x] = Tile.Floor;
        return new([.. rows.Select(row => new string(row))], (cause, _) => new($"with --stations {count}, {cause}"), layout.Labels);
    }

    /// <summary>Each next station is the one that most shortens the shelves' ways to their nearest.</summary>
    private static IEnumerable<Cell> NearestToShelves(Layout layout)
    {
        Cell[] shelves = [.. layout.Shelves.Where((_, index) => index % (1 + layout.Shelves.Count / ShelvesSampled) == 0)];
        int[] ways = [.. shelves.Select(_ => int.MaxValue)];
        int[] WaysWith(Cell station) => [.. shelves.Zip(ways, (shelf, way) => Math.Min(way, shelf.ManhattanTo(station)))];
        for (List<Cell> left = [.. layout.Stations]; left.Count > 0;)
        {
            var best = left.MinBy(station => WaysWith(station).Sum());
            ways = WaysWith(best);
            left.Remove(best);
            yield return best;
        }
    }
}
