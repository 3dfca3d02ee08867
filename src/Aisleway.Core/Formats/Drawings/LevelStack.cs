using Aisleway.Common;
using Aisleway.Floors;

namespace Aisleway.Formats.Drawings;

/// <summary>Joins the levels of a floor, each of which was read by itself. What a level does not cover is wall.</summary>
internal sealed class LevelStack
{
    private readonly IReadOnlyList<DrawnFloor> _levels;

    // Where each level begins in the whole.
    private readonly Cell[] _corners;
    private readonly int _width, _height;

    private LevelStack(IReadOnlyList<DrawnFloor> levels)
    {
        _levels = levels;
        var least = new Cell(levels.Min(level => level.Corner.X), levels.Min(level => level.Corner.Y));
        _corners = AreMerelyShifted(levels)
            ? new Cell[levels.Count]
            : [.. levels.Select(level => new Cell(level.Corner.X - least.X, level.Corner.Y - least.Y))];
        _width = levels.Zip(_corners, (level, corner) => corner.X + level.Rows[0].Length).Max();
        _height = levels.Zip(_corners, (level, corner) => corner.Y + level.Rows.Length).Max();
    }

    public static DrawnFloor Join(IReadOnlyList<DrawnFloor> levels, TextFile file) =>
        levels is [var only] ? only : new LevelStack(levels).Joined(file);

    // A longer title moves a level in its sheet, but its size and its elevators show where it belongs.
    private static bool AreMerelyShifted(IReadOnlyList<DrawnFloor> levels) =>
        levels.DistinctBy(level => (level.Rows[0].Length, level.Rows.Length)).Count() == 1
        && levels.SelectMany(level => string.Concat(level.Rows).Index().Where(cell => cell.Item == Tile.Elevator))
            .CountBy(cell => cell.Index).All(stops => stops.Value > 1);

    private DrawnFloor Joined(TextFile file)
    {
        if ((long)_width * _height * _levels.Count > Limits.Cells)
            throw file.Refuse($"{_levels.Count} levels of {_width} × {_height} cells are over the limit of {Limits.Cells} cells");
        var rows = Enumerable.Range(0, _levels.Count).SelectMany(_ => Enumerable.Range(0, _height), RowOf);
        bool hasAddresses = _levels.All(level => level.Labels.AddressOf is not null);
        var marks = _levels.SelectMany(level => level.Key).GroupBy(key => key.Tile, key => key.Marks);
        return new([.. rows], row => LineOf(row / _height, row % _height))
        {
            Sources = [.. _levels.Select(level => level.Sources[0])],
            Labels = new(Locations(), hasAddresses ? AddressOf : null),
            Notes = [.. _levels.SelectMany((level, index) => level.Notes.Select(note => $"on level {index}, {note}"))],
            Key = [.. marks.Select(tile => (tile.Key, tile.MaxBy(text => text.Length)!))],
        };
    }

    private string RowOf(int level, int y)
    {
        string drawn = _levels[level].Rows.ElementAtOrDefault(y - _corners[level].Y) ?? "";
        return drawn.PadLeft(_corners[level].X + drawn.Length, Tile.Wall).PadRight(_width, Tile.Wall);
    }

    private int LineOf(int level, int y)
    {
        int row = y - _corners[level].Y, nearest = Math.Clamp(row, 0, _levels[level].Rows.Length - 1);
        return _levels[level].LineOf(nearest) + row - nearest;
    }

    private string AddressOf(Cell cell) =>
        $"{Worksheet.ColumnName(_levels[cell.Level].Corner.X + cell.X - _corners[cell.Level].X)}{LineOf(cell.Level, cell.Y)}";

    private List<(string Name, Cell Cell)> Locations()
    {
        List<(string Name, Cell Cell)> locations = [];
        Dictionary<string, int> levelsByName = new(StringComparer.OrdinalIgnoreCase);
        foreach (var (index, level) in _levels.Index())
        {
            foreach (var (name, (x, y)) in level.Labels.Locations)
            {
                if (!levelsByName.TryAdd(name, index) && levelsByName[name] != index)
                {
                    throw level.Sources[0].Refuse(
                        $"shelves on levels {levelsByName[name]} and {index} are both named '{Quote.Shorten(name)}'; rename one",
                        level.LineOf(y));
                }
                locations.Add((name, new(x + _corners[index].X, y + _corners[index].Y) { Level = index }));
            }
        }
        return locations;
    }
}
