using System.Text.Json.Serialization;
using Aisleway.Model;
using Aisleway.Server.Common;
using Aisleway.Simulation.Orders;

namespace Aisleway.Server.Storage;

/// <summary>An order as it is on disk.</summary>
/// <param name="Id">Its name.</param>
/// <param name="State">How far it has got.</param>
/// <param name="Station">The station at which it is or was open.</param>
/// <param name="Lines">As they were sent.</param>
/// <param name="Priority">Smaller goes first, and null last.</param>
/// <param name="Release">The time before which the fleet does not see it.</param>
/// <param name="Due">The time by which it should be done.</param>
/// <param name="ReleasedAt">The step from which its order time counts; on a site, the second.</param>
/// <param name="ClosedAt">That at which it was over.</param>
internal sealed record StoredOrder(
    string Id, OrderState State, Cell? Station, LineView[] Lines, int? Priority, WorkTime Release, WorkTime? Due,
    double ReleasedAt, double? ClosedAt)
{
    /// <summary>While it awaits goods: a SKU of which the shelves have too little for it.</summary>
    public string? Lacks { get; init; }

    /// <summary>Whether planning has learnt of it.</summary>
    internal bool IsKnown { get; init; }

    public static Order OrderOf(string id, IEnumerable<OrderLine> lines, int? priority, WorkTime? release, WorkTime? due) =>
        new(id, lines)
        {
            Priority = priority,
            Release = release?.Step ?? 0,
            ReleaseDate = release?.Date,
            Due = due?.Step,
            DueDate = due?.Date,
        };

    public Order ToOrder() => OrderOf(Id, Lines.Select(line => line.ToLine()), Priority, Release, Due);

    public SavedOrder ToSaved(StoredTimes times)
    {
        LineStatus[] lines =
        [
            .. Lines.GroupBy(line => LineView.KeyOf(line.ToLine())).Select(same =>
                new LineStatus(same.First().ToLine(), same.Sum(line => line.Picked), same.Sum(line => line.Missing))),
        ];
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
    /// <summary>Its name within the order, if it was given one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Id { get; init; }

    /// <summary>What lines have in common that the fleet takes as one.</summary>
    public static (string Sku, Cell? Location) KeyOf(OrderLine line) => (line.Sku, line.Location);

    /// <summary>Of lines that the fleet takes as one, the first are picked first, and the last go without.</summary>
    public static LineView[] Of(TrackedOrder order)
    {
        var rest =
            order.Lines.ToDictionary(line => KeyOf(line.Source), line => (line.Picked, Filled: line.Source.Units - line.Missing));
        LineView Next(OrderLine line)
        {
            var (picked, filled) = rest[KeyOf(line)];
            rest[KeyOf(line)] = (picked - line.Units, filled - line.Units);
            int missing = line.Units - Math.Clamp(filled, 0, line.Units);
            return new(line.Sku, line.Units, line.Location, Math.Clamp(picked, 0, line.Units), missing) { Id = line.Id };
        }

        return [.. order.Source.Lines.Select(Next)];
    }

    public OrderLine ToLine() => new(Sku, Units) { Id = Id, Location = Location };
}

internal enum ReceiptState { Expected, Arrived, Done, Cancelled }

/// <summary>A receipt as it is on disk.</summary>
/// <param name="Id">Its name.</param>
/// <param name="State">Whether it is still to be released, is being stowed, is all on shelves, or was cancelled.</param>
/// <param name="Sku">The article.</param>
/// <param name="Units">How many come in.</param>
/// <param name="Stowed">How many of those are on shelves.</param>
/// <param name="Release">When the goods arrive.</param>
internal sealed record ReceiptView(string Id, ReceiptState State, string Sku, int Units, int Stowed, WorkTime Release)
{
    public static ReceiptView Of(TrackedReceipt receipt)
    {
        var state = receipt switch
        {
            { Cancelled: > 0 } => ReceiptState.Cancelled,
            { Left: 0 } => ReceiptState.Done,
            _ => receipt.HasArrived ? ReceiptState.Arrived : ReceiptState.Expected,
        };
        var (id, sku, units) = receipt.Source;
        var release = WorkTime.Of(receipt.Source.Release, receipt.Source.ReleaseDate)!.Value;
        return new(id, state, sku, units, units - receipt.Left - receipt.Cancelled, release);
    }

    public Receipt ToReceipt() => new(Id, Sku, Units) { Release = Release.Step ?? 0, ReleaseDate = Release.Date };

    public SavedReceipt ToSaved() => new(ToReceipt(), Units - Stowed, HasArrived: State != ReceiptState.Expected);
}

/// <summary>The units of one article on one shelf.</summary>
/// <param name="Sku">The article.</param>
/// <param name="Units">How many.</param>
/// <param name="Held">How many of those no order gets until they are counted, after a short pick.</param>
internal sealed record StockView(string Sku, int Units, int Held) : ShelfKeys
{
    /// <summary>The side of the shelf, where faces count.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public char? Face { get; init; }

    public StockEntry ToEntry() => new(Shelf!.Value, Sku, Units) { Face = Face };
}

/// <summary>What a picker is asked to take, or to stow.</summary>
/// <param name="Id">The name by which it is confirmed. No other pick ever has it.</param>
/// <param name="Station">Where the shelf stands.</param>
/// <param name="Shelf">The cell or node that names the shelf.</param>
/// <param name="Sku">The article.</param>
/// <param name="Units">How many.</param>
/// <param name="Taken">How many the picker has confirmed; null until then.</param>
internal sealed record PickView(string Id, Cell Station, Cell Shelf, string Sku, int Units, int? Taken)
{
    /// <summary>For a pick, the order's id.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Order { get; init; }

    /// <summary>For a stow, the receipt's.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Receipt { get; init; }

    /// <summary>The shelf's name in the drawing.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Location { get; init; }

    /// <summary>The side of the shelf, where faces count.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public char? Face { get; init; }

    public PickView Named(Floor floor) => this with { Location = floor.LocationOf(Shelf) };
}

/// <summary>All that a shelf holds of an article: an entry for each face that has some.</summary>
internal sealed record ShelfArticle(Cell Shelf, string Sku, StockView[] Faces);

/// <summary>The rows that one write adds or replaces.</summary>
internal sealed record OrderChanges(
    IEnumerable<StoredOrder> Orders, IEnumerable<ReceiptView> Receipts, IEnumerable<ShelfArticle> Stock,
    IEnumerable<PickView> Picks, IEnumerable<Change> Log);
