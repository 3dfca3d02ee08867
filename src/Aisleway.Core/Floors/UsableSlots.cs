namespace Aisleway.Floors;

/// <summary>Finds the empty slots that re-slotting may fill: all at once, they must shut no shelf in.</summary>
internal static class UsableSlots
{
    private const int MostTries = 8;

    /// <summary>The layout with a shelf in each of them.</summary>
    public static Layout Fill(Layout layout)
    {
        var grid = layout.Grid;
        var slots = Enumerable.Range(0, grid.Count).Where(cell => layout.TileAt(cell) == Tile.EmptySlot).ToHashSet();
        for (int tries = 0; tries < MostTries && slots.Count > 0; tries++)
        {
            var tiles = Enumerable.Range(0, grid.Count).Select(cell => slots.Contains(cell) ? Tile.Shelf : layout.TileAt(cell));
            var filled = new Layout([.. tiles.Chunk(grid.Width).Select(row => new string(row))], refuse: null);
            var trapped = filled.TrappedShelfCells.Where(layout.IsUsable).ToList();
            if (trapped.Count == 0) return filled;
            // The slots beside a trapped shelf are its way out.
            slots.ExceptWith(trapped.SelectMany(cell => grid.Neighbours(cell, grid.Exits[cell]).Append(cell)));
        }
        return layout;
    }
}
