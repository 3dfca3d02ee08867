using Aisleway.Floors;

namespace Aisleway.Formats.Drawings;

/// <summary>Tells which blank cells are floor, and which lie outside the building.</summary>
internal static class BlankCells
{
    public const char Blank = ' ';

    /// <param name="rows">The floor's tiles, whose blanks are replaced.</param>
    /// <param name="stated">What a legend says that blanks are.</param>
    /// <param name="isFloorMarked">Whether floor has a mark of its own.</param>
    /// <returns>The blanks that are in doubt, because floor has a mark of its own: one at the edge, and one within.</returns>
    public static (Cell? AtEdge, Cell? Within) Fill(char[][] rows, char? stated, bool isFloorMarked)
    {
        var whole = new Area(0, 0, rows[0].Length - 1, rows.Length - 1);
        char TileAt(Cell cell) => whole.Contains(cell) ? rows[cell.Y][cell.X] : Blank;
        if (!rows.Any(row => row.Contains(Blank))) return default;
        Cell? atEdge = null, within = null;
        foreach (var patch in Patches.In(whole, cell => TileAt(cell) == Blank).ToList())
        {
            bool reachesEdge = patch.Exists(whole.IsOnEdge);
            var round = reachesEdge ? patch.SelectMany(Patches.Round).Select(TileAt).ToHashSet() : [];
            // Stations and chargers are often set into the wall.
            bool isOutside = round.Contains(Tile.Wall)
                && round.IsSubsetOf([Blank, Tile.Wall, Tile.Station, Tile.Charger, Tile.Replenishment, Tile.Elevator])
                && !IsPassage(patch, rows, whole);
            foreach (var (x, y) in patch) rows[y][x] = isOutside ? Tile.Wall : stated ?? Tile.Floor;
            if (isOutside || !isFloorMarked || stated is not null) continue;
            if (reachesEdge) atEdge ??= patch[0];
            else within ??= patch[0];
        }
        return (atEdge, within);
    }

    // A station that has no other way in is reached over these cells.
    private static bool IsPassage(List<Cell> patch, char[][] rows, Area whole)
    {
        var cells = patch.ToHashSet();
        bool IsOpen(Cell cell) => whole.Contains(cell) && !cells.Contains(cell) && rows[cell.Y][cell.X] != Tile.Wall;
        return patch.SelectMany(Patches.Round).Any(cell => IsOpen(cell) && !Patches.Round(cell).Any(IsOpen));
    }
}
