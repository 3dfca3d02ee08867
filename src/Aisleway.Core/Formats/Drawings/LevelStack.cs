using Aisleway.Floors;

namespace Aisleway.Formats.Drawings;

/// <summary>Joins the levels of a floor, each of which was read by itself.</summary>
internal static class LevelStack
{
    public static DrawnFloor Join(IReadOnlyList<DrawnFloor> levels)
    {
        int width = levels.Max(level => level.Rows[0].Length), height = levels.Max(level => level.Rows.Length);
        var rows = levels.SelectMany(level => Enumerable.Range(0, height)
            .Select(y => (level.Rows.ElementAtOrDefault(y) ?? "").PadRight(width, Tile.Wall)));
        return new([.. rows], row => levels[row / height].LineOf(Math.Min(row % height, levels[row / height].Rows.Length - 1)))
        {
            Levels = levels.Count,
        };
    }
}
