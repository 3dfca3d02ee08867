using Aisleway.Dispatch.Orders;
using Aisleway.Model;
using Aisleway.Simulation.State;

namespace Aisleway.Simulation.Orders;

/// <summary>Corrects the stock to what has been counted, and mends the plans and orders that relied on the old figure.</summary>
internal sealed class StockCounts(
    OrderOptions options, Inventory inventory, VisitBook visits, OrderProgress progress, EventLog events)
{
    public void Count(Shelf shelf, StockEntry count)
    {
        events.Report(new() { Kind = FleetEventKind.Count, Cell = count.Shelf, Sku = count.Sku, Units = count.Units });
        var article = inventory.ArticleOf(count.Sku);
        int units = count.Units;
        if (shelf.Bins.Find(bin => bin.Article.Source == article) is { } setApart)
        {
            int kept = Math.Min(units, setApart.Units);
            Set(setApart.Article, shelf, kept);
            units -= setApart.Units;
        }
        Set(article, shelf, units);
        RevokeWhile(shelf, _ => shelf.Units + shelf.UnitsExpected > options.ShelfCapacity, handling => handling is Stow);
    }

    private void Set(Article article, Shelf shelf, int units)
    {
        var bin = inventory.Find(article, shelf);
        if (bin is not null) RevokeWhile(shelf, _ => bin.Promised > units, handling => handling is Take take && take.Bin == bin);
        inventory.Change(article, shelf, units - (bin?.Units ?? 0));
        if (article.Reserved > article.OnShelves || (article.Unclaimed < 0 && !MayWaitFor(article))) Reconcile(article);
        progress.Wake(article);
    }

    // No receipt adds to the units that are set apart on a shelf.
    private bool MayWaitFor(Article article) => options.WaitsForStock && article.Source is null;

    private void RevokeWhile(Shelf shelf, Func<Demand, bool> isOverdrawn, Predicate<Handling> isAffected)
    {
        var latestFirst = visits.Plans.SelectMany(plan => plan.Visits).Where(visit => visit.Shelf == shelf)
            .OrderByDescending(visit => visit.Serial);
        foreach (var visit in latestFirst)
            while (isOverdrawn(visit) && visit.Handlings!.FindLast(isAffected) is { } handling) visits.Revoke(visit, handling);
    }

    /// <summary>The latest orders go without. Those that are open come first, as they hold slots.</summary>
    private void Reconcile(Article article)
    {
        var lines = progress.Known.SelectMany(order => order.Lines).Where(line => line.Article == article && line.Left > 0)
            .OrderByDescending(line => line.Order, OrderWindow.ByRank).ToList();
        bool mayWait = MayWaitFor(article);
        var unopened = lines.FindAll(line => line.Order.State != OrderState.Open);
        foreach (var line in unopened)
        {
            bool isLost = !mayWait && article.Unclaimed < 0;
            if (isLost || article.Reserved > article.OnShelves) progress.Unreserve(line.Order);
            if (isLost) progress.CutShort(line, line.Left);
        }
        foreach (var line in lines.Where(line => line.Order.State == OrderState.Open))
        {
            long lacking = Math.Min(line.Unpromised, article.Reserved - article.OnShelves - article.Incoming);
            if (lacking > 0) progress.CutShort(line, (int)lacking);
        }
        foreach (var line in Enumerable.Reverse(unopened)) progress.TryMakeReady(line.Order);
    }
}
