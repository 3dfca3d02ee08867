namespace Aisleway.Pathfinding;

/// <summary>A cost and its tie-break in one word, so that a heap or a sort compares both at once.</summary>
internal readonly record struct SortKey(long Packed)
{
    public SortKey(long cost, uint tieBreak) : this(cost << 32 | tieBreak) { }

    public long Cost => Packed >> 32;
}
