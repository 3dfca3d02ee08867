using Aisleway.Common;
using Aisleway.Model;
using Aisleway.Simulation.Setup;

namespace Aisleway.Simulation.Faults;

/// <summary>When each robot breaks down and recovers. It alone knows the future, and tells nobody who plans.</summary>
/// <remarks>It takes the faults that begin after some step, and refuses any that is invalid.</remarks>
internal sealed class FaultSchedule(FloorSetup setup, RunClock clock, Tick after)
{
    private readonly Queue<Outage> _scheduled =
        new(OutagesOf(setup, clock).Where(outage => outage.Start > after).OrderBy(outage => outage.Start));
    private readonly Distribution _duration =
        Distribution.Parse(setup.Options.FaultDuration, "the fault duration", isWhole: !clock.IsRealTime);
    private readonly SeededRandom _random = new(setup.Options.Seed + after.Number, RandomStreams.Faults);
    private readonly double _rate = setup.Options.FaultRate;

    /// <summary>For each robot, the last step in which it cannot move.</summary>
    public Tick[] Until { get; } = new Tick[setup.Robots.Count];

    /// <summary>The robots that have had a fault, until <see cref="Breakdowns"/> has seen them recover.</summary>
    public BitSet Faulty { get; } = new(setup.Robots.Count);

    /// <summary>The last step of any fault so far that ends, the random ones apart.</summary>
    public Tick LastRepair { get; private set; }

    public void Break(int robot, Tick end)
    {
        Faulty.Add(robot);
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
        if (_rate == 0 || !clock.EndsStep(now)) return;
        for (int robot = 0; robot < Until.Length; robot++)
        {
            if (_random.NextShare() > _rate || Until[robot] >= now) continue;
            Faulty.Add(robot);
            Until[robot] = clock.After(now, _duration.Draw(_random));
        }
    }

    private static IEnumerable<Outage> OutagesOf(FloorSetup setup, RunClock clock)
    {
        var indexes = setup.Robots.Index().ToDictionary(robot => robot.Item.Id, robot => robot.Index);
        foreach (var fault in setup.Options.Faults)
        {
            if (!indexes.TryGetValue(fault.Robot, out int robot))
                throw fault.Origin.Refuse($"a fault names the robot '{fault.Robot}', which the fleet does not have");
            if (fault.Start is not (>= 0 and <= Limits.Release) || fault.Duration is not (null or (>= 0 and <= Limits.Release)))
                throw fault.Origin.Refuse($"a fault's start and duration must be from 0 to {Limits.Release}");
            var start = clock.TickOfStep(fault.Start);
            yield return new(robot, start, fault.Duration is { } steps ? clock.After(start, steps) : Tick.Never);
        }
    }

    private readonly record struct Outage(int Robot, Tick Start, Tick End);
}
