namespace Aisleway.Floors;

/// <summary>Finds what keeps a layout's levels from working as one floor.</summary>
internal static class LevelFaults
{
    public static IEnumerable<FloorFault> OfElevators(Layout layout)
    {
        var roadmap = layout.Roadmap;
        int[] stops = [.. layout.Vertices.Where(cell => layout.TileAt(cell) == Tile.Elevator)];
        // The upper levels come first, as it is they that cannot be reached.
        var lacking = Enumerable.Range(0, layout.Levels).Reverse().Except(stops.Select(roadmap.LevelOf));
        foreach (int level in layout.Levels > 1 ? lacking : [])
        {
            int first = layout.Vertices.FirstOrDefault(
                cell => roadmap.LevelOf(cell) == level && layout.TileAt(cell) != Tile.Wall, level * layout.Width * layout.Height);
            yield return new(
                roadmap.CellOf(first), $"level {level} has no elevator; draw an E in the same place on it and on another level");
        }
        foreach (int stop in stops.Except(layout.Elevators.SelectMany(elevator => elevator.Nodes)).Reverse())
            yield return new(roadmap.CellOf(stop), WhyAlone(layout, stop, stops));
    }

    /// <summary>A few shelves may stand too deep among others, but not all those of a level.</summary>
    public static IEnumerable<FloorFault> OfShelves(Layout layout) => layout.ShelfCells
        .GroupBy(layout.Roadmap.LevelOf)
        .Where(shelves => layout.Levels > 1 && !shelves.Any(layout.IsUsable))
        .Select(shelves => new FloorFault(
            layout.Roadmap.CellOf(shelves.First()),
            $"no shelf on level {shelves.Key} can be taken to a station: shelves bar the way to or from the elevator"));

    private static string WhyAlone(Layout layout, int stop, int[] stops)
    {
        var roadmap = layout.Roadmap;
        string Place(int cell) => layout.Describe(roadmap.CellOf(cell));
        int[] others = Array.FindAll(stops, other => roadmap.LevelOf(other) != roadmap.LevelOf(stop));
        if (others.Length == 0)
        {
            return $"the elevator at {Place(stop)} leads to no other level. Draw the next after a line ---, or in sheets called "
                + "Level 0 and Level 1; or, if robots do not use it, draw a wall there or say so with --legend";
        }
        int nearest = others.MinBy(other => roadmap.Manhattan(stop, other));
        return $"the elevator at {Place(stop)} lines up with none on another level; the nearest is at {Place(nearest)}"
            + (roadmap.LevelOf(nearest) == 0 ? " on level 0" : "");
    }
}
