using System.Text.Json.Serialization;

namespace Aisleway.Server.Common;

/// <summary>The keys that name a shelf: x, y and any level on a layout, and its location on a site.</summary>
internal record ShelfKeys
{
    /// <summary>The column in which the layout shows the shelf.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? X { get; init; }

    /// <summary>Its row.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Y { get; init; }

    /// <summary>Its level, if that is not 0.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Level { get; init; }

    /// <summary>On a site, in place of those: the node on which the shelf begins. A request may give the shelf's name.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Location { get; init; }

    internal Cell? Shelf
    {
        get => CellOf(X, Y, Level, Location);
        init
        {
            Location = value?.Name;
            if (value is { Name: null } cell) (X, Y, Level) = (cell.X, cell.Y, cell.Level == 0 ? null : cell.Level);
        }
    }

    /// <summary>Null if no key is given.</summary>
    public static Cell? CellOf(int? x, int? y, int? level, string? name) => (x, y, level, name) switch
    {
        (null, null, null, _) => name is null ? null : new(name),
        (_, _, _, not null) => throw new InputException("give either x and y, for a layout, or a node's name, for a site"),
        ({ } column, { } row, _, _) => new(column, row) { Level = level ?? 0 },
        _ => throw new InputException($"a cell needs both x and y, and this lacks '{(x is null ? "x" : "y")}'"),
    };

    /// <summary>The node on which a site's shelf of that name begins; any other cell as it is.</summary>
    public static Cell? HomeOf(Cell? shelf, Floor floor) =>
        shelf?.Name is { } name && floor is Site ? floor.Locate(name) ?? shelf : shelf;
}
