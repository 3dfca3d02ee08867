using Aisleway.Model;

namespace Aisleway.Dispatch.Policies;

/// <summary>
/// Re-slotting. The n-th busiest shelf belongs as far from the stations as the n-th nearest slot, and takes the empty slot
/// that comes closest to that, counting the way there a little. So quiet shelves make room in time.
/// </summary>
internal sealed class SlotChooser : ISlotPolicy
{
    private const float WayThereWeight = 0.25f;
    private const int PullPerStepTooNear = 20;

    // A demand that waits is a use for certain, and a past one only a sign of more.
    private const int WaitingWeight = 30;

    // The shelves are ranked anew this often in as many picks as there are slots.
    private const int RankingsPerRound = 16;

    private readonly Shelves _shelves;
    private readonly TravelDistances _travel;
    private readonly TripRules _rules;
    private readonly int[] _slots, _remoteness, _rankedRemoteness, _groups, _pulls;
    private int _picks;

    public SlotChooser(Shelves shelves, TravelDistances travel, TripRules rules, bool[] isSlot)
    {
        _shelves = shelves;
        _travel = travel;
        _rules = rules;
        _slots = [.. Enumerable.Range(0, isSlot.Length).Where(vertex => isSlot[vertex])];
        _remoteness = travel.Roadmap.Loaded.StepsTo(travel.Stations, isSlot);
        _rankedRemoteness = [.. _slots.Select(slot => _remoteness[slot]).Order()];
        _groups = SlotGroups.Of(travel, isSlot);
        _pulls = new int[isSlot.Length];
    }

    public int PullOf(Shelf shelf) => _pulls[shelf.Name];

    public int SlotFor(Trip trip)
    {
        if (_picks++ % (1 + _slots.Length / RankingsPerRound) == 0) MarkMisplaced();
        _pulls[trip.Shelf.Name] = 0;

        int ideal = _rankedRemoteness[RankOf(trip.Shelf)], best = trip.Shelf.Slot;
        float Cost(int slot) =>
            Math.Abs(_remoteness[slot] - ideal) + WayThereWeight * _travel.RoundTrip(slot, trip.Current.Station) / 2;
        foreach (int slot in _slots)
        {
            bool isCandidate = _shelves.In(slot) is null && _groups[slot] == _groups[trip.Shelf.Slot];
            if (isCandidate && Cost(slot) < Cost(best) && _rules.MayStore(trip, slot)) best = slot;
        }
        return best;
    }

    private static int Popularity(Shelf shelf) => shelf.Uses + WaitingWeight * shelf.Waiting.Length;

    private int RankOf(Shelf shelf)
    {
        int own = Popularity(shelf), busier = 0, alike = 0;
        foreach (var other in _shelves.All)
        {
            if (Popularity(other) > own) busier++;
            if (Popularity(other) == own) alike++;
        }
        return busier + alike / 2;
    }

    /// <summary>Has the dispatcher favour quiet shelves in near slots, which a long queue would leave till last.</summary>
    private void MarkMisplaced()
    {
        int rank = 0;
        foreach (var alike in _shelves.All.GroupBy(Popularity).OrderByDescending(group => group.Key))
        {
            foreach (var shelf in alike)
                _pulls[shelf.Name] = PullPerStepTooNear * Math.Max(0, _rankedRemoteness[rank] - _remoteness[shelf.Slot]);
            rank += alike.Count();
        }
    }
}
