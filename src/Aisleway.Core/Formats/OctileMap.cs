using System.Text.RegularExpressions;
using Aisleway.Common;

namespace Aisleway.Formats;

/// <summary>The <c>.map</c> format of the Moving AI benchmark and the League of Robot Runners.</summary>
internal static partial class OctileMap
{
    /// <summary>Many researchers' maps leave out the line with the type.</summary>
    public static bool IsOne(TextFile file) => FirstLine().IsMatch(file.Text);

    /// <summary>The map's characters, each of which must be one of <paramref name="known"/>, if that is given.</summary>
    public static TextGrid Read(TextFile file, string? known)
    {
        var header = file.Lines().Take(4).ToList();
        int headerLines = header.FindIndex(line => line.Text.Equals("map", StringComparison.OrdinalIgnoreCase)) + 1;
        if (!IsOne(file) || headerLines < 3)
            throw file.Refuse(
                "a map begins with the lines 'type octile' (which may be left out), 'height H', 'width W' and 'map'", 1);
        var (height, width) = (Size(file, header, "height"), Size(file, header, "width"));
        if (Limits.ObjectionToFloor(width, height) is { } objection) throw file.Refuse(objection, header[1].Number);
        var grid = new TextGrid(file, file.Lines().Skip(headerLines).Select(row =>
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

    [GeneratedRegex(@"\A\s*(type\s+\w+\s+(height|width|map)|type octile|(height|width)\s+[-0-9])", RegexOptions.IgnoreCase)]
    private static partial Regex FirstLine();
}
