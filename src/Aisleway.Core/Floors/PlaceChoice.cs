namespace Aisleway.Floors;

/// <summary>Uses only some of a floor's pick stations or chargers, to see how many are needed. The others become aisle.</summary>
internal static class PlaceChoice
{
    private const int ShelvesSampled = 1000;

    // Riding one level takes about as long as driving so many cells, and robots queue for it.
    private const int CellsPerRide = 30;

    /// <summary>A count that is null keeps all.</summary>
    public static Floor Keep(Floor floor, int? stations, int? chargers)
    {
        if (stations < 1 || chargers < 0)
            throw new InputException("a floor needs at least one pick station, and 0 chargers or more");
        if (stations is not null) floor = Keep(floor, Tile.Station, floor.StationCells, stations.Value, "--stations");
        return chargers is null ? floor : Keep(floor, Tile.Charger, floor.ChargerCells, chargers.Value, "--chargers");
    }

    /// <summary>The pick stations that are kept.</summary>
    public static IEnumerable<int> Stations(Floor floor, int count) => NearestToWork(floor, floor.StationCells).Take(count);

    private static Floor Keep(Floor floor, char tile, int[] places, int count, string flag)
    {
        if (count == places.Length) return floor;
        if (count > places.Length)
        {
            string mark = floor is Layout ? $"draw a {tile}" : $"list a {(tile == Tile.Station ? "pick" : "charger")} node";
            throw new InputException(
                $"{flag} {count} is more than the {floor.Word}'s {places.Length}; "
                + $"{mark} wherever a {Tile.Name(tile)} could be, and {flag} uses some of them");
        }
        var unused = places.Except(NearestToWork(floor, places).Take(count)).ToHashSet();
        InputException Refuse(string cause) => new($"with {flag} {count}, {cause}");
        if (floor is Layout layout) return layout.With(Tile.Floor, unused, Refuse);
        var plan = ((Site)floor).Plan;
        var nodes = plan.Nodes.Select((node, at) => unused.Contains(at) ? Without(tile, node) : node);
        var site = new Site(plan with { Nodes = [.. nodes] });
        return site.Shelves.Count > 0 && site.Faults.FirstOrDefault() is { } fault ? throw Refuse(fault.Cause) : site;
    }

    private static SiteNode Without(char tile, SiteNode node)
    {
        if (node.Tile == tile) node = node with { Tile = Tile.Floor };
        if (tile != Tile.Charger) return node;
        var rules = node.ByType?.ToDictionary(type => type.Key, type => type.Value with { IsCharger = false });
        return node with { IsCharger = false, ByType = rules };
    }

    /// <summary>Each next place is the one that most shortens the shelves' ways to their nearest.</summary>
    private static IEnumerable<int> NearestToWork(Floor floor, int[] places)
    {
        int[] work = floor.ShelfCells.Length > 0 ? floor.ShelfCells : [.. floor.Vertices.Where(vertex => floor.IsWorking[vertex])];
        int[] sample = [.. work.Where((_, index) => index % (1 + work.Length / ShelvesSampled) == 0)];
        var waysTo = places.ToDictionary(place => place, place => WaysTo(floor, place, sample));
        long[] ways = [.. sample.Select(_ => long.MaxValue)];
        for (List<int> left = [.. places]; left.Count > 0;)
        {
            int best = left.MinBy(place => ways.Zip(waysTo[place], Math.Min).Sum());
            ways = [.. ways.Zip(waysTo[best], Math.Min)];
            left.Remove(best);
            yield return best;
        }
    }

    private static long[] WaysTo(Floor floor, int place, int[] starts)
    {
        var roadmap = floor.Roadmap;
        if (floor.Levels == 1) return Array.ConvertAll(starts, start => (long)roadmap.Manhattan(start, place));
        int[] steps = roadmap.Graph.StepsTo([place]);
        long Rides(int start) => Math.Abs(roadmap.LevelOf(start) - roadmap.LevelOf(place));
        return Array.ConvertAll(starts, start => steps[start] + CellsPerRide * Rides(start));
    }
}
