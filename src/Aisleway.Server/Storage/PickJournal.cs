using Aisleway.Model;
using Aisleway.Simulation.Orders;

namespace Aisleway.Server.Storage;

/// <summary>Names the picks and stows that wait for a word, and remembers those that have had it until they are stored.</summary>
internal sealed class PickJournal(Fleet fleet, ChangeLog log)
{
    private readonly Fulfilment _parts = fleet.Warehouse.Fulfilment!;
    private readonly Dictionary<int, (Handling Asked, PickView View)> _shown = [];
    private readonly Dictionary<string, PickView> _confirmed = [];
    private bool _hasNewIds;

    public bool HasChanges => _hasNewIds || _confirmed.Count > 0;

    public IEnumerable<PickView> Confirmed => _confirmed.Values;

    private Tick Now => fleet.Warehouse.State.Now;

    /// <summary>Gives each that now waits an id, which the next checkpoint keeps.</summary>
    public void Name()
    {
        if (!fleet.Options.Orders!.ConfirmsAny) return;
        foreach (int station in _parts.Visits.Plans.Select(plan => plan.Station))
        {
            var asked = _parts.Work.Unconfirmed(station, Now)?.Asked;
            if (_shown.TryGetValue(station, out var shown) && shown.Asked == asked) continue;
            if (_shown.Remove(station) && !shown.Asked.IsConfirmed) Withdraw(shown.Asked, shown.View);
            if (asked is null) continue;
            asked.PickId ??= $"p-{Guid.NewGuid():N}";
            _shown[station] = (asked, At(station)!);
            _hasNewIds = true;
        }
    }

    /// <summary>The named one that waits at a station, if one does.</summary>
    public PickView? At(int station)
    {
        if (_parts.Work.Unconfirmed(station, Now) is not (var visit, { PickId: { } id } asked)) return null;
        var roadmap = fleet.Floor.Roadmap;
        var (take, receipt) = (asked as Take, (asked as Stow)?.Receipt.Source);
        string sku = take?.Line.Source.Sku ?? receipt!.Sku;
        return new(id, roadmap.CellOf(station), roadmap.CellOf(visit.Shelf.Name), sku, asked.Units, Taken: null)
        {
            Order = take?.Order.Id,
            Receipt = receipt?.Id,
            Face = _parts.Inventory.FaceShown(visit.Shelf),
        };
    }

    /// <summary>Books the one of this id, in full if no units are given. Null if it does not wait.</summary>
    public PickView? Confirm(string id, int? units)
    {
        if (_shown.Keys.Select(At).FirstOrDefault(pick => pick?.Id == id) is not { } waiting) return null;
        var (visit, asked) = _parts.Work.Unconfirmed(fleet.Floor.VertexAt(waiting.Station), Now)!.Value;
        fleet.Orders.Confirm(visit, asked, units ?? waiting.Units);
        return _confirmed[id] = waiting with { Taken = units ?? waiting.Units };
    }

    /// <summary>A confirmed one that has yet to be stored.</summary>
    public PickView? FindConfirmed(string id) => _confirmed.GetValueOrDefault(id);

    public void NoteStored()
    {
        _confirmed.Clear();
        _hasNewIds = false;
    }

    // Its units have been put back, so if it is asked for again, a late word on the old id must not book them.
    private void Withdraw(Handling asked, PickView pick)
    {
        asked.PickId = null;
        log.Add(new(ChangeType.PickWithdrawn)
        {
            Pick = pick.Id,
            Order = pick.Order,
            Receipt = pick.Receipt,
            Station = pick.Station,
            Shelf = pick.Shelf,
            Sku = pick.Sku,
        });
    }
}
