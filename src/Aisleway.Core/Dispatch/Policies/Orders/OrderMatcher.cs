using System.Runtime.InteropServices;
using Aisleway.Dispatch.Orders;
using Aisleway.Model;

namespace Aisleway.Dispatch.Policies.Orders;

/// <summary>
/// Chooses the orders for a visit. First come the station's own, then those that the shelves on their way fill whole. Free
/// slots go to the orders whose other lines lie on shelves that the station will want anyway.
/// </summary>
internal sealed class OrderMatcher(OrderView view, StationForecast station)
{
    // The bins of an article, and the lines of an order, that are looked at to judge how well it fits.
    private const int MostBins = 24, MostLines = 16;

    // An order that shares no shelf with any other must still get its turn, by its weight.
    private const float LeastFit = 0.1f;

    private readonly List<TrackedOrder> _candidates = [];
    private readonly List<TrackedLine> _lacking = [];
    private readonly HashSet<TrackedOrder> _seen = [];
    private readonly Dictionary<Shelf, int> _wanted = [];

    /// <summary>The forecast must have been read with this visit in it.</summary>
    public void Fill(Demand visit, IOrderDecisions decisions)
    {
        foreach (var line in station.Lacking.OrderByDescending(line => line.Order.Weight))
            if (view.BinOf(line.Article, visit.Shelf) is { } bin) decisions.Promise(visit, line, bin);
        station.Update();
        ListCandidates(visit.Shelf);
        foreach (var order in _candidates.OrderByDescending(order => order.Weight).ThenByDescending(order => order.LinesUnpromised))
            if (SpanOf(order) is (var first, { } last) && station.HasSlot(first, last)) Take(order, decisions);
        while (station.HeldAtEnd < view.Options.Slots && BestToOpen() is { } best) Take(best, decisions);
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

    private TrackedOrder? BestToOpen()
    {
        _wanted.Clear();
        foreach (var line in station.Lacking) CountWanted(line, +1);
        TrackedOrder? best = null;
        float bestScore = 0;
        foreach (var order in _candidates)
        {
            if (order.Place < 0 || SpanOf(order) is not var (first, _) || !station.HasSlot(first, null)) continue;
            float score = order.Weight * (LeastFit + FitOf(order));
            if (score <= bestScore || !view.CanFill(order, station.Plan.Station)) continue;
            best = order;
            bestScore = score;
        }
        return best;
    }

    private void CountWanted(TrackedLine line, int change)
    {
        foreach (var bin in BinsOf(line))
            if (bin.Free >= line.Unpromised) _wanted[bin.Shelf] = _wanted.GetValueOrDefault(bin.Shelf) + change;
    }

    /// <summary>The share of an order's price that it saves, as its lines come on shelves with others.</summary>
    private float FitOf(TrackedOrder order)
    {
        float total = 0, paid = 0;
        _lacking.Clear();
        foreach (var line in order.Lines.Where(line => line.Unpromised > 0).Take(MostLines))
        {
            total += ShelfValuer.PriceOf(line.Article);
            if ((SourceOf(line)?.Bin.Free ?? 0) < line.Unpromised) _lacking.Add(line);
        }
        foreach (var line in _lacking) CountWanted(line, +1);
        foreach (var line in _lacking) paid += ShelfValuer.PriceOf(line.Article) / MostSharing(line);
        foreach (var line in _lacking) CountWanted(line, -1);
        return 1 - paid / total;
    }

    /// <summary>The most lines that any shelf for a line would serve, that one included.</summary>
    private int MostSharing(TrackedLine line)
    {
        int most = 1;
        foreach (var bin in BinsOf(line))
            if (bin.Free >= line.Unpromised) most = Math.Max(most, _wanted[bin.Shelf]);
        return most;
    }

    private static ReadOnlySpan<Bin> BinsOf(TrackedLine line) =>
        CollectionsMarshal.AsSpan(line.Article.Bins)[..Math.Min(MostBins, line.Article.Bins.Count)];
}
