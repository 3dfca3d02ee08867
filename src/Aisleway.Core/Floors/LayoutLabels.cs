namespace Aisleway.Floors;

/// <summary>What the drawing of a floor calls its cells.</summary>
/// <param name="Locations">The name on each shelf that has one, in reading order. A wide rack's cells share theirs.</param>
/// <param name="AddressOf">For a spreadsheet, a cell's address in it, such as B2; empty if that is not known.</param>
internal sealed record LayoutLabels(IReadOnlyList<(string Name, Cell Cell)> Locations, Func<Cell, string>? AddressOf)
{
    public static LayoutLabels None { get; } = new([], null);
}
