using System.Xml.Linq;
using Aisleway.Common;

namespace Aisleway.Formats.Sites;

/// <summary>The ways in which an openTCS model holds its values, whatever its XML namespace.</summary>
internal static class OpenTcsElements
{
    public const double MillimetresInMetre = 1000;

    public static IEnumerable<XElement> Children(this XElement element, string name) =>
        element.Elements().Where(child => child.Name.LocalName == name);

    public static string? Text(this XElement element, string attribute) =>
        element.Attribute(attribute)?.Value is { Length: > 0 } text ? text : null;

    /// <summary>The names of its children of one kind, such as a block's members.</summary>
    public static string[] Names(this XElement element, string kind) =>
        [.. element.Children(kind).Select(child => child.Text("name")).OfType<string>()];

    public static string? Property(this XElement element, string name) =>
        element.Children("property").FirstOrDefault(property => property.Text("name") == name)?.Text("value");

    public static bool IsLocked(this XElement element) => element.Text("locked")?.Trim().ToUpperInvariant() is "TRUE" or "1";

    /// <summary>Millimetres as metres. Null if the attribute is left out.</summary>
    public static double? Metres(this XElement element, string attribute, SitePart part) => element.Text(attribute) is { } text
        ? Numbers.Invariant(text) / MillimetresInMetre
            ?? throw part.Refuse($"has '{Quote.Shorten(text)}' for '{attribute}', which is no number")
        : null;
}
