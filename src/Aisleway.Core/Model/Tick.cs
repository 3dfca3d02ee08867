namespace Aisleway.Model;

/// <summary>
/// A time of a run: the number of a step of the engine. In real time that lasts a fraction of a second. Only a
/// <see cref="RunClock"/> makes one from seconds or from the steps that users give, and the difference of two counts ticks.
/// </summary>
internal readonly record struct Tick(int Number) : IComparable<Tick>
{
    public static Tick Zero => default;

    /// <summary>The last step of a run that has not begun.</summary>
    public static Tick BeforeFirst => new(-1);

    public static Tick Never => new(int.MaxValue);

    public static Tick operator +(Tick time, int ticks) => new(time.Number + ticks);

    public static int operator -(Tick later, Tick earlier) => later.Number - earlier.Number;

    public static bool operator <(Tick first, Tick second) => first.Number < second.Number;

    public static bool operator >(Tick first, Tick second) => first.Number > second.Number;

    public static bool operator <=(Tick first, Tick second) => first.Number <= second.Number;

    public static bool operator >=(Tick first, Tick second) => first.Number >= second.Number;

    public static Tick Later(Tick first, Tick second) => first > second ? first : second;

    public static Tick Earlier(Tick first, Tick second) => first < second ? first : second;

    public int CompareTo(Tick other) => Number.CompareTo(other.Number);
}

/// <summary>When something happens: the tick that reports it and, in real time, the exact second.</summary>
internal readonly record struct Moment(Tick Tick, double? Seconds = null);
