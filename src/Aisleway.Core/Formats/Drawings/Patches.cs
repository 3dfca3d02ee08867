namespace Aisleway.Formats.Drawings;

/// <summary>Finds the groups of cells that hang together.</summary>
internal static class Patches
{
    public static IEnumerable<List<Cell>> In(Area area, Func<Cell, bool> belongs)
    {
        var isSeen = new bool[area.Size];
        bool Takes(Cell cell)
        {
            if (!area.Contains(cell)) return false;
            ref bool seen = ref isSeen[(cell.Y - area.Top) * area.Width + cell.X - area.Left];
            bool isNew = !seen;
            seen = true;
            return isNew && belongs(cell);
        }

        foreach (var first in area.Cells().Where(Takes))
        {
            List<Cell> patch = [first];
            for (int next = 0; next < patch.Count; next++)
                for (int side = 0; side < 4; side++)
                    if (Beside(patch[next], side) is var cell && Takes(cell)) patch.Add(cell);
            yield return patch;
        }
    }

    public static Cell Beside(Cell cell, int direction) =>
        new(cell.X + Floors.Graphs.Directions.DeltaX(direction), cell.Y + Floors.Graphs.Directions.DeltaY(direction));

    public static IEnumerable<Cell> Round(Cell cell) => Enumerable.Range(0, 4).Select(direction => Beside(cell, direction));

    public static Area Bounds(IEnumerable<Cell> cells) => cells.Select(Area.Of).Aggregate((area, other) => area.With(other));
}
