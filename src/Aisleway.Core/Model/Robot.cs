using Aisleway.Formats;
using Aisleway.Model;

namespace Aisleway;

/// <summary>A robot as it joins a fleet.</summary>
/// <param name="id">Its name, unique in the fleet.</param>
/// <param name="start">The cell on which it starts.</param>
public sealed class Robot(string id, Cell start)
{
    /// <summary>Its name, unique in the fleet.</summary>
    public string Id { get; } = id;

    /// <summary>The cell on which it starts.</summary>
    public Cell Start { get; } = start;

    internal Origin Origin { get; init; }

    /// <summary>Reads a CSV file with the columns <c>id,x,y</c>.</summary>
    /// <exception cref="InputException">The file cannot be read, or is no such table.</exception>
    public static IReadOnlyList<Robot> Load(string path) => WorkloadReader.Robots(TextFile.Load(path));

    /// <summary>Robots <c>r1</c>, <c>r2</c>, … on different cells, from each of which a shelf can be reached.</summary>
    /// <exception cref="InputException">The layout has no room for that many.</exception>
    public static IReadOnlyList<Robot> AtRandom(Layout layout, int count, long seed = 0) =>
        RandomWorkload.Robots(layout, count, seed);
}
