using Aisleway.Floors;

namespace Aisleway.Formats.Drawings;

/// <summary>Finds and reads the levels of a floor that is drawn a value a cell: in delimited text, or in a workbook.</summary>
internal sealed class DrawnLevels(TextFile file, string? legend)
{
    private readonly TextFile? _legendSheet = file.SheetTitled("legend") ?? file.SheetTitled("key");
    private readonly Dictionary<TextFile, DrawingReader[]> _readers = [];

    public DrawnFloor Read(IEnumerable<Drawing> levels) =>
        Join([.. levels.Select(level => new DrawingReader(level, legend, null))]);

    /// <summary>The floor, and the sheet that holds it; or the workbook, if several do.</summary>
    public (TextFile Sheet, DrawnFloor Floor) ReadWorkbook()
    {
        // A legend that was typed wrongly is no fault of any sheet.
        Legend.Parse(legend);
        if (LevelSheets() is [_, _, ..] sheets)
        {
            file.Notes.Add($"the levels, from 0 upwards, are the sheets {string.Join(", ", sheets.Select(Quoted))}");
            return (file, Join([.. sheets.SelectMany(ReadersOf)], bySheets: true));
        }
        // If no sheet is understood, the questions should be about the one that is most like a drawing.
        var chosen = file.Sheet(
            "layout",
            sheet => Holds(sheet, level => level.IsUnderstood),
            () => _readers.OrderByDescending(entry => entry.Value.Sum(level => level.SymbolCells)).FirstOrDefault().Key,
            "; or, if they are levels, call them Level 0, Level 1 and so on");
        return (chosen, Join(ReadersOf(chosen)));
    }

    private static string Quoted(TextFile sheet) => $"'{sheet.Source!.Title}'";

    // A title alone makes a level, so that two designs side by side never become one building.
    private TextFile[] LevelSheets()
    {
        var titled = file.Sheets.Select(sheet => (Sheet: sheet, Height: LevelTitles.HeightOf(sheet.Source!.Title))).ToList();
        List<(TextFile Sheet, double Height)> levels =
            [.. titled.Where(one => one.Height is not null).Select(one => (one.Sheet, one.Height!.Value))];
        if (levels.Count == 0) return [];
        bool HasElevator(TextFile sheet) => Holds(sheet, level => level.Has(Tile.Elevator));
        if (file.SheetTitled("layout") is { } named && !HasElevator(named)) return [];
        var others = titled.Where(one => one.Height is null).Select(one => one.Sheet).Where(HasElevator).ToList();
        if (others is [var ground] && (levels.Count == 1 || levels.TrueForAll(level => level.Height is > 0 and < 1 or > 1)))
            levels.Add((ground, levels.Exists(level => level.Height == 0) ? 1 : 0));
        else if (levels.Count > 1)
            file.Notes.AddRange(others.Select(sheet => $"the sheet {Quoted(sheet)} is left out, as its title names no level"));
        return LevelTitles.InOrder(file, levels);
    }

    private bool Holds(TextFile sheet, Predicate<DrawingReader> wanted)
    {
        try
        {
            return sheet != _legendSheet && Array.Exists(ReadersOf(sheet), wanted);
        }
        catch (InputException)
        {
            return false;
        }
    }

    private DrawingReader[] ReadersOf(TextFile sheet)
    {
        if (_readers.TryGetValue(sheet, out var known)) return known;
        var key = _legendSheet is null || sheet == _legendSheet ? null : SheetDrawing.Of(_legendSheet);
        return _readers[sheet] =
            [.. LevelBreaks.Split(SheetDrawing.Of(sheet), legend).Select(level => new DrawingReader(level, legend, key))];
    }

    private DrawnFloor Join(DrawingReader[] levels, bool bySheets = false)
    {
        if (levels is [var only]) return only.Read();
        var floors = levels.Select(level => level.WithLegendsOf(levels).Read());
        // Within one text or sheet, the line on which a level begins says nothing of where it lies.
        return LevelStack.Join(
            [.. floors.Select(floor => bySheets ? floor : floor with { Corner = floor.Corner with { Y = 0 } })], file);
    }
}
