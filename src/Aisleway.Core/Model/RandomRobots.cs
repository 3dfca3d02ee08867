using Aisleway.Common;
using Aisleway.Floors;

namespace Aisleway.Model;

/// <summary>Seeded places for robots to start on.</summary>
internal static class RandomRobots
{
    private const int PlacementTries = 20;

    /// <param name="floor">The floor. If its file has robots on nodes, those come first.</param>
    /// <param name="types">Each robot's type; null for the first, or its own in the file.</param>
    /// <param name="specs">The types that there are.</param>
    /// <param name="seed">Fixes the places.</param>
    public static Robot[] On(Floor floor, string?[] types, RobotSpecs specs, long seed)
    {
        var random = new SeededRandom(seed, RandomStreams.RobotStarts);
        var listed = ListedOn(floor, types.Length);
        for (int robot = 0; robot < listed.Length; robot++)
            types[robot] ??= specs.Has(listed[robot].Make.Name) ? listed[robot].Make.Name : null;
        var own = Array.ConvertAll(types, type => specs.Named(type));
        var starts = floor is Site site ? ApartOn(site, own, listed, random) : AnywhereOn(floor, types.Length, random);
        string IdOf(int robot) => robot < listed.Length ? listed[robot].Id : $"r{robot + 1}";
        return [.. starts.Select((vertex, robot) => new Robot(IdOf(robot), floor.Roadmap.CellOf(vertex)) { Type = types[robot] })];
    }

    /// <summary>The first few of each level's, in equal shares.</summary>
    public static SiteVehicle[] ListedOn(Floor floor, int most)
    {
        var placed = (floor as Site)?.Plan.Vehicles.Where(vehicle => vehicle.Start is not null).ToList() ?? [];
        var inTurn = placed.GroupBy(vehicle => floor.Roadmap.LevelOf(vehicle.Start!.Value)).OrderBy(level => level.Key)
            .SelectMany(level => level.Index()).OrderBy(vehicle => vehicle.Index).Select(vehicle => vehicle.Item);
        return [.. placed.Intersect(inTurn.Take(most))];
    }

    private static IEnumerable<int> AnywhereOn(Floor floor, int count, SeededRandom random)
    {
        if (floor.ShelfCells.Length == 0)
            throw new InputException($"{floor.Lacks(Tile.Shelf)}, so robots would have nothing to do");
        int[] cells =
            [.. floor.Vertices.Where(cell => floor.TileAt(cell) is not (Tile.Station or Tile.Elevator) && floor.IsWorking[cell])];
        if (count > cells.Length)
            throw new InputException($"too many robots: {count} were asked for, and the layout has room for {cells.Length}");
        random.Shuffle<int>(cells);
        // Where the floor falls into separate parts, each gets a robot before any gets two.
        return cells.DistinctBy(cell => floor.Regions[cell]).Union(cells).Take(count);
    }

    private static List<int> ApartOn(Site site, RobotSpec[] types, SiteVehicle[] listed, SeededRandom random)
    {
        double radius = types.Max(type => type.Radius);
        var zones = site.ZonesFor(radius, cutsCurves: false);
        var floors = Array.ConvertAll(types, type => (Site)site.For(type.Name));
        bool MayDrive(int robot, int edge) => site.Tracks.Graph.IsOpen(edge, loaded: false)
            && site.Tracks.Edges[edge].Takes(types[robot].Name) && floors[robot].IsWorking[site.Tracks.Graph.Target(edge)];

        int most = 0;
        for (int attempt = 0; attempt < PlacementTries; attempt++)
        {
            List<int> starts = [.. listed.Select(vehicle => vehicle.Start!.Value)];
            HashSet<int> taken = [.. starts.SelectMany(zones.Around)];
            while (starts.Count < types.Length && TryPlaceAlike(floors[starts.Count], starts, taken)) continue;
            if (starts.Count == types.Length) return starts;
            most = Math.Max(most, starts.Count);
        }
        throw new InputException(
            $"{types.Length} robots of radius {radius:0.###} m do not fit on this site: there is room for {most} "
            + $"on the {site.MainPart.Length} nodes that are connected both ways, and they need more to pass each other");

        // Places the next robots, as far as they share one floor.
        bool TryPlaceAlike(Site floor, List<int> starts, HashSet<int> taken)
        {
            var (isParking, _) =
                floor.ParkingFor(floor.ZonesFor(radius, cutsCurves: false), floor.MainPart, floors.Count(own => own == floor));
            int[] nodes = Array.FindAll(floor.MainPart, floor.MayStay);
            random.Shuffle<int>(nodes);
            foreach (int node in nodes.OrderBy(node => !isParking[node] && !site.ShelfHomes[node]))
            {
                if (taken.Contains(node) || (!(isParking[node] && floor == site) && zones.IsJammed([.. starts, node], MayDrive)))
                    continue;
                starts.Add(node);
                taken.UnionWith(zones.Around(node));
                if (starts.Count == types.Length || floors[starts.Count] != floor) return true;
            }
            return false;
        }
    }
}
