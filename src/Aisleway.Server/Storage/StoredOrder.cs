using System.Text.Json.Serialization;
using Aisleway.Server.Common;
using Aisleway.Simulation.Orders;

namespace Aisleway.Server.Storage;

/// <summary>An order as it is on disk.</summary>
/// <param name="Id">Its name.</param>
/// <param name="State">How far it has got.</param>
/// <param name="Station">The station at which it is or was open.</param>
/// <param name="Lines">One for each SKU and location.</param>
/// <param name="Priority">Smaller goes first, and null last.</param>
/// <param name="Release">The step before which the fleet does not see it.</param>
/// <param name="Due">The step by which it should be done.</param>
/// <param name="ReleasedAt">The step from which its order time counts; on a site, the second.</param>
/// <param name="ClosedAt">That at which it was over.</param>
internal sealed record StoredOrder(
    string Id, OrderState State, Cell? Station, LineView[] Lines, int? Priority, double Release, double? Due, double ReleasedAt,
    double? ClosedAt)
{
    /// <summary>Whether planning has learnt of it.</summary>
    internal bool IsKnown { get; init; }

    public Order ToOrder() => new(Id, Lines.Select(line => line.ToLine())) { Priority = Priority, Release = Release, Due = Due };

    public SavedOrder ToSaved(StoredTimes times)
    {
        LineStatus[] lines = [.. Lines.Select(line => new LineStatus(line.ToLine(), line.Picked, line.Missing))];
        return new(ToOrder(), new(State, Station, lines), times.TickOf(ReleasedAt), IsKnown);
    }
}

/// <summary>A line of an order. It is stored as JSON, so names and meanings must stay.</summary>
/// <param name="Sku">The article.</param>
/// <param name="Units">How many are wanted.</param>
/// <param name="Location">The shelf to take them from, if the order names one.</param>
/// <param name="Picked">The units taken so far.</param>
/// <param name="Missing">The units that will never be, for lack of stock.</param>
internal sealed record LineView(string Sku, int Units, Cell? Location, int Picked, int Missing)
{
    public static LineView Of(LineStatus status) =>
        new(status.Line.Sku, status.Line.Units, status.Line.Location, status.Picked, status.Missing);

    public OrderLine ToLine() => new(Sku, Units) { Location = Location };
}

internal enum ReceiptState { Expected, Arrived, Done }

/// <summary>A receipt as it is on disk.</summary>
/// <param name="Id">Its name.</param>
/// <param name="State">Whether it is still to be released, is being stowed, or is all on shelves.</param>
/// <param name="Sku">The article.</param>
/// <param name="Units">How many come in.</param>
/// <param name="Stowed">How many of those are on shelves.</param>
/// <param name="Release">The step at which the goods arrive.</param>
internal sealed record ReceiptView(string Id, ReceiptState State, string Sku, int Units, int Stowed, double Release)
{
    public Receipt ToReceipt() => new(Id, Sku, Units) { Release = Release };

    public SavedReceipt ToSaved() => new(ToReceipt(), Units - Stowed, HasArrived: State != ReceiptState.Expected);
}

/// <summary>The units of one article on one shelf.</summary>
/// <param name="Sku">The article.</param>
/// <param name="Units">How many.</param>
internal sealed record StockView(string Sku, int Units) : ShelfKeys
{
    /// <summary>The side of the shelf, where faces count.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public char? Face { get; init; }

    public StockEntry ToEntry() => new(Shelf!.Value, Sku, Units) { Face = Face };
}

/// <summary>What a picker is asked to take.</summary>
/// <param name="Id">The name by which it is confirmed. No other pick ever has it.</param>
/// <param name="Station">Where the shelf stands.</param>
/// <param name="Shelf">The cell or node that names the shelf.</param>
/// <param name="Order">The order's id.</param>
/// <param name="Sku">The article.</param>
/// <param name="Units">How many.</param>
/// <param name="Taken">How many the picker has confirmed; null until then.</param>
internal sealed record PickView(string Id, Cell Station, Cell Shelf, string Order, string Sku, int Units, int? Taken)
{
    /// <summary>The side of the shelf, where faces count.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public char? Face { get; init; }
}

/// <summary>All that a shelf holds of an article: an entry for each face that has some.</summary>
internal sealed record HeldArticle(Cell Shelf, string Sku, StockEntry[] Faces);

/// <summary>The rows that one write adds or replaces.</summary>
internal sealed record OrderChanges(
    IEnumerable<StoredOrder> Orders, IEnumerable<ReceiptView> Receipts, IEnumerable<HeldArticle> Stock,
    IEnumerable<PickView> Picks);
