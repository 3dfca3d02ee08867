using Aisleway.Common;
using Aisleway.Model;

namespace Aisleway.Simulation.State;

/// <summary>When each robot breaks down and recovers. It alone knows the future, and tells nobody who plans.</summary>
internal sealed class FaultSchedule
{
    public const int ForGood = int.MaxValue;

    private readonly Queue<Outage> _scheduled;
    private readonly Distribution _duration;
    private readonly SeededRandom _random;
    private readonly RunClock _clock;
    private readonly double _rate;

    /// <summary>Takes the faults at set steps, and the rate and duration of those at random.</summary>
    /// <exception cref="InputException">A fault is invalid.</exception>
    public FaultSchedule(
        IReadOnlyList<string> robots, IReadOnlyList<Fault> faults, double rate, string duration, long seed, RunClock clock, int now)
    {
        _clock = clock;
        var indexes = faults.Count == 0 ? [] : robots.Index().ToDictionary(robot => robot.Item, robot => robot.Index);
        var outages = faults.Select(fault => Resolve(fault, indexes));
        _scheduled = new(outages.Where(outage => outage.Start > now).OrderBy(outage => outage.Start));
        _rate = rate;
        _duration = Distribution.Parse(duration, "the fault duration");
        _random = new(seed + now, RandomStreams.Faults);
        Until = new int[robots.Count];
    }

    /// <summary>For each robot, the last step in which it cannot move.</summary>
    public int[] Until { get; }

    /// <summary>The last step of any fault so far that ends, the random ones apart.</summary>
    public int LastRepair { get; private set; }

    public void Break(int robot, int end)
    {
        Until[robot] = Math.Max(Until[robot], end);
        if (end != ForGood) LastRepair = Math.Max(LastRepair, end);
    }

    /// <summary>Lets a robot's fault last a step longer, as it has yet to take effect.</summary>
    public void Postpone(int robot)
    {
        if (Until[robot] != ForGood) Until[robot]++;
    }

    public void Repair(int robot, int end)
    {
        Until[robot] = Math.Min(Until[robot], end);
        LastRepair = Math.Max(LastRepair, end);
    }

    /// <summary>Begins the faults that start after this step.</summary>
    public void BeginDue(int now)
    {
        while (_scheduled.TryPeek(out var outage) && outage.Start <= now) Break(outage.Robot, _scheduled.Dequeue().End);
        if (_rate == 0 || now % _clock.TicksPerStep != 0) return;
        for (int robot = 0; robot < Until.Length; robot++)
            if (_random.NextShare() <= _rate && Until[robot] < now) Until[robot] = _clock.After(now, _duration.Draw(_random));
    }

    private Outage Resolve(Fault fault, Dictionary<string, int> indexes)
    {
        if (!indexes.TryGetValue(fault.Robot, out int robot))
            throw fault.Origin.Refuse($"a fault names the robot '{fault.Robot}', which the fleet does not have");
        if (fault.Start is < 0 or > Limits.Release || fault.Duration is < 0 or > Limits.Release)
            throw fault.Origin.Refuse($"a fault's start and duration must be from 0 to {Limits.Release}");
        int start = _clock.TickOfStep(fault.Start);
        return new(robot, start, fault.Duration is { } steps ? _clock.After(start, steps) : ForGood);
    }

    private readonly record struct Outage(int Robot, int Start, int End);
}
