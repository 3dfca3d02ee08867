namespace Aisleway.Model;

/// <summary>When a place is open, in seconds of a run. Every day is the same.</summary>
internal sealed class OpenHours
{
    public const double Day = TimeSpan.SecondsPerDay;

    // Those of the run's first day, in order, and none touching the next.
    private readonly (double From, double To)[] _spans;

    private OpenHours((double From, double To)[] spans)
    {
        _spans = spans;
        PerDay = spans.Sum(span => span.To - span.From);
    }

    public static OpenHours Always { get; } = new([(0, Day)]);

    /// <summary>The open seconds of a day.</summary>
    public double PerDay { get; }

    public bool IsAlways => PerDay >= Day;

    /// <summary>The longest time for which it is closed, as it first begins. Null if it never is.</summary>
    public (double From, double To)? Night => IsAlways
        ? null
        : _spans.Select(span => (From: span.To, To: NextOpening(span.To))).MaxBy(gap => gap.To - gap.From);

    /// <summary>From spans of up to a day, which may begin on any day, and overlap.</summary>
    public static OpenHours Of(IEnumerable<(double From, double To)> open, IEnumerable<(double From, double To)> closed)
    {
        (double From, double To)[] shifts = [.. open], breaks = [.. closed];
        static bool Holds((double From, double To)[] spans, double time) =>
            spans.Any(span => OfDay(time - span.From) < span.To - span.From);

        double[] changes = [.. shifts.Concat(breaks).SelectMany(span => (double[])[OfDay(span.From), OfDay(span.To)]), 0, Day];
        double[] ordered = [.. changes.Distinct().Order()];
        List<(double From, double To)> merged = [];
        foreach (var (from, to) in ordered.Zip(ordered.Skip(1)))
        {
            if (!Holds(shifts, (from + to) / 2) || Holds(breaks, (from + to) / 2)) continue;
            if (merged is [.., var last] && last.To == from) merged[^1] = (last.From, to);
            else merged.Add((from, to));
        }

        return new([.. merged]);
    }

    /// <summary>When any of some places is open.</summary>
    public static OpenHours OfAny(IEnumerable<OpenHours> places) => Of(places.Distinct().SelectMany(hours => hours._spans), []);

    public bool IsOpenAt(double second) => NextOpening(second) == second;

    /// <summary>The open seconds from one second to another; negative if the second is the earlier.</summary>
    public double Between(double from, double to) => IsAlways ? to - from : Until(to) - Until(from);

    /// <summary>The first second, from one on, at which it is open.</summary>
    public double NextOpening(double second)
    {
        double time = OfDay(second);
        foreach (var (from, to) in _spans)
            if (time < to) return time >= from ? second : StartOfDay(second) + from;
        return StartOfDay(second) + Day + _spans[0].From;
    }

    /// <summary>The end of the open time that a second is in, or else of the next.</summary>
    public double NextClosing(double second)
    {
        if (IsAlways) return double.PositiveInfinity;
        double opening = NextOpening(second), time = OfDay(opening), end = 0;
        foreach (var (from, to) in _spans)
            if (time >= from) end = to;
        return StartOfDay(opening) + end + (end == Day && _spans[0].From == 0 ? _spans[0].To : 0);
    }

    /// <summary>The second at which it has been open for so long since another.</summary>
    public double After(double second, double openSeconds)
    {
        if (IsAlways) return second + openSeconds;
        using var spans = SpansFrom(second).GetEnumerator();
        while (spans.MoveNext() && openSeconds > spans.Current.To - spans.Current.From)
            openSeconds -= spans.Current.To - spans.Current.From;
        return spans.Current.From + openSeconds;
    }

    /// <summary>Without end. It must close at some time.</summary>
    public IEnumerable<(double From, double To)> SpansFrom(double second)
    {
        while (true)
        {
            var span = (From: NextOpening(second), To: NextClosing(second));
            yield return span;
            second = span.To;
        }
    }

    private static double StartOfDay(double second) => Day * Math.Floor(second / Day);

    private static double OfDay(double second) => second - StartOfDay(second);

    private double Until(double second)
    {
        double time = OfDay(second), open = PerDay * Math.Floor(second / Day);
        foreach (var (from, to) in _spans) open += Math.Clamp(time - from, 0, to - from);
        return open;
    }
}
