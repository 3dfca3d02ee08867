using Aisleway.Model;

namespace Aisleway.Dispatch.Policies;

/// <summary>
/// Re-slotting. The n-th busiest shelf belongs as far from the stations as the n-th nearest slot, and takes the empty slot
/// that comes closest to that, counting the way there a little. So quiet shelves make room in time.
/// </summary>
internal sealed class SlotChooser(StorageSlots slots, Shelves shelves) : ISlotPolicy
{
    private const float WayThereWeight = 0.25f;
    private const int PullPerStepTooNear = 20;

    // A demand that waits is a use for certain, and a past one only a sign of more.
    private const int WaitingWeight = 30;

    // The shelves are ranked anew this often in as many picks as there are slots.
    private const int RankingsPerRound = 16;

    private readonly int[] _rankedRemoteness = [.. slots.All.Select(slot => slots.Remoteness[slot]).Order()];
    private readonly int[] _pulls = new int[slots.Remoteness.Length];
    private int _picks;

    public int PullOf(Shelf shelf) => _pulls[shelf.Name];

    public int SlotFor(Trip trip)
    {
        if (_picks++ % (1 + slots.All.Length / RankingsPerRound) == 0) MarkMisplaced();
        _pulls[trip.Shelf.Name] = 0;
        var wish = (Chooser: this, Trip: trip, Ideal: _rankedRemoteness[RankOf(trip.Shelf)]);
        return slots.Cheapest(trip, wish, static (wish, slot) => wish.Chooser.CostOf(slot, wish.Trip, wish.Ideal));
    }

    private float CostOf(int slot, Trip trip, int idealRemoteness) =>
        Math.Abs(slots.Remoteness[slot] - idealRemoteness) + WayThereWeight * slots.WayTo(slot, trip);

    private static int Popularity(Shelf shelf) => shelf.Uses + WaitingWeight * shelf.Waiting.Length;

    private int RankOf(Shelf shelf)
    {
        int own = Popularity(shelf), busier = 0, alike = 0;
        foreach (var other in shelves.All)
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
        foreach (var alike in shelves.All.GroupBy(Popularity).OrderByDescending(group => group.Key))
        {
            foreach (var shelf in alike)
                _pulls[shelf.Name] = PullPerStepTooNear * Math.Max(0, _rankedRemoteness[rank] - slots.Remoteness[shelf.Slot]);
            rank += alike.Count();
        }
    }
}
