using Aisleway.Common;
using Aisleway.Floors;
using Aisleway.Formats;
using Aisleway.Formats.Orders;

namespace Aisleway;

/// <summary>A part of every day in which stations are open, or with <see cref="IsBreak"/>, closed.</summary>
/// <param name="Start">Its first moment.</param>
/// <param name="End">Its last. Unless that is later than the start, it is on the next day.</param>
public sealed record Shift(TimeOnly Start, TimeOnly End)
{
    private const int StationsListed = 8;

    /// <summary>If null, it holds for every station that has no shifts, or no breaks, of its own.</summary>
    public Cell? Station { get; init; }

    /// <summary>Whether it is taken out of the shifts.</summary>
    public bool IsBreak { get; init; }

    internal Origin Origin { get; init; }

    /// <summary>Reads a table with <c>start,end</c>, and optionally <c>x,y</c> or <c>station</c>.</summary>
    /// <exception cref="InputException">The file cannot be read, or is no such table.</exception>
    public static IReadOnlyList<Shift> Load(string path) => ShiftReader.Read(TextFile.Load(path));

    /// <summary>The vertex that it names, which may be no station's.</summary>
    internal int? VertexOn(Floor floor) => Station switch
    {
        null => null,
        { Name: { } name } when floor is Layout layout => StationNamed(name, layout),
        { Name: { } name } => floor.VerticesOf(name, Refuse).OrderBy(vertex => floor.TileAt(vertex) == Tile.Floor).First(),
        { } cell => floor.VertexAt(cell, Refuse),
    };

    internal InputException Refuse(string fact) => Origin.Refuse($"a shift is at no station: {fact}");

    private int StationNamed(string name, Layout layout)
    {
        if (layout.StationNamed(name) is { } station) return layout.VertexAt(station);
        string known = string.Join(", ", layout.Stations.Take(StationsListed).Select(layout.Describe));
        string cause = $"'{Quote.Shorten(name)}' is none. Give its x and y, or its cell in the drawing; there are {known}";
        return layout.VerticesOf(name, _ => Refuse(cause))[0];
    }
}
