using Aisleway.Dispatch.Orders;
using Aisleway.Model;
using Aisleway.Simulation.State;

namespace Aisleway.Simulation.Orders;

/// <summary>Corrects the stock to what has been counted, and mends the plans and orders that relied on the old figure.</summary>
internal sealed class StockCounts(
    OrderOptions options, Inventory inventory, VisitBook visits, OrderProgress progress, FloorState state)
{
    // In steps. Where stock may yet be added, a count that was mistyped can be put right before an order goes without.
    private const int Grace = 600;

    private readonly Dictionary<Article, Tick> _inDoubt = [];

    /// <summary>Whether some orders are soon to go without units, unless those turn up.</summary>
    public bool HasDoubts => _inDoubt.Count > 0;

    public HeldStock Held { get; } = new();

    /// <summary>After a short pick: holds what the books still have there, and ends the line if nothing can make it up.</summary>
    public void HoldRest(Shelf shelf, Take take)
    {
        var (line, cell) = (take.Line, state.Roadmap.CellOf(shelf.Name));
        string sku = line.Source.Sku;
        int units =
            inventory.FacesOf(sku, shelf)?[shelf.Facing] ?? shelf.Bins.Where(bin => bin.Article.Sku == sku).Sum(bin => bin.Units);
        var held = new StockEntry(cell, sku, units) { Face = inventory.FaceShown(shelf) };
        Held.Add(shelf, held);
        Count(shelf, held with { Units = 0 });
        if (!line.Order.IsOver) CutWhatLacks(line);
        Review(line.Article);
    }

    /// <summary>Mends the orders that rely on more of an article than there is, or is to come.</summary>
    public void Review(Article article)
    {
        if (article.Reserved > article.OnShelves || IsOverclaimed(article)) Reconcile(article, isFinal: !options.WaitsForStock);
        bool isInDoubt =
            options.WaitsForStock && (article.Reserved > article.OnShelves + article.Incoming || IsOverclaimed(article));
        if (isInDoubt) _inDoubt.TryAdd(article, state.Clock.After(state.Now, Grace));
        else _inDoubt.Remove(article);
    }

    public void SettleDoubts(Tick now)
    {
        foreach (var (article, deadline) in _inDoubt)
            if (deadline <= now && _inDoubt.Remove(article)) Reconcile(article, isFinal: true);
    }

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

    private void Report(StockEntry count) => state.Events.Report(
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
        var setApart = inventory.FindSetApart(article, shelf);
        int kept = (int)Math.Min(units, setApart?.Wanted ?? 0);
        Set(article, shelf, units - kept);
        if (setApart is not null) Set(setApart, shelf, kept);
        RevokeWhile(shelf, _ => shelf.Units + shelf.UnitsExpected > options.ShelfCapacity, handling => handling is Stow);
    }

    private void Set(Article article, Shelf shelf, int units)
    {
        var bin = article.BinOn(shelf);
        if (bin is not null) RevokeWhile(shelf, _ => bin.Promised > units, handling => handling is Take take && take.Bin == bin);
        inventory.Change(article, shelf, units - (bin?.Units ?? 0));
        Review(article);
        progress.Wake(article);
    }

    // No receipt adds to the units that are set apart on a shelf.
    private bool IsOverclaimed(Article article) => article.Unclaimed < 0 && !(options.WaitsForStock && article.Source is null);

    private void RevokeWhile(Shelf shelf, Func<Demand, bool> isOverdrawn, Predicate<Handling> isAffected)
    {
        var latestFirst = visits.Plans.SelectMany(plan => plan.Visits).Where(visit => visit.Shelf == shelf)
            .OrderByDescending(visit => visit.Serial);
        foreach (var visit in latestFirst)
            while (isOverdrawn(visit) && visit.Handlings!.FindLast(isAffected) is { } handling) visits.Revoke(visit, handling);
    }

    /// <summary>The latest orders go without. Those that are open come first, as they hold slots.</summary>
    private void Reconcile(Article article, bool isFinal)
    {
        var lines = progress.Known.SelectMany(order => order.Lines).Where(line => line.Article == article && line.Left > 0)
            .OrderByDescending(line => line.Order, OrderWindow.ByRank).ToList();
        var unopened = lines.FindAll(line => line.Order.State != OrderState.Open);
        foreach (var line in unopened)
        {
            bool isLost = isFinal && IsOverclaimed(article);
            if (isLost || article.Reserved > article.OnShelves) progress.Unreserve(line.Order);
            if (isLost) progress.CutShort(line, line.Left);
        }
        if (isFinal) lines.FindAll(line => line.Order.State == OrderState.Open).ForEach(CutWhatLacks);
        progress.FreeSurplus(article);
        foreach (var line in Enumerable.Reverse(unopened)) progress.TryMakeReady(line.Order);
    }

    private void CutWhatLacks(TrackedLine line)
    {
        long lacking = Math.Min(line.Unpromised, line.Article.Reserved - line.Article.OnShelves - line.Article.Incoming);
        if (lacking > 0) progress.CutShort(line, (int)lacking);
    }
}
