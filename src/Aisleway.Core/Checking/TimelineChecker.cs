using static Aisleway.Checking.BrokenRuleException;

namespace Aisleway.Checking;

/// <summary>A timeline's seconds are those of its last event, and its metres those of all robots together.</summary>
internal sealed record TimelineVerdict(double Seconds, double Metres, int Robots, WorkTotals Work, string? BrokenRule)
    : Verdict(Robots, Work, BrokenRule)
{
    public double TasksPerHour => Seconds > 0 ? TimeSpan.SecondsPerHour * TasksDone / Seconds : 0;

    /// <summary>The share of the pick stations' open time in which a picker works; null if there is none.</summary>
    public double? StationUse { get; init; }

    /// <summary>The robots as the replay has left them.</summary>
    public IReadOnlyList<TimelineRobot> Fleet { get; init; } = [];

    public long Rides => Fleet.Sum(robot => robot.Rides);

    /// <summary>As a share of a full battery; null if no robot has one.</summary>
    public double? LeastCharge => Fleet.Min(robot => robot.LeastCharge);
}

/// <summary>Replays a timeline, a frame at a time, and names the first broken rule.</summary>
internal sealed class TimelineChecker(TimelineHeader header)
{
    private const double LongestTick = 0.2;

    private readonly TimedMotion _motion = new(header);
    private readonly ReplayedBatteries _batteries = new(header);
    private readonly WorkTotals _totals = new();
    private ReplayedTrips? _trips;
    private double _now, _lastEvent;

    /// <summary>It asks for no further frame after one that breaks a rule.</summary>
    public TimelineVerdict Check(IEnumerable<TimelineFrame> frames)
    {
        try
        {
            if (header.Tick > LongestTick) throw new BrokenRuleException($"frames must be at most {Text(LongestTick)} s apart");
            foreach (var (number, frame) in frames.Index())
            {
                _now = number * header.Tick;
                Replay(frame);
            }
            return Verdict(null);
        }
        catch (BrokenRuleException broken)
        {
            return Verdict($"at {Text(_now)} s: {broken.Message}");
        }
    }

    private void Replay(TimelineFrame frame)
    {
        if (Math.Abs(frame.Seconds - _now) >= TimelineTolerance.Seconds)
            throw new BrokenRuleException($"the frame is missing: the line is for {Text(frame.Seconds)} s");
        if (frame.Poses.Count != header.Robots.Length)
            throw new BrokenRuleException($"there are {frame.Poses.Count} poses for {header.Robots.Length} robots");
        _motion.Approach(frame.Poses);
        _trips ??= new(header.Work, header.Floor, _motion.StandstillOf, _totals);

        // A frame's events happen before it, or at its very time.
        foreach (var happening in frame.Events)
        {
            CheckTime(happening);
            _motion.Apply(happening);
            _trips.Apply(happening);
            _lastEvent = happening.Time;
        }
        _motion.Move(_now);
        _batteries.Follow(frame.Charges, _now);
    }

    private void CheckTime(TripEvent happening)
    {
        double time = happening.Time;
        if (time > _now + TimelineTolerance.Seconds || time < _now - header.Tick - TimelineTolerance.Seconds)
            throw new BrokenRuleException($"{happening.Type} at {Text(time)} s is not in the first frame at or after its time");
        if (time < _lastEvent - TimelineTolerance.Seconds)
            throw new BrokenRuleException($"{happening.Type} at {Text(time)} s follows an event at {Text(_lastEvent)} s");
    }

    private TimelineVerdict Verdict(string? brokenRule) =>
        new(_lastEvent, header.Robots.Sum(robot => robot.Metres), header.Robots.Length, _totals, brokenRule)
        {
            StationUse = StationUse(),
            Fleet = header.Robots,
        };

    private double? StationUse()
    {
        var stations = header.Floor.Stations.Values.Where(station => station.Kind == StationKind.Pick).ToList();
        double openTime = stations.Sum(station => station.OpenTimeUntil(_lastEvent));
        return stations is [] ? null : openTime > 0 ? stations.Sum(station => station.WorkTime) / openTime : 0;
    }
}
