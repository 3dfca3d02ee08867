using Aisleway.Dispatch.Orders;
using Aisleway.Model;

namespace Aisleway.Dispatch.Policies.Orders;

/// <summary>
/// Replenishment. Receipts for which orders wait go first, and then the oldest. The shelf that comes is the one that takes the
/// most units for its trip, and it takes several receipts if it has room.
/// </summary>
internal sealed class RoomiestShelfStows(OrderView view)
{
    // More on one shelf would make it the only one that every station wants.
    private const int MostReceiptsPerVisit = 4;

    // The steps of driving that are worth it to leave one more SKU's company. Without this, the nearest shelf would get all.
    private const float CrowdingCost = 2;

    /// <summary>Calls shelves while robots are spare, until each station has so many on their way.</summary>
    public void CallShelves(int perStation, IOrderDecisions decisions)
    {
        foreach (var plan in view.StowStations.Where(each => each.TakesShelves).OrderBy(each => each.Visits.Count))
            while (plan.Visits.Count < perStation && view.HasSpareRobot && TryCall(plan.Station, decisions)) continue;
    }

    private bool TryCall(int station, IOrderDecisions decisions)
    {
        var receipts = view.Receipts.Where(receipt => receipt.Unpromised > 0)
            .OrderBy(receipt => receipt.Article.Wanted <= receipt.Article.OnShelves).Take(MostReceiptsPerVisit).ToList();
        if (receipts.Count == 0 || BestShelf(station, receipts.Sum(receipt => (long)receipt.Unpromised)) is not { } shelf)
            return false;
        var visit = decisions.Call(shelf, station);
        foreach (var receipt in receipts)
            if (Math.Min(RoomOn(shelf), UnitsToStow(receipt)) is > 0 and var units) decisions.Promise(visit, receipt, (int)units);
        return true;
    }

    // Where shelves are nearly full, room spent on units that nobody wants could leave none for those that orders wait for.
    private long UnitsToStow(TrackedReceipt receipt)
    {
        if (view.Options.ShelfCapacity is null || !view.Receipts.Any(other => other != receipt && Lacking(other) > 0))
            return receipt.Unpromised;
        return Math.Min(receipt.Unpromised, Lacking(receipt));
    }

    private static long Lacking(TrackedReceipt receipt) =>
        Math.Clamp(receipt.Article.Wanted - receipt.Article.OnShelves - receipt.Promised, 0, receipt.Unpromised);

    private Shelf? BestShelf(int station, long units) => view.Shelves
        .Where(shelf => RoomOn(shelf) > 0 && view.IsAvailable(shelf, station))
        .MaxBy(shelf => Math.Min(units, RoomOn(shelf)) / (1 + view.RoundTrip(shelf, station) + CrowdingCost * shelf.Bins.Count));

    private long RoomOn(Shelf shelf) => (view.Options.ShelfCapacity ?? int.MaxValue) - shelf.Units - shelf.UnitsExpected;
}
