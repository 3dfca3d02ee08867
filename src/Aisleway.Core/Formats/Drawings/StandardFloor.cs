using Aisleway.Common;
using Aisleway.Floors;

namespace Aisleway.Formats.Drawings;

/// <summary>Draws the standard floor.</summary>
internal static class StandardFloor
{
    private const int BlockHeight = 2, BlockWidth = 4, LaneColumns = 2;

    public static string[] Draw(int blockRows, int blockColumns, double density, long seed, bool hasLanes)
    {
        if (blockRows < 1 || blockColumns < 1) throw new InputException("a floor needs at least one row and one column of blocks");
        if (density is not (> 0 and <= 1)) throw new InputException($"the density must be above 0 and at most 1, not {density}");
        // Each block has an aisle on one side. Then come the last aisle, the walls and, across, the stations' column.
        long height = (BlockHeight + 1L) * blockRows + 3;
        long width = (BlockWidth + 1L) * blockColumns + 4 + (hasLanes ? LaneColumns : 0);
        if (Limits.ObjectionToFloor(width, height) is { } objection) throw new InputException(objection);

        string Row(int y) => string.Concat(Enumerable.Range(0, (int)width).Select(x => TileAt(x, y, width, height, blockColumns)));
        string[] floor = [.. Enumerable.Range(0, (int)height).Select(Row)];
        var whole = new Area(0, 0, floor[0].Length - 1, floor.Length - 1);
        Cell[] slots = [.. whole.Cells().Where(cell => floor[cell.Y][cell.X] == Tile.Shelf)];
        new SeededRandom(seed).Shuffle<Cell>(slots);
        return Paint(floor, slots.Skip(Math.Max(1, (int)Math.Round(density * slots.Length))), Tile.EmptySlot);
    }

    /// <summary>Makes niches in the top, left and bottom walls, evenly spread and never side by side.</summary>
    public static string[] AddChargers(IReadOnlyList<string> floor, int count)
    {
        var (width, height) = (floor[0].Length, floor.Count);
        var along = Enumerable.Range(1, (width - 4) / 2).Select(place => 2 * place).ToList();
        Cell[] niches =
        [
            .. Enumerable.Reverse(along).Select(x => new Cell(x, 0)),
            .. Enumerable.Range(1, (height - 3) / 2).Select(place => new Cell(0, 2 * place)),
            .. along.Select(x => new Cell(x, height - 1)),
        ];
        if (count < 0 || count > niches.Length)
            throw new InputException($"this floor has room for 0 to {niches.Length} chargers, not {count}");
        var chosen = Enumerable.Range(0, count).Select(index => niches[(2 * index + 1) * niches.Length / (2 * count)]);
        return Paint(floor, chosen, Tile.Charger);
    }

    private static string[] Paint(IEnumerable<string> floor, IEnumerable<Cell> cells, char tile)
    {
        char[][] rows = [.. floor.Select(row => row.ToCharArray())];
        foreach (var (x, y) in cells) rows[y][x] = tile;
        return [.. rows.Select(row => new string(row))];
    }

    private static char TileAt(int x, int y, long width, long height, int blockColumns)
    {
        if (x == 0 || y == 0 || x == width - 1 || y == height - 1) return Tile.Wall;
        if (x == width - 2) return y % 2 == 0 && y < height - 2 ? Tile.Station : Tile.Floor;
        if (x > (BlockWidth + 1) * blockColumns) return Tile.Floor;
        return (x - 1) % (BlockWidth + 1) == 0 || (y - 1) % (BlockHeight + 1) == 0 ? Tile.Floor : Tile.Shelf;
    }
}
