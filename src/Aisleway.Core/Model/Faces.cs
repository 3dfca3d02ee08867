namespace Aisleway.Model;

/// <summary>The units of one SKU on each face of one shelf.</summary>
internal sealed class Faces
{
    public const char First = 'A', Last = 'H';

    private readonly int[] _units = new int[Last - First + 1];

    public int this[char face]
    {
        get => _units[face - First];
        set => _units[face - First] = value;
    }

    /// <summary>Those that have any, the fullest first.</summary>
    public IEnumerable<char> InUse => Enumerable.Range(First, _units.Length).Select(face => (char)face)
        .Where(face => this[face] > 0).OrderByDescending(face => this[face]);

    /// <summary>The face to which a shelf must be turned for a unit, as a bit; 0 if the one that it shows has some.</summary>
    public int TurnFrom(char shown) => this[shown] > 0 ? 0 : 1 << Math.Max(0, _units.AsSpan().IndexOfAnyExcept(0));
}
