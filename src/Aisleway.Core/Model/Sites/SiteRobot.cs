using Aisleway.Formats;
using Aisleway.Formats.Sites;

namespace Aisleway;

/// <summary>A robot as it joins a fleet on a site.</summary>
/// <param name="Id">Its name, unique in the fleet.</param>
/// <param name="Node">The id of the node on which it starts.</param>
public sealed record SiteRobot(string Id, string Node)
{
    internal Origin Origin { get; init; }

    /// <summary>Reads a table with the columns <c>id,node</c>.</summary>
    /// <exception cref="InputException">The file cannot be read, or is no such table.</exception>
    public static IReadOnlyList<SiteRobot> Load(string path) => SiteWorkReader.Robots(TextFile.Load(path));
}
