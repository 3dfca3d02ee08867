using Aisleway.Floors.Graphs;
using Aisleway.Model;

namespace Aisleway.Dispatch;

/// <summary>The slots among which shelves are re-slotted.</summary>
internal sealed class StorageSlots(Shelves shelves, TravelDistances travel, TripRules rules, bool[] isSlot)
{
    private readonly int[] _groups = GroupsOf(travel, isSlot);

    public int[] All { get; } = [.. Enumerable.Range(0, isSlot.Length).Where(vertex => isSlot[vertex])];

    /// <summary>For each vertex, a loaded robot's moves to the nearest station.</summary>
    public int[] Remoteness { get; } = travel.Roadmap.Loaded.StepsTo(travel.Stations, isSlot);

    /// <summary>Half the moves of a round trip between a slot and a trip's last station.</summary>
    public float WayTo(int slot, Trip trip) => travel.RoundTrip(slot, trip.Current.Station) / 2f;

    /// <summary>Of the slots in which a trip may end, the cheapest.</summary>
    /// <remarks>The price is handed what it needs, so that it captures nothing and a step allocates nothing.</remarks>
    public int Cheapest<T>(Trip trip, T context, Func<T, int, float> price)
    {
        int best = trip.Shelf.Slot;
        float least = price(context, best);
        foreach (int slot in All)
        {
            if (shelves.In(slot) is not null || _groups[slot] != _groups[trip.Shelf.Slot]) continue;
            float cost = price(context, slot);
            if (cost < least && rules.MayStore(trip, slot)) (best, least) = (slot, cost);
        }
        return best;
    }

    // A shelf stays among slots that open on to the same aisles, so that every station it had is still within reach.
    private static int[] GroupsOf(TravelDistances travel, bool[] isSlot)
    {
        var graph = travel.Roadmap.Loaded;
        int[] aisles = Regions.Label(graph, isSlot), groups = new int[graph.Count];
        Dictionary<(int Region, string Aisles), int> firstSlots = [];
        foreach (int slot in Enumerable.Range(0, isSlot.Length).Where(vertex => isSlot[vertex]))
        {
            var sides = graph.Exits(slot).ToArray().Intersect(graph.Entries(slot).ToArray());
            string names = string.Join(' ', sides.Select(side => aisles[side]).Except([Regions.None]).Order());
            var key = (travel.Regions[slot], names);
            firstSlots.TryAdd(key, slot);
            groups[slot] = names.Length == 0 ? slot : firstSlots[key];
        }
        return groups;
    }
}
