using System.Globalization;
using Aisleway.Warehouses;

namespace Aisleway.Formats;

/// <summary>Reads a layout in any of its forms, which it tells apart by their content.</summary>
internal static class LayoutReader
{
    private const string Legend =
        "a layout has # wall, . floor, S shelf, O empty slot, P station, C charger and > < ^ v one-way floor";

    public static Layout Read(TextFile file, bool allowFaults = false)
    {
        var (grid, rows) = OctileMap.IsOne(file) ? FromLeagueMap(file) : FromRows(file);
        return new(rows, allowFaults ? null : (cause, row) => file.Refuse(cause, row is { } y ? grid.LineOf(y) : null));
    }

    private static (TextGrid, string[]) FromLeagueMap(TextFile file)
    {
        var map = OctileMap.Read(file, known: ".@TESG");
        return (map, map.Convert((x, y) => map[x, y] switch
        {
            '@' when map[x + 1, y] == 'S' || map[x - 1, y] == 'S' || map[x, y + 1] == 'S' || map[x, y - 1] == 'S' => Tile.Shelf,
            '@' or 'T' => Tile.Wall,
            'E' => Tile.Station,
            _ => Tile.Floor,
        }));
    }

    private static (TextGrid, string[]) FromRows(TextFile file)
    {
        string first = file.Lines().Select(line => line.Text)
            .FirstOrDefault(text => !text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase), "");
        bool isMatrix = first.TrimStart('[', '"', ' ') is [>= '0' and <= '9', ..] || first is ['[', ..];
        bool isDelimited = first.AsSpan().ContainsAny(',', ';', '\t');
        var grid = new TextGrid(file, isMatrix
            ? MatrixValues(file, isDelimited && !first.Contains('['))
                .Select(row => (row.Line, FromNumbers(file, row.Line, row.Values)))
            : (isDelimited ? Csv.Rows(file).Select(row => (row.Line, Join(file, row.Line, row.Values))) : file.Lines())
                .Select(row => (row.Item1, Normalise(file, row.Item1, row.Item2))));
        bool IsOnRing(int x, int y) => x == 0 || y == 0 || x == grid.Width - 1 || y == grid.Height - 1;
        return (grid, grid.Convert((x, y) => isMatrix && grid[x, y] == Tile.Shelf && IsOnRing(x, y) ? Tile.Wall : grid[x, y]));
    }

    private static IEnumerable<(int Line, string[] Values)> MatrixValues(TextFile file, bool isCsv) => isCsv && !IsSpaced(file)
        ? Csv.Rows(file)
        : file.Lines()
            .Select(line =>
                (line.Number, Values: line.Text.Split([' ', '\t', ',', ';', '[', ']'], StringSplitOptions.RemoveEmptyEntries)))
            .Where(row => row.Values.Length > 0);

    // Such as "1 0 0.5 1;", where the semicolon ends a row and separates nothing.
    private static bool IsSpaced(TextFile file) => !file.Lines().First().Text.TrimEnd(';').AsSpan().ContainsAny(",;\t=");

    private static string FromNumbers(TextFile file, int line, string[] values) =>
        string.Concat(WithoutTrailingBlanks(values).Select((value, x) =>
        (double.TryParse(value.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number
            : -1) switch
        {
            0 => Tile.Floor,
            1 => Tile.Shelf,
            0.5 => Tile.Station,
            _ => throw file.Refuse(
                $"unknown value '{Quote.Shorten(value)}' at x = {x}; a matrix has 0 floor, 1 shelf and 0.5 station", line),
        }));

    private static string Join(TextFile file, int line, string[] values) =>
        string.Concat(WithoutTrailingBlanks(values).Select((value, x) =>
        value.Length == 1
            ? value
            : throw file.Refuse($"the cell at x = {x} holds '{Quote.Shorten(value)}', not one character; {Legend}", line)));

    private static IEnumerable<string> WithoutTrailingBlanks(string[] values) =>
        values.Take(Array.FindLastIndex(values, value => value.Length > 0) + 1);

    private static string Normalise(TextFile file, int line, string row) => string.Concat(row.Select((character, x) =>
    {
        char tile = character is 'v' or 'V' ? 'v' : char.IsAscii(character) ? char.ToUpperInvariant(character) : character;
        return Tile.All.Contains(tile)
            ? tile
            : throw file.Refuse($"unknown character {Quote.Character(character)} at x = {x}; {Legend}", line);
    }));
}
