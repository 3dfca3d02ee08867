using System.Text.Json.Serialization;

namespace Aisleway.Server.Common;

/// <summary>The keys that name a shelf: x and y on a layout, and its location on a site.</summary>
internal record ShelfKeys
{
    /// <summary>The column in which the layout shows the shelf.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? X { get; init; }

    /// <summary>Its row.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Y { get; init; }

    /// <summary>On a site, in place of those: the node on which the places put the shelf.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Location { get; init; }

    internal Cell? Shelf
    {
        get => CellOf(X, Y, Location);
        init => (X, Y, Location) = value is { Name: null } cell ? (cell.X, cell.Y, null) : ((int?)null, (int?)null, value?.Name);
    }

    /// <summary>Null if no key is given.</summary>
    public static Cell? CellOf(int? x, int? y, string? name) => (x, y, name) switch
    {
        (null, null, _) => name is null ? null : new(name),
        (_, _, not null) => throw new InputException("give either x and y, for a layout, or a node's name, for a site"),
        ({ } column, { } row, _) => new(column, row),
        _ => throw new InputException($"a cell needs both x and y, and this lacks '{(x is null ? "x" : "y")}'"),
    };
}
