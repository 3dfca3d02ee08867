using System.Text.RegularExpressions;
using Aisleway.Floors;

namespace Aisleway.Formats.Drawings;

/// <summary>Tells what the names on a floor name: a shelf's location such as A02-13, or a station or charger such as P1.</summary>
internal sealed partial class NamedCells
{
    // A rack that is merged or repeated over more cells than this is more likely a code for a kind of cell.
    private const int MostCellsOfANumber = 4;

    private readonly Drawing _drawing;
    private readonly string?[] _shapes;
    private readonly Dictionary<string, int> _namesByStem;
    private readonly HashSet<Colour?> _shelfFills;
    private readonly string? _shelfShape;
    private readonly bool _hasOtherShelves, _numbersAreNames;

    /// <param name="drawing">The drawing.</param>
    /// <param name="shapes">Each mark's pattern, if it could be a name.</param>
    /// <param name="counts">How many of the floor's cells show each mark whose meaning is still open.</param>
    /// <param name="hasOtherShelves">Whether some shelves are drawn without a name.</param>
    public NamedCells(Drawing drawing, string?[] shapes, int[] counts, bool hasOtherShelves)
    {
        _drawing = drawing;
        _shapes = shapes;
        int[] names = [.. Enumerable.Range(0, counts.Length).Where(mark => counts[mark] > 0 && shapes[mark] is not null)];
        _namesByStem = names.CountBy(mark => StemOf(TextOf(mark))).ToDictionary();
        int[] plain = Array.FindAll(names, mark => AbbreviatedTile(TextOf(mark)) is null && !Fixture().IsMatch(TextOf(mark)));
        _shelfShape = plain.CountBy(mark => shapes[mark]!).OrderByDescending(entry => entry.Value).FirstOrDefault().Key;
        _shelfFills = [.. plain.Where(mark => shapes[mark] == _shelfShape).Select(mark => drawing.Marks[mark].Fill)];
        _hasOtherShelves = hasOtherShelves || plain.Length > 0;
        int[] numbers = Array.FindAll(names, mark => !TextOf(mark).Any(char.IsLetter) && shapes[mark]!.Length == 1);
        _numbersAreNames =
            !hasOtherShelves && numbers.Length > 2 && numbers.Sum(mark => counts[mark]) <= MostCellsOfANumber * numbers.Length;
    }

    /// <summary>What a name such as P1, WS-2 or CH3 seems to stand for.</summary>
    public static char? AbbreviatedTile(string text) => Abbreviation().Match(text).Groups[1].Value.ToUpperInvariant() switch
    {
        "P" or "PS" or "PK" or "WS" or "ST" or "STN" => Tile.Station,
        "C" or "CH" or "CS" or "CHG" => Tile.Charger,
        "R" or "RS" or "REP" => Tile.Replenishment,
        _ => null,
    };

    /// <summary>Null if the mark is no name, or could name either.</summary>
    public char? TileOf(int mark)
    {
        var (text, fill) = _drawing.Marks[mark];
        if (_shapes[mark] is not { } shape || Fixture().IsMatch(text)) return null;
        if (shape == "9" && !_numbersAreNames) return null;
        if (AbbreviatedTile(text) is not { } tile)
            return shape == _shelfShape || (_shelfFills.Contains(fill) && !Word().IsMatch(text)) ? Tile.Shelf : null;
        // With nothing else to be shelves, R1 is rack 1.
        if (!_hasOtherShelves && tile != Tile.Station) return tile == Tile.Replenishment ? Tile.Shelf : tile;
        if (shape != _shelfShape) return tile;

        // Among the racks A1 and B1, C1 may be the next rack or a charger.
        string stem = StemOf(text);
        int inRackBefore = _namesByStem.GetValueOrDefault($"{(char)(stem[0] - 1)}{stem[1..]}");
        if (inRackBefore == 0) return tile;
        bool isAsLong = 2 * _namesByStem[stem] > inRackBefore;
        return (isAsLong, _shelfFills.Contains(fill)) switch
        {
            (true, true) => Tile.Shelf,
            (false, false) => tile,
            _ => null,
        };
    }

    private static string StemOf(string text) => Legend.Stem(text).ToUpperInvariant();

    private string TextOf(int mark) => _drawing.Marks[mark].Text;

    [GeneratedRegex("^([A-Za-z]{1,3})[ _-]?[0-9]{1,3}$")]
    private static partial Regex Abbreviation();

    [GeneratedRegex(@"\p{L}{3}")]
    private static partial Regex Word();

    // Numbered things that are no shelves, and that a robot may or may not drive over.
    [GeneratedRegex(@"^(door|dock|gate|lift|exit|room|zone|area|robot|agv|amr|park|parking|buffer|queue|desk|table|ramp)(?!\p{L})",
        RegexOptions.IgnoreCase)]
    private static partial Regex Fixture();
}
