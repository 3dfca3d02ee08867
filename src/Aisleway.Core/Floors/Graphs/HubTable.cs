namespace Aisleway.Floors.Graphs;

/// <summary>The distance from every cell to one hub cell.</summary>
internal sealed class HubTable(int[] distances)
{
    public int[] Distances { get; } = distances;

    /// <summary>The index of its weighted grid in the cache.</summary>
    public int Profile { get; set; }

    /// <summary>That grid as it was when the table was made.</summary>
    public WeightedGrid Floor { get; set; } = null!;

    public int Hub { get; set; }

    public int Users { get; set; }

    public long LastUse { get; set; }
}
