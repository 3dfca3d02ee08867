using Aisleway.Model;

namespace Aisleway.Formats.Drawings;

/// <summary>Collects the names on a floor's shelves. Cells may share one only if they are merged or touch, as one rack's do.</summary>
internal static class LocationNames
{
    public static List<(string Name, Cell Cell)> Of(
        Drawing drawing, MarkMeanings meanings, Captions captions, Area floor, Func<Cell, Cell> inDrawing, List<string> notes)
    {
        bool IsName(int mark) => meanings.Tiles[mark] == Tile.Shelf && captions.Shapes[mark] is not null && !meanings.IsCode(mark);
        if (!meanings.Used.Any(IsName)) return [];
        List<(string Name, Cell Cell)> names =
            [.. floor.Cells().Where(cell => IsName(drawing.NumberAt(inDrawing(cell)))).Select(cell => (drawing[inDrawing(cell)].Text, cell))];
        string Address(Cell cell) => drawing.AddressOf(inDrawing(cell));
        Dictionary<string, Area> racks = new(names.Count, StringComparer.OrdinalIgnoreCase);
        string? shared = null;
        foreach (var (name, cell) in names)
        {
            if (racks.TryAdd(name, Area.Of(cell))) continue;
            var rack = racks[name];
            string first = Address(new(rack.Left, rack.Top));
            if (!rack.Grown(1).Contains(cell))
                throw drawing.Refuse($"the shelves in {first} and {Address(cell)} are both named '{name}'; rename one", inDrawing(cell));
            racks[name] = rack.With(Area.Of(cell));
            shared ??= $"'{name}' from {first}";
        }
        if (shared is not null)
            notes.Add($"a name on several cells, such as {shared}, stands for the first of those shelves that can be fetched");
        return names;
    }
}
