namespace Aisleway.Floors;

/// <summary>Finds room on a layout for more stations or chargers than are drawn, to try what those would do.</summary>
internal static class SparePlaces
{
    // In cells: the distance from the next such place that leaves room for two queues, and the least.
    private const int UsualGap = 4, LeastGap = 2;

    /// <summary>Cells along a wall, and if possible along the same wall as the places that are drawn. There may be fewer.</summary>
    public static HashSet<int> Beside(Layout layout, int[] drawn, int count)
    {
        var roadmap = layout.Roadmap;
        bool IsInLine(int cell) => drawn.Select(roadmap.SpotOf).Any(
            place => place.X == roadmap.SpotOf(cell).X || place.Y == roadmap.SpotOf(cell).Y);
        bool IsAtWall(int cell) => roadmap.Graph.Exits(cell).Length < 4;
        var free = layout.Vertices.Where(cell => layout.TileAt(cell) == Tile.Floor && layout.IsWorking[cell] && IsAtWall(cell))
            .Select(cell => (Cell: cell, IsInLine: IsInLine(cell), Gap: drawn.Min(place => roadmap.Manhattan(cell, place))))
            .ToList();

        HashSet<int> chosen = [];
        while (chosen.Count < count && free.FindAll(each => each.Gap >= LeastGap) is [_, ..] roomy)
        {
            int best = roomy.MinBy(each => (!each.IsInLine, Math.Abs(each.Gap - UsualGap))).Cell;
            chosen.Add(best);
            free = free.ConvertAll(each => each with { Gap = Math.Min(each.Gap, roadmap.Manhattan(each.Cell, best)) });
        }

        return chosen;
    }
}
