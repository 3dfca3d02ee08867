using Aisleway.Formats;

namespace Aisleway;

/// <summary>A breakdown or delay. The fleet's planning learns of it only when it happens.</summary>
/// <param name="Robot">The robot's id.</param>
/// <param name="Start">The last step in which the robot can move.</param>
/// <param name="Duration">The steps for which it then cannot; null for good.</param>
public sealed record Fault(string Robot, double Start, double? Duration)
{
    internal Origin Origin { get; init; }

    /// <summary>Reads a table with the columns <c>robot,start,duration</c>.</summary>
    /// <exception cref="InputException">The file cannot be read, or is no such table.</exception>
    public static IReadOnlyList<Fault> Load(string path) => WorkloadReader.Faults(TextFile.Load(path));
}
