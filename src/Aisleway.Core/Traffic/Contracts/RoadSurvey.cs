using Aisleway.Floors;
using Aisleway.Floors.Graphs;

namespace Aisleway.Traffic.Contracts;

/// <summary>Turns a layout into what a traffic planner needs to know of it.</summary>
internal static class RoadSurvey
{
    /// <summary>With re-slotting, <paramref name="slots"/> is the layout with a shelf in every slot that may get one.</summary>
    public static TrafficMap Of(Layout layout, Layout? slots = null)
    {
        bool[] Mark(params char[] tiles) =>
            [.. Enumerable.Range(0, layout.Grid.Count).Select(layout.TileAt).Select(tiles.Contains)];
        return new(
            layout.Grid,
            Slots: Mark(Tile.Shelf, Tile.EmptySlot),
            ShelfHomes: (slots ?? layout).ShelfHomes,
            ShelfStands: [.. layout.ShelfHomes],
            NoParking: Mark(Tile.Station, Tile.Replenishment, Tile.Charger),
            IdleExits(layout));
    }

    /// <summary>An idle robot stays in its region if that has shelves, and elsewhere keeps a shelf within reach.</summary>
    private static Directions[] IdleExits(Layout layout)
    {
        var grid = layout.Grid;
        if (grid.IsTwoWay) return grid.Exits;
        var working = layout.ShelfCells.Select(shelf => layout.Regions[shelf]).ToHashSet();
        bool[] reachesShelves = layout.ReachesShelves();
        bool KeepsWorkInReach(int from, int to) => working.Contains(layout.Regions[from])
            ? layout.Regions[to] == layout.Regions[from]
            : reachesShelves[to] || !reachesShelves[from];
        return grid.Where((from, _, to) => KeepsWorkInReach(from, to)).Exits;
    }
}
