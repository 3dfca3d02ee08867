using Aisleway.Dispatch.Orders;
using Aisleway.Model;

namespace Aisleway.Dispatch.Policies.Orders;

/// <summary>
/// Chooses the orders for a visit. First come the station's own, then those that the shelves on their way fill whole. Free
/// slots go to the orders whose other lines lie on shelves that the station will want anyway.
/// </summary>
internal sealed class OrderMatcher(OrderView view, StationOutlook station)
{
    // The bins of an article, and the lines of an order, that are looked at to judge how well it fits.
    private const int MostBins = 24, MostLines = 12;

    private static readonly float LeastFit = (float)Tune.Of("LF", 0), FitBase = (float)Tune.Of("FB", 2), Interest = (float)Tune.Of("IN", 0);

    private static readonly float Gamma = (float)Tune.Of("GA", 1), FitTop = (float)Tune.Of("FT", 2);
    private readonly List<TrackedOrder> _candidates = [];
    private readonly HashSet<TrackedOrder> _seen = [];
    private readonly Dictionary<Shelf, int> _wanted = [];

    /// <summary>The outlook must have been read with this visit in it.</summary>
    public void Fill(Demand visit, IOrderDecisions decisions)
    {
        foreach (var line in station.Lacking.OrderByDescending(line => line.Order.Weight))
            if (view.BinOf(line.Article, visit.Shelf) is { } bin) decisions.Promise(visit, line, bin);
        station.Update();
        ListCandidates(visit.Shelf);
        foreach (var order in _candidates.OrderByDescending(order => order.Weight).ThenByDescending(order => order.LinesUnpromised))
            if (SpanOf(order) is (var first, { } last) && station.HasSlot(first, last)) Take(order, decisions);
        while (station.HeldAtEnd < station.Slots && BestToOpen(visit) is { } best) Take(best, decisions);
    }

    private void ListCandidates(Shelf shelf)
    {
        _candidates.Clear();
        _seen.Clear();
        foreach (var bin in shelf.Bins)
        {
            if (bin.Free == 0) continue;
            foreach (var line in ShelfValuer.LinesFor(bin.Article))
                if (!station.MustWait(line.Order) && _seen.Add(line.Order)) _candidates.Add(line.Order);
        }
    }

    /// <summary>The first and the last visit that would serve an order. It has no last if they leave some of it.</summary>
    private (int First, int? Last)? SpanOf(TrackedOrder order)
    {
        int first = int.MaxValue, last = -1;
        bool isWhole = true;
        foreach (var line in order.Lines)
        {
            if (line.Unpromised == 0) continue;
            var source = SourceOf(line);
            isWhole &= source?.Bin.Free >= line.Unpromised;
            if (source is not var (visit, _)) continue;
            first = Math.Min(first, visit);
            last = Math.Max(last, visit);
        }
        return last < 0 ? null : (first, isWhole ? last : null);
    }

    /// <summary>The first visit that has all of a line, or else the first that has some.</summary>
    private (int Visit, Bin Bin)? SourceOf(TrackedLine line)
    {
        if (station.Source(line.Article) is not var (earliest, _)) return null;
        (int, Bin)? partial = null;
        for (int visit = earliest; visit < station.Visits.Count; visit++)
        {
            if (view.BinOf(line.Article, station.Visits[visit].Shelf) is not { Free: > 0 } bin) continue;
            if (bin.Free >= line.Unpromised) return (visit, bin);
            partial ??= (visit, bin);
        }
        return partial;
    }

    private void Take(TrackedOrder order, IOrderDecisions decisions)
    {
        decisions.Assign(order, station.Plan.Station);
        foreach (var line in order.Lines)
            while (line.Unpromised > 0 && SourceOf(line) is var (visit, bin)) decisions.Promise(station.Visits[visit], line, bin);
        station.Update();
    }

    private TrackedOrder? BestToOpen(Demand visit)
    {
        _wanted.Clear();
        foreach (var line in station.Lacking) CountWanted(line, +1);
        TrackedOrder? best = null;
        float bestScore = station.HeldAtEnd > 0 && visit.Handlings!.Count > 0 ? LeastFit : 0;
        foreach (var order in _candidates)
        {
            if (order.Place < 0 || SpanOf(order) is not var (first, _) || !station.HasSlot(first, null)) continue;
            float score = order.Weight * FitOf(order);
            if (score <= bestScore || !view.CanFill(order, station.Plan.Station)) continue;
            best = order;
            bestScore = score;
        }
        return best;
    }

    private void CountWanted(TrackedLine line, int change)
    {
        foreach (var bin in line.Article.Bins.Take(MostBins))
            if (bin.Free >= line.Unpromised) _wanted[bin.Shelf] = _wanted.GetValueOrDefault(bin.Shelf) + change;
    }

    /// <summary>The share of an order's lines that will cost no visit of their own, as they come with others.</summary>
    private float FitOf(TrackedOrder order)
    {
        var lacking = order.Lines.Where(line => line.Unpromised > 0 && SourceOf(line)?.Bin.Free >= line.Unpromised is false).ToList();
        var judged = lacking.Take(MostLines).ToList();
        foreach (var line in judged) CountWanted(line, +1);
        float visits = 0;
        foreach (var line in judged)
        {
            float most = 1;
            foreach (var bin in line.Article.Bins.Take(MostBins))
                if (bin.Free >= line.Unpromised) most = Math.Max(most, _wanted[bin.Shelf] + (Interest > 0 ? Interest * bin.Shelf.Bins.Sum(b => Math.Min(b.Free, b.Article.InWindow.Count)) : 0));
            visits += ShelfValuer.PriceOf(line.Article) / most;
        }
        foreach (var line in judged) CountWanted(line, -1);
        visits *= (float)lacking.Count / Math.Max(1, judged.Count);
        float total = order.Lines.Where(line => line.Unpromised > 0).Sum(line => ShelfValuer.PriceOf(line.Article));
        return (total + FitTop - visits) / MathF.Pow(total + FitBase, Gamma);
    }
}
