namespace Aisleway.Formats;

internal enum Dimension
{
    Length,
    Time,
    Speed,
    Acceleration,
    TurnRate,
    Money,
}

/// <param name="Dimension">What it measures.</param>
/// <param name="Size">In metres, seconds and degrees.</param>
internal readonly record struct Unit(Dimension Dimension, double Size);

/// <summary>The units that sheets print.</summary>
internal static class Units
{
    public const double Hour = 3600;

    private const double Foot = 0.3048;

    private static readonly (Dimension Dimension, double Size, string Names)[] _table =
    [
        (Dimension.Length, 1, "m metre metres meter meters"), (Dimension.Length, 0.01, "cm"), (Dimension.Length, 0.001, "mm"),
        (Dimension.Length, Foot, "ft feet"), (Dimension.Length, Foot / 12, "in inch inches \""),
        (Dimension.Time, 1, "s sec secs sek second seconds"), (Dimension.Time, 60, "min mins minute minutes"),
        (Dimension.Time, Hour, "h hr hrs hour hours std"), (Dimension.Time, 24 * Hour, "day days"),
        (Dimension.Speed, 1, "mps"), (Dimension.Speed, 1 / 3.6, "km/h kmh kph"), (Dimension.Speed, 0.44704, "mph"),
        (Dimension.Speed, Foot, "fps"), (Dimension.Speed, Foot / 60, "fpm"), (Dimension.Acceleration, 1, "mps2"),
        (Dimension.TurnRate, 1, "°/s deg/s degrees/s °/sec deg/sec degrees/sec degrees/second dps"),
        (Dimension.TurnRate, 180 / Math.PI, "rad/s rad/sec"), (Dimension.TurnRate, 6, "rpm"),
    ];

    private static readonly Dictionary<string, Unit> _byName = _table
        .SelectMany(row => row.Names.Split(' '), (row, name) => (name, new Unit(row.Dimension, row.Size))).ToDictionary();

    /// <summary>Besides those of the table, it knows any length over a time, and over a time squared.</summary>
    public static Unit? Named(string text)
    {
        string name = text.ToLowerInvariant().Replace(" per ", "/", StringComparison.Ordinal).Replace('²', '2').Replace('º', '°');
        name = string.Concat(name.Where(letter => !char.IsWhiteSpace(letter) && letter is not ('^' or '.')));
        if (_byName.TryGetValue(name, out var unit)) return unit;
        if (name.Split('/') is not [var above, var below]) return null;
        if (Named(above) is not { Dimension: Dimension.Length } length) return null;
        if (Named(below.TrimEnd('2')) is not { Dimension: Dimension.Time } time) return null;
        return below.EndsWith('2')
            ? new(Dimension.Acceleration, length.Size / time.Size / time.Size)
            : new(Dimension.Speed, length.Size / time.Size);
    }
}
