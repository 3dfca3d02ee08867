using System.Numerics;

namespace Aisleway.Floors.Graphs;

/// <summary>A set of directions, a bit each. Directions are numbered clockwise from east.</summary>
internal readonly record struct Directions(byte Bits)
{
    public const int East = 0, South = 1, West = 2, North = 3;
    public const string Letters = "ESWN";

    public static int Opposite(int direction) => direction ^ 2;

    public static int DeltaX(int direction) => (direction & 1) == 0 ? 1 - direction : 0;

    public static int DeltaY(int direction) => (direction & 1) == 1 ? 2 - direction : 0;

    /// <summary>The same directions, and those a quarter turn from them.</summary>
    public Directions Widened => new((byte)((Bits | Bits << 1 | Bits >> 3 | Bits >> 1 | Bits << 3) & 15));

    public bool Contains(int direction) => (Bits >> direction & 1) != 0;

    public Directions With(int direction) => new((byte)(Bits | 1 << direction));

    public Directions Without(int direction) => new((byte)(Bits & ~(1 << direction)));

    public Enumerator GetEnumerator() => new(Bits);

    public struct Enumerator(int bits)
    {
        private int _left = bits;

        public int Current { get; private set; }

        public bool MoveNext()
        {
            if (_left == 0) return false;
            Current = BitOperations.TrailingZeroCount(_left);
            _left &= _left - 1;
            return true;
        }
    }
}
