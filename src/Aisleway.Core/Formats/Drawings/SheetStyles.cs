using System.Xml.Linq;
using Aisleway.Common;

namespace Aisleway.Formats.Drawings;

internal readonly record struct CellStyle(Colour? Fill, bool HasBorder);

/// <summary>The fill and border of each of a workbook's cell styles (ECMA-376, part 1, 18.8).</summary>
internal sealed class SheetStyles
{
    // The colours that an index means unless the workbook lists its own. 0 to 7 repeat 8 to 15, and 64 is the text's.
    private const string Palette =
        "000000 FFFFFF FF0000 00FF00 0000FF FFFF00 FF00FF 00FFFF 000000 FFFFFF FF0000 00FF00 0000FF FFFF00 FF00FF 00FFFF "
        + "800000 008000 000080 808000 800080 008080 C0C0C0 808080 9999FF 993366 FFFFCC CCFFFF 660066 FF8080 0066CC CCCCFF "
        + "000080 FF00FF FFFF00 00FFFF 800080 800000 008080 0000FF 00CCFF CCFFFF CCFFCC FFFF99 99CCFF FF99CC CC99FF FFCC99 "
        + "3366FF 33CCCC 99CC00 FFCC00 FF9900 FF6600 666699 969696 003366 339966 003300 333300 993300 993366 333399 333333 000000";

    private const string OfficeTheme = "FFFFFF 000000 E7E6E6 44546A 4472C4 ED7D31 A5A5A5 FFC000 5B9BD5 70AD47 0563C1 954F72";

    // A sheet counts each light colour before its dark one, though the theme lists them the other way round.
    private static readonly string[] _themeOrder =
        ["lt1", "dk1", "lt2", "dk2", "accent1", "accent2", "accent3", "accent4", "accent5", "accent6", "hlink", "folHlink"];

    private readonly string?[] _palette, _theme;
    private readonly CellStyle[] _styles;

    public SheetStyles(XElement? styles, XElement? theme)
    {
        string?[] listed = [.. Children(styles, "colors", "indexedColors", "rgbColor").Select(colour => Text(colour, "rgb"))];
        _palette = [.. listed, .. Palette.Split(' ').Skip(listed.Length)];
        _theme = theme is null ? OfficeTheme.Split(' ') : Array.ConvertAll(_themeOrder, name => ThemeColour(theme, name));
        Colour?[] fills = [.. Children(styles, "fills", "fill").Select(FillOf)];
        bool[] borders =
            [.. Children(styles, "borders", "border")
                .Select(sides => sides.Elements().Any(side => Text(side, "style") is not (null or "none")))];
        _styles =
        [
            .. Children(styles, "cellXfs", "xf").Select(style => new CellStyle(
                fills.ElementAtOrDefault(Index(style, "fillId") ?? 0), borders.ElementAtOrDefault(Index(style, "borderId") ?? 0))),
        ];
    }

    public CellStyle this[int style] => _styles.ElementAtOrDefault(style);

    /// <summary>The elements at a path of names, in any namespace, as strict and transitional workbooks differ in that.</summary>
    public static IEnumerable<XElement> Children(XElement? parent, params string[] path) => path.Aggregate(
        parent is null ? [] : Enumerable.Repeat(parent, 1),
        (elements, name) => elements.Elements().Where(child => child.Name.LocalName == name));

    public static string? Text(XElement? element, string attribute) =>
        element?.Attributes().FirstOrDefault(other => other.Name.LocalName == attribute)?.Value;

    private static int? Index(XElement element, string attribute) =>
        Text(element, attribute) is { } text ? Numbers.Int(text) : null;

    private static string? ThemeColour(XElement theme, string name)
    {
        var colour = Children(theme, "themeElements", "clrScheme", name).Elements().FirstOrDefault();
        return Text(colour, "lastClr") ?? Text(colour, "val");
    }

    private Colour? FillOf(XElement fill)
    {
        var pattern = Children(fill, "patternFill").FirstOrDefault();
        var colour = Text(pattern, "patternType") is null or "none"
            ? Children(fill, "gradientFill", "stop", "color").Select(ColourOf).FirstOrDefault(stop => stop?.IsWhite == false)
            // Hatching that names no colour is black.
            : Children(pattern, "fgColor").Select(ColourOf).FirstOrDefault() ?? new Colour(0);
        return colour?.IsWhite == false ? colour : null;
    }

    private Colour? ColourOf(XElement colour)
    {
        string? digits = Index(colour, "theme") is { } inTheme ? _theme.ElementAtOrDefault(inTheme)
            : Text(colour, "rgb")
                ?? (Index(colour, "indexed") is { } index ? _palette.ElementAtOrDefault(index) ?? "FFFFFF" : null);
        return Colour.Parse(digits)?.Tinted(Numbers.Real(Text(colour, "tint") ?? "0") ?? 0);
    }
}
