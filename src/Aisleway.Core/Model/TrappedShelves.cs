using Aisleway.Topology;

namespace Aisleway.Model;

internal sealed record LayoutFault(Cell? Shelf, string Cause);

/// <summary>Finds the shelves that a loaded robot cannot take to any station and back while the others stand.</summary>
internal static class TrappedShelves
{
    public static IEnumerable<LayoutFault> Find(Layout layout)
    {
        var grid = layout.Grid;
        int[] regions = Regions.Label(layout.Roadmap.Graph, layout.ShelfHomes);
        var stationRegions = layout.StationCells.Select(station => regions[station]).ToHashSet();
        foreach (int shelf in layout.ShelfCells)
        {
            if (OpensBothWaysOntoStations(grid, regions, stationRegions, shelf)) continue;
            // On a one-way floor the way back may still lie through other regions than the way out.
            var outwards = StationsReached(layout, shelf, grid.Exits);
            if (outwards.Overlaps(StationsReached(layout, shelf, grid.Entries))) continue;
            var at = grid.Locate(shelf);
            yield return new(at, outwards.Count == 0
                ? $"a loaded robot can never get the shelf at {at} out to a station: walls, shelves or one-way cells shut it in"
                : $"a loaded robot can never bring the shelf at {at} back from a station: one-way cells bar the way");
        }
    }

    private static bool OpensBothWaysOntoStations(Grid grid, int[] regions, HashSet<int> stationRegions, int shelf)
    {
        foreach (int exit in grid.Exits[shelf])
        {
            int region = regions[grid.Neighbour(shelf, exit)];
            foreach (int entry in grid.Entries[shelf])
                if (regions[grid.Neighbour(shelf, entry)] == region && stationRegions.Contains(region)) return true;
        }
        return false;
    }

    private static HashSet<int> StationsReached(Layout layout, int shelf, Directions[] sides)
    {
        HashSet<int> reached = [shelf];
        var pending = new Stack<int>(reached);
        while (pending.TryPop(out int cell))
        {
            foreach (int side in sides[cell])
            {
                int next = layout.Grid.Neighbour(cell, side);
                if (!layout.ShelfHomes[next] && reached.Add(next)) pending.Push(next);
            }
        }
        reached.RemoveWhere(cell => layout.TileAt(cell) != Tile.Station);
        return reached;
    }
}
