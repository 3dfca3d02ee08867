using System.Text.Json.Serialization;

namespace Aisleway;

/// <summary>A spot that takes one robot: a layout's cell, counted from 0 at the top left, or a site's node by its name.</summary>
/// <param name="X">The column.</param>
/// <param name="Y">The row.</param>
public readonly record struct Cell(int X, int Y)
{
    /// <summary>The node of a site that has this id.</summary>
    public Cell(string name)
        : this(0, 0) => Name = name;

    /// <summary>On a layout with levels: from 0, upwards.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Level { get; init; }

    /// <summary>On a site, the node's id; null on a layout.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Name { get; init; }

    /// <summary>The cell as <c>(x, y)</c>, with its level if that is upstairs; or its name in quotes.</summary>
    public override string ToString() =>
        Name is not null ? $"'{Name}'" : Level == 0 ? $"({X}, {Y})" : $"({X}, {Y}) on level {Level}";

    internal int ManhattanTo(Cell other) => Math.Abs(X - other.X) + Math.Abs(Y - other.Y);
}
