using System.Runtime.InteropServices;

namespace Aisleway.Pathfinding;

/// <summary>Compares arrays by their contents.</summary>
internal sealed class PositionsComparer : IEqualityComparer<int[]>
{
    public bool Equals(int[]? first, int[]? second) => first.AsSpan().SequenceEqual(second);

    public int GetHashCode(int[] positions)
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(positions.AsSpan()));
        return hash.ToHashCode();
    }
}
