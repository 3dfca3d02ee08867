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

    public long Lifts { get; init; }

    public OrderTotals Orders { get; init; } = new();

    public int OrdersDone => Orders.Times.Count;

    public long UnitsPicked => Orders.UnitsPicked;
}

/// <summary>Replays a timeline on a grid, a frame at a time, and names the first broken rule.</summary>
internal sealed class TimelineChecker(TimelineHeader header, StockHeader stock)
{
    private const double LongestTick = 0.2;

    private TimelineFloor? _floor;
    private ReplayedTrips? _trips;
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
        _trips ??= new(new(header.LiftTime, header.PickTime, header.Reslot, stock, TimeUnit: "s"), _floor);
        _floor.Approach(frame.Poses);

        // A frame's events happen before it, or at its very time.
        foreach (var happening in frame.Events)
        {
            CheckTime(happening);
            if (happening.Type == "fault") _floor.BreakDown(happening);
            else if (happening.Type == "recover") _floor.Recover(happening);
            else _trips.Apply(happening);
            _lastEvent = happening.Time;
        }
        _floor.Move(_now);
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
        double stationSeconds = _lastEvent * header.Layout.Sum(row => row.AsSpan().Count('P'));
        double stationUse = stationSeconds > 0 ? _trips!.PickingTime / stationSeconds : 0;
        return new(
            _lastEvent, header.Robots.Length, _trips?.TaskCount ?? 0, _trips?.TaskTimes ?? [], _floor?.Metres ?? 0, stationUse,
            brokenRule)
        {
            Lifts = _trips?.Lifts ?? 0,
            Orders = _trips?.Orders ?? new(),
        };
    }

    private static string Text(double seconds) => string.Create(CultureInfo.InvariantCulture, $"{Math.Round(seconds, 4)} s");
}
