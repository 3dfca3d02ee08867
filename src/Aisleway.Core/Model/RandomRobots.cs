using Aisleway.Common;
using Aisleway.Floors;

namespace Aisleway.Model;

/// <summary>Seeded places for robots to start on.</summary>
internal static class RandomRobots
{
    private const int PlacementTries = 20;

    public static Robot[] On(Floor floor, int count, long seed, double radius)
    {
        Limits.CheckRobotCount(count, default);
        var random = new SeededRandom(seed, RandomStreams.RobotStarts);
        var starts = floor is Site site ? ApartOn(site, count, random, radius) : AnywhereOn(floor, count, random);
        return [.. starts.Select((vertex, index) => new Robot($"r{index + 1}", floor.Roadmap.CellOf(vertex)))];
    }

    private static IEnumerable<int> AnywhereOn(Floor floor, int count, SeededRandom random)
    {
        if (floor.ShelfCells.Length == 0)
            throw new InputException($"{floor.Lacks(Tile.Shelf)}, so robots would have nothing to do");
        int[] cells = [.. floor.Vertices.Where(cell => floor.TileAt(cell) != Tile.Station && floor.IsWorking[cell])];
        if (count > cells.Length)
            throw new InputException($"too many robots: {count} were asked for, and the layout has room for {cells.Length}");
        random.Shuffle<int>(cells);
        // Where the floor falls into separate parts, each gets a robot before any gets two.
        return cells.DistinctBy(cell => floor.Regions[cell]).Union(cells).Take(count);
    }

    private static List<int> ApartOn(Site site, int count, SeededRandom random, double radius)
    {
        Limits.CheckRadius(radius, "a robot");
        var zones = site.ZonesFor(radius, cutsCurves: false);
        bool[] isParking = site.ParkingFor(zones, site.MainPart, count);
        bool IsOutOfTheWay(int vertex) => isParking[vertex] || site.ShelfHomes[vertex];
        bool MayDrive(int robot, int edge) =>
            site.Tracks.Graph.IsOpen(edge, loaded: false) && site.IsWorking[site.Tracks.Graph.Target(edge)];
        int most = 0;
        for (int attempt = 0; attempt < PlacementTries; attempt++)
        {
            int[] nodes = Array.FindAll(site.MainPart, site.MayStay);
            random.Shuffle<int>(nodes);
            List<int> starts = [];
            HashSet<int> taken = [];
            foreach (int node in nodes.OrderBy(node => !IsOutOfTheWay(node)).Where(node => !taken.Contains(node)))
            {
                if (!isParking[node] && zones.IsJammed([.. starts, node], MayDrive)) continue;
                starts.Add(node);
                taken.UnionWith(zones.Around(node));
                if (starts.Count == count) return starts;
            }
            most = Math.Max(most, starts.Count);
        }
        throw new InputException($"{count} robots of radius {radius} m do not fit on this site: there is room for {most} "
            + $"on the {site.MainPart.Length} nodes that are connected both ways, and they need more to pass each other");
    }
}
