using System.Runtime.InteropServices;

namespace Aisleway.Model;

/// <summary>A shelf, and the demands that wait for it.</summary>
internal sealed class Shelf(int name)
{
    /// <summary>How far down a shelf's queue a dispatcher may look.</summary>
    public const int Lookahead = 8;

    private readonly List<Demand> _waiting = [];

    /// <summary>The vertex on which the layout shows the shelf.</summary>
    public int Name { get; } = name;

    /// <summary>Where it stands, or is going back to.</summary>
    public int Slot { get; set; } = name;

    /// <summary>The demands released for it so far.</summary>
    public int Uses { get; set; }

    /// <summary>The trip that has claimed it.</summary>
    public Trip? Trip { get; set; }

    /// <summary>In order of priority, then of release.</summary>
    public ReadOnlySpan<Demand> Waiting => CollectionsMarshal.AsSpan(_waiting);

    public long WaitingWork { get; set; }

    public List<Bin> Bins { get; } = [];

    /// <summary>All that it holds.</summary>
    public long Units { get; set; }

    /// <summary>The units that visits are to put on it.</summary>
    public long UnitsExpected { get; set; }

    public int LongestNextTrip
    {
        get
        {
            int longest = 0;
            foreach (var demand in Waiting[..Math.Min(Waiting.Length, Lookahead)]) longest = Math.Max(longest, demand.RoundTrip);
            return longest;
        }
    }

    public void Enqueue(Demand demand) => _waiting.Insert(~_waiting.BinarySearch(demand, Demand.ByPriority), demand);

    public void Remove(Demand demand) => _waiting.RemoveAt(_waiting.BinarySearch(demand, Demand.ByPriority));
}
