using Aisleway.Dispatch.Orders;
using Aisleway.Model;

namespace Aisleway.Dispatch.Policies.Orders;

/// <summary>
/// What the likely shelves are worth to each station. On a large floor a call to one station changes little for the others, so
/// their lists are kept for some more calls.
/// </summary>
internal sealed class ShelfShortlists(OrderView view, StationForecast station, ShelfCandidates candidates, ShelfValuer valuer)
{
    private readonly Dictionary<StationPlan, Valuation> _byStation =
        view.PickStations.ToDictionary(plan => plan, _ => new Valuation());
    private long _calls;

    /// <summary>The shelves that could be called now, and are worth anything.</summary>
    public List<(Shelf Shelf, VisitWorth Worth)> At(StationPlan plan)
    {
        var valuation = _byStation[plan];
        var shelves = valuation.Shelves;
        bool isKept = _calls < valuation.KeptUntil && view.Unheld is null;
        if (isKept) shelves.RemoveAll(each => !view.IsAvailable(each.Shelf, plan.Station));
        if (isKept && shelves.Count > 0) return shelves;

        shelves.Clear();
        station.Read(plan);
        valuer.Prepare();
        foreach (var shelf in candidates.List())
            if (valuer.WorthOf(shelf) is { Value: > 0 } worth) shelves.Add((shelf, worth));
        valuation.KeptUntil = _calls + view.ValuationLife;
        return shelves;
    }

    public void NoteCall(StationPlan plan)
    {
        _calls++;
        _byStation[plan].KeptUntil = 0;
    }

    private sealed class Valuation
    {
        public List<(Shelf Shelf, VisitWorth Worth)> Shelves { get; } = [];

        public long KeptUntil { get; set; }
    }
}
