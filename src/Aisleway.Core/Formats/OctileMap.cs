using Aisleway.Common;

namespace Aisleway.Formats;

/// <summary>The <c>.map</c> format of the Moving AI benchmark and the League of Robot Runners.</summary>
internal static class OctileMap
{
    public static bool IsOne(TextFile file) =>
        file.Text.AsSpan().TrimStart().StartsWith("type", StringComparison.OrdinalIgnoreCase);

    /// <summary>The map's characters, each of which must be one of <paramref name="known"/>, if that is given.</summary>
    public static TextGrid Read(TextFile file, string? known)
    {
        var header = file.Lines().Take(4).ToList();
        if (!IsOne(file) || header.Count < 4 || !header[3].Text.Equals("map", StringComparison.OrdinalIgnoreCase))
            throw file.Refuse("a map begins with the four lines 'type octile', 'height H', 'width W' and 'map'", 1);
        var (height, width) = (Size(file, header, "height"), Size(file, header, "width"));
        if (Limits.ObjectionToFloor(width, height) is { } objection) throw file.Refuse(objection, header[1].Number);
        var grid = new TextGrid(file, file.Lines().Skip(4).Select(row =>
        {
            if (row.Text.Length != width)
                throw file.Refuse($"this row has {row.Text.Length} cells, but the header says {width}", row.Number);
            int unknown = known is null ? -1 : row.Text.AsSpan().IndexOfAnyExcept(known);
            return unknown < 0
                ? row
                : throw file.Refuse($"unknown character {Quote.Character(row.Text[unknown])} at x = {unknown}", row.Number);
        }));
        return grid.Height == height
            ? grid
            : throw file.Refuse($"the map has {grid.Height} rows, but the header says {height}", grid.LineOf(grid.Height - 1));
    }

    private static int Size(TextFile file, List<(int Number, string Text)> header, string name)
    {
        int index = header.FindIndex(line => line.Text.StartsWith(name, StringComparison.OrdinalIgnoreCase));
        if (index < 0) throw file.Refuse($"the header gives no {name}", header[1].Number);
        return Numbers.Int(header[index].Text[name.Length..]) is > 0 and var size
            ? size
            : throw file.Refuse($"the {name} must be a whole number above 0", header[index].Number);
    }
}
