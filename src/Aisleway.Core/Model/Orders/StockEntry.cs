namespace Aisleway;

/// <summary>The units of one article on one shelf.</summary>
/// <param name="Shelf">The cell on which the layout shows the shelf.</param>
/// <param name="Sku">The article.</param>
/// <param name="Units">How many.</param>
public sealed record StockEntry(Cell Shelf, string Sku, int Units)
{
    internal Origin Origin { get; init; }
}
