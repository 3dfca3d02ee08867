using System.Text.Json.Serialization;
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

    /// <summary>The name of its <see cref="RobotType"/>; if null, it is of the fleet's first.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Type { get; init; }

    /// <summary>
    /// Its charge at the start, from 0 to 1. If null, a <see cref="Battery"/> is full, and batteries that go by hours are spread
    /// as in a fleet that has been running.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Charge { get; init; }

    internal Origin Origin { get; init; }

    /// <summary>Reads a table with the columns <c>id,x,y</c> or, for a site, <c>id,node</c>.</summary>
    /// <exception cref="InputException">The file cannot be read, or is no such table.</exception>
    public static IReadOnlyList<Robot> Load(string path) => WorkloadReader.Robots(TextFile.Load(path));

    /// <summary>Robots <c>r1</c>, <c>r2</c>, … on different cells, from each of which work can be reached.</summary>
    /// <param name="layout">The floor. On a site, they take the places of its own robots and its parking places first.</param>
    /// <param name="count">How many.</param>
    /// <param name="seed">Fixes the cells.</param>
    /// <param name="radius">On a site: of the disc that each fills, in metres.</param>
    /// <exception cref="InputException">The floor has no room for that many.</exception>
    public static IReadOnlyList<Robot> AtRandom(Floor layout, int count, long seed = 0, double radius = Site.UsualRadius)
    {
        Limits.CheckRobotCount(count, default);
        Limits.CheckRadius(radius, "a robot");
        return RandomRobots.On(layout, new string?[count], new(types: null, usual: null, radius), seed);
    }
}
