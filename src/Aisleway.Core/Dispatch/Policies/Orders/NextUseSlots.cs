using Aisleway.Model;

namespace Aisleway.Dispatch.Policies.Orders;

/// <summary>
/// Stores a shelf by when it is next wanted. The way to a slot is paid now. The way back is paid soon by a shelf that many
/// orders want, while one that few want takes the slot from another that would have gained more by it.
/// </summary>
/// <remarks>Under the plain rules it takes the nearest empty slot.</remarks>
internal sealed class NextUseSlots(StorageSlots slots, OrderRules rules) : ISlotPolicy
{
    // Against the way there: what the slot's distance from the stations counts, for the most wanted shelf and for the least.
    private const float MostWanted = 0.5f, LeastWanted = -1;

    // A unit that has been ordered in the past counts for this share of one that is wanted now.
    private const float PastWeight = 0.05f;

    // A shelf is ranked among this many that were stored before it.
    private const int Remembered = 64;

    private readonly Queue<float> _recent = new();

    public int SlotFor(Trip trip)
    {
        float own = rules == OrderRules.FirstCome ? 0 : LeastWanted + (MostWanted - LeastWanted) * RankOf(DemandFor(trip.Shelf));
        return slots.Cheapest(trip, own, static (weight, remoteness, wayThere) => wayThere + weight * remoteness);
    }

    private static float DemandFor(Shelf shelf)
    {
        float lines = shelf.Waiting.Length;
        foreach (var bin in shelf.Bins)
        {
            var article = bin.Article;
            float wanted = article.Reserved - bin.Promised + PastWeight * article.Ordered;
            lines += Math.Min(bin.Free, wanted / MathF.Sqrt(article.Bins.Count));
        }
        return lines;
    }

    /// <summary>From 0 for the least wanted of the recent shelves, to 1 for the most.</summary>
    private float RankOf(float demand)
    {
        _recent.Enqueue(demand);
        if (_recent.Count > Remembered) _recent.Dequeue();
        return (_recent.Count(other => other < demand) + _recent.Count(other => other == demand) / 2f) / _recent.Count;
    }
}
