using Aisleway.Floors;

namespace Aisleway.Traffic.Contracts;

/// <summary>Turns a layout into what a planner in steps needs to know of it.</summary>
internal static class RoadSurvey
{
    public static TrafficMap Of(Layout layout, Occupancy? occupancy = null)
    {
        occupancy ??= new(layout, layout.ShelfHomes);
        var grid = layout.Grid;
        var idleExits = grid.IsTwoWay ? grid.Exits : grid.Where((from, _, to) => layout.KeepsWorkInReach(from, to)).Exits;
        bool[] noParking = layout.Mark(Tile.Station, Tile.Replenishment, Tile.Charger);
        return new(grid, layout.Mark(Tile.Shelf, Tile.EmptySlot), occupancy.IsSlot, occupancy.ShelfStands, noParking, idleExits)
        {
            Shut = occupancy.Shut,
        };
    }
}
