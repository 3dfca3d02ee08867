using Aisleway.Floors.Graphs;

namespace Aisleway.Floors;

internal sealed record LayoutFault(Cell? Shelf, string Cause);

/// <summary>Finds the shelves that a loaded robot cannot take to any station and back while the others stand.</summary>
internal static class TrappedShelves
{
    /// <summary>Their cells, in reading order.</summary>
    public static int[] Find(Layout layout)
    {
        var (grid, graph) = (layout.Grid, layout.Roadmap.Graph);
        int[] regions = Regions.Label(graph, layout.ShelfHomes);
        var stationRegions = layout.StationCells.Select(station => regions[station]).ToHashSet();
        int[] doubtful = [.. layout.ShelfCells.Where(shelf => !OpensBothWaysOntoStations(grid, regions, stationRegions, shelf))];
        if (grid.IsTwoWay || doubtful.Length == 0) return doubtful;

        // On a one-way floor the way back may still lie through other regions than the way out.
        int[] outwards = graph.StepsTo(layout.StationCells, layout.ShelfHomes);
        int[] backwards = graph.Reversed.StepsTo(layout.StationCells, layout.ShelfHomes);
        bool Opens(int shelf, Directions[] sides, int[] steps) =>
            grid.Neighbours(shelf, sides[shelf]).Any(next => !layout.ShelfHomes[next] && steps[next] < Graph.Unreachable);
        bool HasRoundTrip(int shelf) => Opens(shelf, grid.Exits, outwards) && Opens(shelf, grid.Entries, backwards)
            && StationsReached(layout, shelf, grid.Exits).Overlaps(StationsReached(layout, shelf, grid.Entries));
        return [.. doubtful.Where(shelf => !HasRoundTrip(shelf))];
    }

    public static LayoutFault FaultOf(Layout layout, int shelf)
    {
        var at = layout.Grid.Locate(shelf);
        string place = layout.Describe(at);
        return new(at, StationsReached(layout, shelf, layout.Grid.Exits).Count == 0
            ? $"a loaded robot can never get the shelf at {place} out to a station: walls, shelves or one-way cells shut it in"
            : $"a loaded robot can never bring the shelf at {place} back from a station: one-way cells bar the way");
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
