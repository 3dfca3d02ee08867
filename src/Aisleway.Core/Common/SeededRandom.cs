namespace Aisleway.Common;

/// <summary>SplitMix64. <see cref="Random"/> does not promise the same sequence in every version of .NET.</summary>
internal sealed class SeededRandom(long seed, int stream = 0)
{
    private ulong _state = Mix((ulong)seed) ^ Mix(~(ulong)stream);

    public ulong NextBits()
    {
        _state += 0x9E3779B97F4A7C15;
        return Mix(_state);
    }

    /// <summary>A number from 0 up to, but not including, <paramref name="bound"/>.</summary>
    public int Next(int bound) => (int)((NextBits() >> 32) * (ulong)bound >> 32);

    /// <summary>A number above 0 and at most 1.</summary>
    public double NextShare() => ((NextBits() >> 11) + 1) / (double)(1L << 53);

    public void Shuffle<T>(Span<T> items)
    {
        for (int last = items.Length - 1; last > 0; last--)
        {
            int other = Next(last + 1);
            (items[last], items[other]) = (items[other], items[last]);
        }
    }

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
