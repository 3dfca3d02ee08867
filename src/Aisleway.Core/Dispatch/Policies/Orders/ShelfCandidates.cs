using Aisleway.Common;
using Aisleway.Dispatch.Orders;
using Aisleway.Model;

namespace Aisleway.Dispatch.Policies.Orders;

/// <summary>Lists the shelves that are worth valuing for a station, so that a decision costs the same on any floor.</summary>
internal sealed class ShelfCandidates(OrderView view, StationForecast station, LinePrices prices, SeededRandom random)
{
    // The orders of the window whose shelves are tried, the bins for each line, and all together.
    private const int OrdersSampled = 15, MostBins = 24, MostShelves = 300;

    private readonly HashSet<Shelf> _seen = [];
    private readonly List<Shelf> _shelves = [];

    /// <summary>For the station that was read last. The list is valid until the next call.</summary>
    public List<Shelf> List()
    {
        _seen.Clear();
        _shelves.Clear();
        if (view.Unheld is { } unheld) AddOnly([.. unheld]);
        else AddAny();
        return _shelves;
    }

    private void AddAny()
    {
        foreach (var line in station.Lacking.OrderByDescending(line => line.Order.Weight)) AddShelvesOf(line);
        var window = view.Window;
        if (window.IsEmpty) return;
        foreach (var line in (station.Pressing ?? view.InTurn.First()).Lines) AddShelvesOf(line);
        foreach (var shelf in prices.Richest()) Add(shelf);
        for (int draw = 0; draw < Math.Min(window.Length, OrdersSampled); draw++)
        {
            var order = window.Length <= OrdersSampled ? window[draw] : Weightier(window);
            if (MayOpen(order)) AddShelvesOf(order.Lines[random.Next(order.Lines.Count)]);
        }
    }

    /// <summary>The shelves of some orders. If those find no slot, the orders that hold the slots must go on.</summary>
    private void AddOnly(List<TrackedOrder> orders)
    {
        var lines = station.HeldAtEnd < view.Options.Slots || !orders.Exists(MayOpen)
            ? orders.Where(order => order.Station == station.Plan.Station || MayOpen(order)).SelectMany(order => order.Lines)
            : station.Lacking;
        foreach (var line in lines) AddShelvesOf(line);
    }

    private bool MayOpen(TrackedOrder order) => order.Place >= 0 && view.CanFill(order, station.Plan.Station);

    private TrackedOrder Weightier(ReadOnlySpan<TrackedOrder> window)
    {
        var (first, second) = (window[random.Next(window.Length)], window[random.Next(window.Length)]);
        return first.Weight >= second.Weight ? first : second;
    }

    private void AddShelvesOf(TrackedLine line)
    {
        var bins = line.Article.Bins;
        if (line.Unpromised == 0 || _seen.Count >= MostShelves) return;
        int offset = bins.Count > MostBins ? random.Next(bins.Count) : 0;
        for (int index = 0; index < Math.Min(bins.Count, MostBins); index++)
            if (bins[(offset + index) % bins.Count] is { Free: > 0 } bin) Add(bin.Shelf);
    }

    private void Add(Shelf shelf)
    {
        if (_seen.Add(shelf) && view.IsAvailable(shelf, station.Plan.Station)) _shelves.Add(shelf);
    }
}
