using Aisleway.Dispatch.Orders;
using Aisleway.Model;
using Aisleway.Simulation.State;

namespace Aisleway.Simulation.Orders;

/// <summary>Corrects the stock to what has been counted, and mends the plans and orders that relied on the old figure.</summary>
internal sealed class StockCounts(
    OrderOptions options, Inventory inventory, VisitBook visits, OrderProgress progress, EventLog events)
{
    /// <summary>A count that names no face is of the whole shelf, and its units are taken to lie where most did.</summary>
    public void Count(Shelf shelf, StockEntry count)
    {
        if (inventory.FacesOf(count.Sku, shelf) is not { } faces)
        {
            Report(count with { Face = null });
            SetTotal(shelf, count.Sku, count.Units);
            return;
        }
        char counted = count.Face ?? faces.InUse.FirstOrDefault(shelf.Facing);
        foreach (char face in count.Face is null ? faces.InUse.Except([counted]).ToArray() : [])
            SetFace(shelf, faces, count with { Face = face, Units = 0 });
        SetFace(shelf, faces, count with { Face = counted });
        SetTotal(shelf, count.Sku, faces.InUse.Sum(face => faces[face]));
    }

    private void Report(StockEntry count) => events.Report(
        new() { Kind = FleetEventKind.Count, Cell = count.Shelf, Sku = count.Sku, Units = count.Units, Face = count.Face });

    private void SetFace(Shelf shelf, Faces faces, StockEntry count)
    {
        Report(count);
        faces[count.Face!.Value] = count.Units;
        bool IsFromThere(Handling handling) => handling is Take take && take.Bin.Faces == faces && take.Face == count.Face;
        RevokeWhile(shelf, visit => visit.Handlings!.Where(IsFromThere).Sum(take => take.Units) > count.Units, IsFromThere);
    }

    private void SetTotal(Shelf shelf, string sku, int units)
    {
        var article = inventory.ArticleOf(sku);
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
        var bin = article.BinOn(shelf);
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
