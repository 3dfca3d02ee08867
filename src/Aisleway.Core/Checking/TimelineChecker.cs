using System.Globalization;

namespace Aisleway.Checking;

/// <summary>The outcome of replaying a timeline. With a broken rule, the figures are those up to it.</summary>
/// <param name="Seconds">The time of the last event.</param>
/// <param name="Robots">The robots of the header.</param>
/// <param name="IsOfSite">Whether the header has a site, and not a layout.</param>
/// <param name="BrokenRule">The first rule that is broken, and when.</param>
internal sealed record TimelineVerdict(double Seconds, int Robots, bool IsOfSite, string? BrokenRule)
{
    private const int SecondsInAnHour = 3600;

    /// <summary>The file's line with the broken rule.</summary>
    public int? Line { get; init; }

    /// <summary>The tasks added.</summary>
    public int Tasks { get; init; }

    /// <summary>For each done task, the seconds from its <c>add</c> to its <c>pick</c>, or on a site its <c>drop</c>.</summary>
    public IReadOnlyList<double> TaskTimes { get; init; } = [];

    public int TasksDone => TaskTimes.Count;

    public double TasksPerHour => Seconds > 0 ? (double)SecondsInAnHour * TasksDone / Seconds : 0;

    /// <summary>Driven by all robots together.</summary>
    public double Metres { get; init; }

    /// <summary>On a grid, the share of the stations' time in which a picker works.</summary>
    public double StationUse { get; init; }

    public long Lifts { get; init; }

    public OrderTotals Orders { get; init; } = new();

    public int OrdersDone => Orders.Times.Count;

    public long UnitsPicked => Orders.UnitsPicked;
}

/// <summary>Replays a timeline, a frame at a time, and names the first broken rule.</summary>
/// <param name="header">The timeline's first line.</param>
/// <param name="rulesFrom">Makes the rules of its floor, given the poses in which the robots start.</param>
internal sealed class TimelineChecker(TimelineHeader header, Func<IReadOnlyList<TimelinePose>, TimelineRules> rulesFrom)
{
    private const double LongestTick = 0.2;

    private TimelineRules? _rules;
    private double _now, _lastEvent;

    /// <summary>It asks for no further frame after one that breaks a rule.</summary>
    public TimelineVerdict Check(IEnumerable<TimelineFrame> frames)
    {
        try
        {
            if (header.Tick > LongestTick) throw new BrokenRuleException($"frames must be at most {Text(LongestTick)} apart");
            long number = 0;
            foreach (var frame in frames)
            {
                _now = number * header.Tick;
                Replay(frame);
                number++;
            }
            return Verdict(null);
        }
        catch (BrokenRuleException broken)
        {
            return Verdict($"at {Text(_now)}: {broken.Message}");
        }
    }

    private void Replay(TimelineFrame frame)
    {
        if (Math.Abs(frame.Seconds - _now) >= TimelineTolerance.Seconds)
            throw new BrokenRuleException($"the frame is missing: the line is for {Text(frame.Seconds)}");
        if (frame.Poses.Count != header.Robots.Length)
            throw new BrokenRuleException($"there are {frame.Poses.Count} poses for {header.Robots.Length} robots");
        _rules ??= rulesFrom(frame.Poses);
        _rules.Approach(frame.Poses);

        // A frame's events happen before it, or at its very time.
        foreach (var happening in frame.Events)
        {
            CheckTime(happening);
            _rules.Apply(happening);
            _lastEvent = happening.Time;
        }
        _rules.Move(_now);
    }

    private void CheckTime(TripEvent happening)
    {
        double time = happening.Time;
        if (time > _now + TimelineTolerance.Seconds || time < _now - header.Tick - TimelineTolerance.Seconds)
            throw new BrokenRuleException($"{happening.Type} at {Text(time)} is not in the first frame at or after its time");
        if (time < _lastEvent - TimelineTolerance.Seconds)
            throw new BrokenRuleException($"{happening.Type} at {Text(time)} follows an event at {Text(_lastEvent)}");
    }

    private TimelineVerdict Verdict(string? brokenRule)
    {
        var verdict = new TimelineVerdict(_lastEvent, header.Robots.Length, header is SiteTimelineHeader, brokenRule);
        return _rules?.AddFigures(verdict) ?? verdict;
    }

    private static string Text(double seconds) => string.Create(CultureInfo.InvariantCulture, $"{Math.Round(seconds, 4)} s");
}
