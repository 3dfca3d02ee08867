using Aisleway.Dispatch.Orders;
using Aisleway.Model;

namespace Aisleway.Dispatch.Policies.Orders;

/// <summary>
/// Chooses the orders for a visit. First come the station's own, then those that the shelves on their way fill whole. Free
/// slots go to the orders whose other lines lie on shelves that the station will want anyway.
/// </summary>
internal sealed class OrderMatcher(OrderView view, StationForecast station, LinePrices prices, Openings openings)
{
    // A much wanted shelf could keep a picker for many minutes, while the shelves of pressing orders queue behind it.
    private const int MostLinesAheadOfPressing = 10;

    private readonly List<TrackedOrder> _candidates = [];
    private readonly HashSet<TrackedOrder> _seen = [];

    /// <summary>The forecast must have been read with this visit in it.</summary>
    public void Fill(Demand visit, IOrderDecisions decisions)
    {
        foreach (var line in station.Lacking.OrderByDescending(line => line.Order.Weight))
            if (line.Article.BinOn(visit.Shelf) is { } bin) decisions.Promise(visit, line, bin);
        station.Update();
        ListCandidates(visit.Shelf);
        foreach (var order in _candidates.OrderByDescending(order => order.Weight).ThenByDescending(order => order.LinesUnpromised))
        {
            if (visit.Handlings!.Count > 0 && station.IsOutOfTime) break;
            if (visit.Handlings.Count >= MostLinesAheadOfPressing && station.WouldHoldUpPressing(order)) break;
            if (SpanOf(order) is not (var first, { } last) || !station.HasSlot(first, last)) continue;
            if (first == last || station.MayStayOpen(order)) Take(order, decisions);
        }

        while (station.HeldAtEnd < view.Options.Slots && BestToOpen(visit) is { } best) Take(best, decisions);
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
            if (line.Article.BinOn(station.Visits[visit].Shelf) is not { Free: > 0 } bin) continue;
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
        openings.Prepare();
        TrackedOrder? best = null;
        float bestScore = 0;
        foreach (var order in _candidates)
        {
            if (order.Place < 0 || SpanOf(order) is not var (first, _) || !station.HasSlot(first, null)) continue;
            float score = order.Weight * Openings.WorthOf(BalanceOf(order));
            if (score <= bestScore || !station.MayStayOpen(order) || !view.CanFill(order, station.Plan.Station)) continue;
            best = order;
            bestScore = score;
        }
        // Orders of one line pass through the last slot, so it is not given away for little.
        bool isLastSlot = station.HeldAtEnd >= view.Options.Slots - 1 && visit.Handlings!.Count > 0;
        return isLastSlot && Openings.IsPoor(bestScore) ? null : best;
    }

    private float BalanceOf(TrackedOrder order)
    {
        float balance = 0;
        foreach (var line in order.Lines)
        {
            if (line.Unpromised == 0) continue;
            var bin = SourceOf(line)?.Bin;
            if (bin is not null) balance += prices.Without(bin);
            if ((bin?.Free ?? 0) < line.Unpromised) balance -= openings.LossOn(line.Article);
        }
        return balance;
    }
}
