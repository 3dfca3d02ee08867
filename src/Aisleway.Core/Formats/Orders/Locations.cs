using System.Text.RegularExpressions;
using Aisleway.Common;

namespace Aisleway.Formats.Orders;

/// <summary>Finds the shelves that a table's <c>location</c> column gives, by name or as cells.</summary>
internal sealed partial class Locations(Floor? floor)
{
    private bool _hasFoundOne;
    private TableRow? _firstUnknown;
    private string? _noteOnBins;

    /// <summary>Null for a blank, and for a name that the layout lacks, which <see cref="Check"/> then reports.</summary>
    public ShelfFace? Find(TableRow row)
    {
        if (row.Text("location") is not [_, ..] text) return null;
        var shelf = Bins.Locate(row, floor) ?? (floor is Site ? null : CellOf(text, row));
        if (shelf?.Face is { } face)
            _noteOnBins ??= $"locations are read as bins: '{Quote.Shorten(text)}' is on face {face} of {NameOf(shelf.Value.Shelf)}";
        if (shelf is null) _firstUnknown ??= row;
        else _hasFoundOne = true;
        return shelf;
    }

    /// <summary>Refuses unknown names. If all are unknown they are another floor's, and may be ignored with a note.</summary>
    public void Check(TextFile file, bool mayIgnore, string otherRemedy = "")
    {
        if (_noteOnBins is not null) file.Notes.Add(_noteOnBins);
        if (_firstUnknown is not { } row) return;
        string name = Quote.Shorten(row.Text("location"));
        string word = floor?.Word ?? "layout";
        if (_hasFoundOne || (floor is Site && !mayIgnore))
            throw row.Refuse("location", $"the {word} has no location named '{name}'; correct it here or in the {word}");
        if (!mayIgnore)
        {
            throw row.Origin.Refuse(
                $"the layout has no location named '{name}', nor any other of this file. "
                + $"Write the names on the layout's shelves, or give each location as a cell, such as \"3,4\"{otherRemedy}");
        }
        file.Notes.Add($"the {word} has none of the locations, such as '{name}', so the stock is spread at random instead");
    }

    private string NameOf(Cell shelf) => $"the shelf at {floor!.Describe(shelf)}";

    private static ShelfFace? CellOf(string text, TableRow row) =>
        CellPattern().Match(text) is { Success: true, Groups: var parts }
        && Numbers.Int(parts["x"].Value) is { } x && Numbers.Int(parts["y"].Value) is { } y
            ? new(new(x, y) { Level = Numbers.Int(parts["level"].Value) ?? row.OptionalNumber("level") ?? 0 })
            : null;

    [GeneratedRegex(@"^[(\[]?\s*(?<x>[0-9]+)(\s*[,;:|/]\s*|\s+)(?<y>[0-9]+)(\s*,\s*(?<level>[0-9]{1,3}))?\s*[)\]]?$")]
    private static partial Regex CellPattern();
}
