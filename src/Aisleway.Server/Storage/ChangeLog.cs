using Aisleway.Model;
using Aisleway.Server.Common;

namespace Aisleway.Server.Storage;

/// <summary>The changes that have yet to be stored, as they happened.</summary>
internal sealed class ChangeLog(Fleet fleet)
{
    public List<Change> Unstored { get; } = [];

    public void Add(Change change) => Unstored.Add(change);

    public void NoteHandled(Demand visit, Handling handling, int units)
    {
        var roadmap = fleet.Floor.Roadmap;
        var change = new Change(ChangeType.Picked)
        {
            Shelf = roadmap.CellOf(visit.Shelf.Name),
            Face = fleet.Warehouse.Fulfilment!.Inventory.FaceShown(visit.Shelf),
            Station = roadmap.CellOf(visit.Station),
            Pick = handling.PickId,
        };
        if (handling is Take take)
        {
            foreach (var (line, share) in SharesOf(take.Line, units))
                Add(change with { Order = take.Order.Id, Line = line.Id, Sku = line.Sku, Units = share, Difference = -share });
            return;
        }

        var receipt = ((Stow)handling).Receipt;
        var (id, sku, _) = receipt.Source;
        Add(change with { Type = ChangeType.Stowed, Receipt = id, Sku = sku, Units = units, Difference = units });
        if (receipt.Left == 0) NoteEnded(receipt);
    }

    public void NoteEnded(TrackedOrder order) =>
        Add(new(ChangeType.OrderEnded) { Order = order.Id, State = ServerJson.Name(order.State), Lines = LineView.Of(order) });

    public void NoteEnded(TrackedReceipt receipt) =>
        Add(new(ChangeType.ReceiptEnded) { Receipt = receipt.Source.Id, State = ServerJson.Name(ReceiptView.Of(receipt).State) });

    /// <summary>To which of the lines as they were sent the last units that were picked belong.</summary>
    private static IEnumerable<(OrderLine Line, int Units)> SharesOf(TrackedLine merged, int units)
    {
        int start = 0;
        foreach (var line in merged.Order.Source.Lines.Where(line => LineView.KeyOf(line) == LineView.KeyOf(merged.Source)))
        {
            int share = Math.Min(merged.Picked, start + line.Units) - Math.Max(merged.Picked - units, start);
            if (share > 0) yield return (line, share);
            start += line.Units;
        }
    }
}
