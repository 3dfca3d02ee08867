using Aisleway.Floors;

namespace Aisleway.Formats.Drawings;

/// <summary>A floor's tiles, and how they were read.</summary>
/// <param name="Rows">The tiles.</param>
/// <param name="LineOf">The line of the file on which a row stands.</param>
internal sealed record DrawnFloor(string[] Rows, Func<int, int> LineOf)
{
    /// <summary>The file or sheet of each level that the rows make, the lowest first.</summary>
    public required IReadOnlyList<TextFile> Sources { get; init; }

    /// <summary>Where its first cell is drawn, as far as that shows how it lies over another level.</summary>
    public Cell Corner { get; init; }

    public LayoutLabels Labels { get; init; } = LayoutLabels.None;

    /// <summary>Where the floor is among the cells of a sheet or a table, such as B4:Y17.</summary>
    public string? Range { get; init; }

    /// <summary>What was guessed or passed over.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The texts and colours that were read as each tile.</summary>
    public IReadOnlyList<(char Tile, string Marks)> Key { get; init; } = [];
}
