using Aisleway.Floors.Graphs;

namespace Aisleway.Dispatch;

/// <summary>
/// A shelf stays among slots that open on to the same aisles, so that every station it had is still within reach.
/// </summary>
internal static class SlotGroups
{
    /// <summary>For each vertex that is a slot, a label that it shares with those slots.</summary>
    public static int[] Of(TravelDistances travel, bool[] isSlot)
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
