using System.Numerics;

namespace Aisleway.Common;

/// <summary>A set of small numbers that lists them in rising order, and may be changed meanwhile.</summary>
internal sealed class BitSet(int bound)
{
    private const int WordShift = 6;

    private readonly ulong[] _words = new ulong[(bound >> WordShift) + 1];

    public void Add(int member) => _words[member >> WordShift] |= 1UL << member;

    public void Remove(int member) => _words[member >> WordShift] &= ~(1UL << member);

    public void AddAll()
    {
        Array.Fill(_words, ulong.MaxValue);
        _words[^1] = (1UL << bound) - 1;
    }

    public Enumerator GetEnumerator() => new(_words);

    public struct Enumerator(ulong[] words)
    {
        public int Current { get; private set; } = -1;

        public bool MoveNext()
        {
            int word = (Current + 1) >> WordShift;
            ulong left = words[word] & (ulong.MaxValue << (Current + 1));
            while (left == 0 && ++word < words.Length) left = words[word];
            Current = (word << WordShift) + BitOperations.TrailingZeroCount(left);
            return left != 0;
        }
    }
}
