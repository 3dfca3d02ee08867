using Aisleway.Common;
using Aisleway.Floors;

namespace Aisleway.Formats.Drawings;

/// <summary>Reads a layout in any of its forms, which it tells apart by their content.</summary>
internal static class LayoutReader
{
    private const int MostNamed = 24;

    public static Layout Read(TextFile file, string? legend = null, bool allowFaults = false) =>
        Understand(file, legend, allowFaults).Layout;

    /// <summary>The layout, and how it was read from which sheet.</summary>
    public static (Layout Layout, DrawnFloor Floor, TextFile Sheet) Understand(TextFile file, string? legend, bool allowFaults)
    {
        ForeignFiles.Refuse(file, ForeignFiles.Wanted.Layout);
        var (sheet, floor) = file.IsSheet ? FromWorkbook(file, legend) : (file, FromText(file, legend));
        file.Notes.AddRange(floor.Notes);
        InputException Refuse(string cause, int? row) => sheet.Refuse(
            row is null && floor.Range is { } range ? $"{cause} in {range}" : cause, row is { } y ? floor.LineOf(y) : null);
        var layout = new Layout(floor.Rows, allowFaults ? null : Refuse, floor.Labels, floor.Levels);
        if (!allowFaults && layout.TrappedShelfCells.Count > 0) file.Notes.Add(NoteOnDeepShelves(layout));
        return (layout, floor, sheet);
    }

    /// <summary>The first few of some cells, for a message.</summary>
    public static string List(Layout layout, IReadOnlyList<int> cells) =>
        Quote.List(cells.Select(layout.Grid.Locate), cell => layout.Labels.AddressOf?.Invoke(cell) ?? $"{cell}", MostNamed);

    private static string NoteOnDeepShelves(Layout layout) =>
        $"{layout.TrappedShelfCells.Count:N0} of {layout.Shelves.Count:N0} shelves cannot be reached, as they stand too deep among "
        + $"others, and get no tasks or stock: {List(layout, layout.TrappedShelfCells)}. 'aisleway show' marks them";

    private static (TextFile Sheet, DrawnFloor Floor) FromWorkbook(TextFile file, string? legend)
    {
        // A legend that was typed wrongly is no fault of any sheet.
        Legend.Parse(legend);
        var legendSheet = file.SheetTitled("legend") ?? file.SheetTitled("key");
        DrawingReader ReaderOf(TextFile sheet) =>
            new(SheetDrawing.Of(sheet), legend, legendSheet is null || sheet == legendSheet ? null : SheetDrawing.Of(legendSheet));
        Dictionary<TextFile, DrawingReader> readers = [];
        bool HoldsFloor(TextFile sheet)
        {
            try
            {
                return sheet != legendSheet && (readers[sheet] = ReaderOf(sheet)).IsUnderstood;
            }
            catch (InputException)
            {
                return false;
            }
        }

        // If no sheet is understood, the questions should be about the one that is most like a drawing.
        var chosen = file.Sheet(
            "layout", HoldsFloor, () => readers.OrderByDescending(entry => entry.Value.SymbolCells).FirstOrDefault().Key);
        return (chosen, (readers.GetValueOrDefault(chosen) ?? ReaderOf(chosen)).Read());
    }

    private static DrawnFloor FromText(TextFile file, string? legend)
    {
        if (OctileMap.IsOne(file))
            return legend is null
                ? FromLeagueMap(file)
                : throw file.Refuse("a League map has its own characters, and takes no legend");
        if (file.Text.Split("\n---\n") is [_, _, ..] parts)
            return LevelStack.Join([.. parts.Select(part => TextFloor.Read(new(file.Name, part), legend))]);
        return GridValues.Of(file) is { } drawing ? new DrawingReader(drawing, legend, null).Read() : TextFloor.Read(file, legend);
    }

    private static DrawnFloor FromLeagueMap(TextFile file)
    {
        var map = OctileMap.Read(file, known: ".@TESG");
        string[] rows = map.Convert((x, y) => map[x, y] switch
        {
            '@' when map[x + 1, y] == 'S' || map[x - 1, y] == 'S' || map[x, y + 1] == 'S' || map[x, y - 1] == 'S' => Tile.Shelf,
            '@' or 'T' => Tile.Wall,
            'E' => Tile.Station,
            _ => Tile.Floor,
        });
        return new(rows, map.LineOf);
    }
}
