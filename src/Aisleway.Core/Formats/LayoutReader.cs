using Aisleway.Common;
using Aisleway.Model;

namespace Aisleway.Formats;

/// <summary>Reads a layout in any of its forms, which it tells apart by their content.</summary>
internal static class LayoutReader
{
    private const string Legend =
        "a layout has # wall, . floor, S shelf, O empty slot, P station, C charger and > < ^ v one-way floor";

    public static Layout Read(TextFile file, bool allowFaults = false)
    {
        file = file.Sheet("layout", HoldsGrid);
        var (grid, rows) = OctileMap.IsOne(file) ? FromLeagueMap(file) : FromRows(file);
        return new(rows, allowFaults ? null : (cause, row) => file.Refuse(cause, row is { } y ? grid.LineOf(y) : null));
    }

    private static bool HoldsGrid(TextFile sheet)
    {
        try
        {
            return FromRows(sheet).Rows.Length > 0;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private static (TextGrid Grid, string[] Rows) FromLeagueMap(TextFile file)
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

    private static (TextGrid Grid, string[] Rows) FromRows(TextFile file)
    {
        var (rows, isMatrix) = GridValues.Of(file);
        Func<string, int, Origin, char> tileOf = isMatrix ? FromNumber : FromLetter;
        string TilesOf(int line, string[] values) =>
            string.Concat(values.Select((value, x) => tileOf(value, x, new(file.Name, line))));
        var grid = new TextGrid(file, rows.Select(row => (row.Line, TilesOf(row.Line, row.Values))));
        bool IsOnRing(int x, int y) => x == 0 || y == 0 || x == grid.Width - 1 || y == grid.Height - 1;
        return (grid, grid.Convert((x, y) => isMatrix && grid[x, y] == Tile.Shelf && IsOnRing(x, y) ? Tile.Wall : grid[x, y]));
    }

    private static char FromNumber(string value, int x, Origin origin) => Numbers.Real(value.Replace(',', '.')) switch
    {
        0 => Tile.Floor,
        1 => Tile.Shelf,
        0.5 => Tile.Station,
        _ => throw origin.Refuse(
            $"unknown value '{Quote.Shorten(value)}' at x = {x}; a matrix has 0 floor, 1 shelf and 0.5 station"),
    };

    private static char FromLetter(string value, int x, Origin origin)
    {
        if (value.Length == 0) throw origin.Refuse($"the cell at x = {x} is blank, which could mean floor or wall; {Legend}");
        if (value is not [var letter])
            throw origin.Refuse($"the cell at x = {x} holds '{Quote.Shorten(value)}', not one character; {Legend}");
        char tile = letter switch
        {
            'v' or 'V' => 'v',
            _ => char.IsAscii(letter) ? char.ToUpperInvariant(letter) : letter,
        };
        return Tile.All.Contains(tile)
            ? tile
            : throw origin.Refuse($"unknown character {Quote.Character(letter)} at x = {x}; {Legend}");
    }
}
