using Aisleway.Common;
using Aisleway.Model;
using Aisleway.Simulation.Setup;

namespace Aisleway.Simulation.Faults;

/// <summary>When each robot breaks down and recovers. It alone knows the future, and tells nobody who plans.</summary>
internal sealed class FaultSchedule
{
    private readonly Queue<Outage> _scheduled;
    private readonly Distribution _duration;
    private readonly SeededRandom _random;
    private readonly RunClock _clock;
    private readonly double _rate;

    /// <summary>Takes the faults that begin after some step.</summary>
    /// <exception cref="InputException">A fault is invalid.</exception>
    public FaultSchedule(FloorSetup setup, RunClock clock, Tick now)
    {
        var options = setup.Options;
        _clock = clock;
        var indexes = options.Faults.Count == 0
            ? []
            : setup.Robots.Index().ToDictionary(robot => robot.Item.Id, robot => robot.Index);
        var outages = options.Faults.Select(fault => Resolve(fault, indexes));
        _scheduled = new(outages.Where(outage => outage.Start > now).OrderBy(outage => outage.Start));
        _rate = options.FaultRate;
        _duration = Distribution.Parse(options.FaultDuration, "the fault duration", isWhole: !clock.IsRealTime);
        _random = new(options.Seed + now.Number, RandomStreams.Faults);
        Until = new Tick[setup.Robots.Count];
    }

    /// <summary>For each robot, the last step in which it cannot move.</summary>
    public Tick[] Until { get; }

    /// <summary>The last step of any fault so far that ends, the random ones apart.</summary>
    public Tick LastRepair { get; private set; }

    public void Break(int robot, Tick end)
    {
        Until[robot] = Tick.Later(Until[robot], end);
        if (end != Tick.Never) LastRepair = Tick.Later(LastRepair, end);
    }

    /// <summary>Lets a robot's fault last a step longer, as it has yet to take effect.</summary>
    public void Postpone(int robot)
    {
        if (Until[robot] != Tick.Never) Until[robot] += 1;
    }

    public void Repair(int robot, Tick end)
    {
        Until[robot] = Tick.Earlier(Until[robot], end);
        LastRepair = Tick.Later(LastRepair, end);
    }

    /// <summary>Begins the faults that start after this step.</summary>
    public void BeginDue(Tick now)
    {
        while (_scheduled.TryPeek(out var outage) && outage.Start <= now) Break(outage.Robot, _scheduled.Dequeue().End);
        if (_rate == 0 || !_clock.EndsStep(now)) return;
        for (int robot = 0; robot < Until.Length; robot++)
            if (_random.NextShare() <= _rate && Until[robot] < now) Until[robot] = _clock.After(now, _duration.Draw(_random));
    }

    private Outage Resolve(Fault fault, Dictionary<string, int> indexes)
    {
        if (!indexes.TryGetValue(fault.Robot, out int robot))
            throw fault.Origin.Refuse($"a fault names the robot '{fault.Robot}', which the fleet does not have");
        if (fault.Start is not (>= 0 and <= Limits.Release) || fault.Duration is not (null or (>= 0 and <= Limits.Release)))
            throw fault.Origin.Refuse($"a fault's start and duration must be from 0 to {Limits.Release}");
        var start = _clock.TickOfStep(fault.Start);
        return new(robot, start, fault.Duration is { } steps ? _clock.After(start, steps) : Tick.Never);
    }

    private readonly record struct Outage(int Robot, Tick Start, Tick End);
}
