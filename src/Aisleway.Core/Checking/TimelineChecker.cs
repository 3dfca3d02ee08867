using System.Globalization;

namespace Aisleway.Checking;

/// <summary>The outcome of replaying a timeline. With a broken rule, the figures are those up to it.</summary>
/// <param name="Seconds">The time of the last event.</param>
/// <param name="Robots">The robots of the header.</param>
/// <param name="Tasks">The tasks added.</param>
/// <param name="TaskTimes">For each task that is done, the seconds from its <c>add</c> to its <c>pick</c>.</param>
/// <param name="Metres">Driven by all robots together.</param>
/// <param name="StationUse">The share of the stations' time in which a picker works.</param>
/// <param name="BrokenRule">The first rule that is broken, and when.</param>
internal sealed record TimelineVerdict(
    double Seconds, int Robots, int Tasks, IReadOnlyList<double> TaskTimes, double Metres, double StationUse, string? BrokenRule)
{
    /// <summary>The file's line with the broken rule.</summary>
    public int? Line { get; init; }

    public int TasksDone => TaskTimes.Count;
}

/// <summary>Replays a timeline on a grid, a frame at a time, and names the first broken rule.</summary>
internal sealed class TimelineChecker(TimelineHeader header)
{
    private const double LongestTick = 0.2;

    private TimelineFloor? _floor;
    private TimelineTasks? _tasks;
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
        _floor ??= new(header, frame.Poses);
        _tasks ??= new(header, _floor);

        // A frame's events happen before it, or at its very time.
        foreach (var happening in frame.Events)
        {
            CheckTime(happening);
            _tasks.Apply(happening, frame.Poses);
            _lastEvent = happening.Seconds;
        }
        _floor.Move(_now, frame.Poses);
    }

    private void CheckTime(TimelineEvent happening)
    {
        double time = happening.Seconds;
        if (time > _now + TimelineTolerance.Seconds || time < _now - header.Tick - TimelineTolerance.Seconds)
            throw new BrokenRuleException($"{happening.Type} at {Text(time)} is not in the first frame at or after its time");
        if (time < _lastEvent - TimelineTolerance.Seconds)
            throw new BrokenRuleException($"{happening.Type} at {Text(time)} follows an event at {Text(_lastEvent)}");
    }

    private TimelineVerdict Verdict(string? brokenRule)
    {
        double stationSeconds = _lastEvent * header.Layout.Sum(row => row.AsSpan().Count('P'));
        double stationUse = stationSeconds > 0 ? _tasks!.PickingSeconds / stationSeconds : 0;
        return new(
            _lastEvent, header.Robots.Length, _tasks?.Count ?? 0, _tasks?.TaskTimes ?? [], _floor?.Metres ?? 0, stationUse,
            brokenRule);
    }

    private static string Text(double seconds) => string.Create(CultureInfo.InvariantCulture, $"{Math.Round(seconds, 4)} s");
}
