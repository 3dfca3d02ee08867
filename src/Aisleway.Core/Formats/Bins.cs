using System.Text.RegularExpressions;
using Aisleway.Common;

namespace Aisleway.Formats;

/// <summary>A shelf, and the face of it that a location names, if it names one.</summary>
internal readonly record struct ShelfFace(Cell Shelf, char? Face = null);

/// <summary>Reads the faces of shelves, and the names of bins such as E2-08-A-02, which is on face A of shelf E2-08.</summary>
internal static partial class Bins
{
    private const string Faces = "ABCDEFGH", Separators = "-._/ ";

    // Any face takes as long to turn to as any other, so it only matters that they differ.
    private static readonly (char Face, string[] Words)[] _faceWords =
    [
        ('A', ["FRONT", "NORTH", "N", "VORN", "VORNE"]), ('B', ["BACK", "REAR", "SOUTH", "S", "HINTEN"]),
        ('C', ["LEFT", "L", "WEST", "W", "LINKS"]), ('D', ["RIGHT", "R", "RECHTS"]), ('E', ["EAST"]),
    ];

    /// <summary>The face in a row's column of that name; null for a blank.</summary>
    public static char? FaceOf(TableRow row)
    {
        if (row.Text("face") is not [_, ..] text) return null;
        string word = Spelling.Key(text).Replace("FACE", "").Replace("SIDE", "");
        if (word is [var letter] && Faces.Contains(letter)) return letter;
        if (Numbers.Int(text.Any(char.IsLetter) ? word : text) is >= 1 and <= 8 and var number) return Faces[number - 1];
        return Array.Find(_faceWords, face => face.Words.Contains(word)) is { Words: not null } named
            ? named.Face
            : throw row.RefuseValue(
                "face",
                "; a face is A to H, 1 to 8, or a word such as front or back. "
                + $"To do without, give {row.Header.FlagToIgnore("face")}");
    }

    /// <summary>What a row's location names: a shelf, or else a bin on one. Null if it is neither.</summary>
    public static ShelfFace? Locate(TableRow row, Floor? floor) => floor is null or Layout { HasNames: false }
        ? null
        : Locate(row.Text("location"), floor, rest => row.RefuseValue("location", rest));

    /// <summary>The same for a name. The last argument makes the error from the words that follow the name.</summary>
    public static ShelfFace? Locate(string name, Floor floor, Func<string, InputException> refuse)
    {
        if (floor.Locate(name) is { } exact) return new(exact);
        if (Bin().Match(UnicodeForms.Plain(name)) is not { Success: true, Groups: var parts }) return null;
        string shelf = parts["shelf"].Value;
        var shelves = Named(floor, shelf).ToList();
        // Where shelves' own names end in a letter, this is more likely one of those, and not drawn.
        bool lettersNameShelves = shelves.Count > 0 && Faces.Any(face => Named(floor, $"{shelf}{parts["gap"]}{face}").Any());
        if (shelves.Count > 1 || lettersNameShelves)
            throw refuse($", which could be on '{Quote.Shorten(shelf)}' or another shelf; name the shelf");
        return shelves is [var only] ? new(only, char.ToUpperInvariant(parts["face"].Value[0])) : null;
    }

    // A drawing may have dashes in its names where a label has dots.
    private static IEnumerable<Cell> Named(Floor floor, string name) => floor.Locate(name) is { } exact
        ? [exact]
        : Separators.Select(mark => floor.Locate(string.Join(mark, name.Split([.. Separators])))).OfType<Cell>().Distinct();

    [GeneratedRegex(@"^(?<shelf>.+)(?<gap>[-._/ ]|(?<=[0-9]))(?<face>[A-Ha-h])([-._/ ]?[0-9]{1,3}([-._/ ][0-9]{1,3})?)?$")]
    private static partial Regex Bin();
}
