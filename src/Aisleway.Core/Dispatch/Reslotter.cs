using Aisleway.Topology;

namespace Aisleway.Dispatch;

/// <summary>
/// Chooses where a shelf goes back to. The n-th busiest shelf belongs as far from the stations as the n-th nearest slot, and
/// takes the empty slot that comes closest to that, counting the way there a little. So quiet shelves make room in time.
/// </summary>
internal sealed class Reslotter
{
    private const float WayThereWeight = 0.25f;
    private const int PullPerStepTooNear = 20;

    // A task that waits is a use for certain, and a past one only a sign of more.
    private const int WaitingWeight = 30;

    // The shelves are ranked anew this often in as many picks as there are slots.
    private const int RankingsPerRound = 16;

    private readonly Desk _desk;
    private readonly int[] _slots, _remoteness, _rankedRemoteness;
    private readonly (int Region, long Aisles)[] _kinds;
    private int _picks;

    public Reslotter(Desk desk, bool[] isSlot)
    {
        var (geography, grid) = (desk.Geography, desk.Geography.Grid);
        (_desk, _slots) = (desk, [.. Enumerable.Range(0, grid.Count).Where(cell => isSlot[cell])]);
        var loaded = WeightedGrid.Even(grid, isSlot);
        new Dijkstra().Fill(loaded, geography.Stations, _remoteness = new int[grid.Count]);
        _rankedRemoteness = [.. _slots.Select(slot => _remoteness[slot]).Order()];
        // A shelf stays among slots that open on to the same aisles, so that every station it had is still within reach.
        int[] aisles = Regions.Label(grid.ToGraph(), isSlot);
        _kinds = new (int, long)[grid.Count];
        foreach (int slot in _slots)
        {
            var sides = new Directions((byte)(grid.Exits[slot].Bits & grid.Entries[slot].Bits));
            int[] regions = [.. grid.Neighbours(slot, sides).Select(cell => aisles[cell])
                .Where(region => region != Regions.None).Distinct().Order()];
            _kinds[slot] = (geography.Regions[slot], regions.Length == 0
                ? ~slot
                : regions.Aggregate(0L, (kind, region) => kind * 1_048_583 + region));
        }
    }

    /// <summary>The slot for the shelf of a job that has just been picked.</summary>
    public int SlotFor(Job job)
    {
        if (_picks++ % (1 + _slots.Length / RankingsPerRound) == 0) MarkMisplaced();
        job.Queue.Pull = 0;
        int uses = DemandFor(job.Queue), busier = 0, alike = 0;
        foreach (int slot in _slots)
        {
            int other = _desk.QueueAt(slot) is { } shelf ? DemandFor(shelf) : -1;
            (busier, alike) = (busier + (other > uses ? 1 : 0), alike + (other == uses ? 1 : 0));
        }
        int ideal = _rankedRemoteness[busier + alike / 2], best = job.Shelf;
        float Cost(int slot) =>
            Math.Abs(_remoteness[slot] - ideal) + WayThereWeight * _desk.Geography.RoundTrip(slot, job.Station) / 2;
        foreach (int slot in _slots)
        {
            if (_desk.QueueAt(slot) is null && _kinds[slot] == _kinds[job.Shelf] && Cost(slot) < Cost(best) && MayUse(job, slot))
                best = slot;
        }
        return best;
    }

    /// <summary>Has the dispatcher favour quiet shelves in near slots, which a long queue would leave till last.</summary>
    private void MarkMisplaced()
    {
        int rank = 0;
        foreach (var alike in _desk.Shelves.GroupBy(DemandFor).OrderByDescending(group => group.Key))
        {
            foreach (var shelf in alike)
                shelf.Pull = PullPerStepTooNear * Math.Max(0, _rankedRemoteness[rank] - _remoteness[shelf.Slot]);
            rank += alike.Count();
        }
    }

    private static int DemandFor(ShelfQueue shelf) => shelf.Uses + WaitingWeight * shelf.Waiting.Count;

    private bool MayUse(Job job, int slot)
    {
        if (_desk.Access?.Serves(slot, job.Station) == false) return false;
        if (_desk.Batteries is not { } batteries) return true;
        // A slot must not put the shelf, or this robot, beyond a battery's reach.
        int trip = _desk.Geography.Stations.Select(station => _desk.Geography.RoundTrip(slot, station))
            .Where(steps => steps < Graph.Unreachable).Max();
        return batteries.NeedFromCharger(slot, trip) <= batteries.Model.Capacity
            && batteries.Suffices(batteries.Charges[job.Robot], slot, slot, _desk.Geography.RoundTrip(slot, job.Station) / 2);
    }
}
