using Aisleway.Common;
using Aisleway.Model;

namespace Aisleway.Simulation;

/// <summary>When each robot breaks down and recovers. It alone knows the future, and tells nobody who plans.</summary>
internal sealed class Breakdowns
{
    public const int ForGood = int.MaxValue;

    private readonly Queue<(int Robot, int Start, int End)> _scheduled;
    private readonly Distribution _duration;
    private readonly SeededRandom _random;
    private readonly double _rate;

    /// <exception cref="InputException">A fault is invalid.</exception>
    public Breakdowns(IReadOnlyList<Robot> robots, FleetOptions options, int now)
    {
        var indexes = options.Faults.Count == 0 ? [] : robots.Index().ToDictionary(robot => robot.Item.Id, robot => robot.Index);
        (int Robot, int Start, int End) Resolve(Fault fault) =>
            !indexes.TryGetValue(fault.Robot, out int robot)
                ? throw fault.Origin.Refuse($"a fault names the robot '{fault.Robot}', which the fleet does not have")
            : fault.Start is < 0 or > Limits.Release || fault.Duration is < 0 or > Limits.Release
                ? throw fault.Origin.Refuse($"a fault's start and duration must be from 0 to {Limits.Release}")
            : (robot, fault.Start, fault.Start + fault.Duration ?? ForGood);
        _scheduled = new(options.Faults.Select(Resolve).Where(fault => fault.Start > now).OrderBy(fault => fault.Start));
        (_rate, _duration) = (options.FaultRate, Distribution.Parse(options.FaultDuration, "the fault duration"));
        (_random, IsStuck, Until) = (new(options.Seed + now, stream: 6), new bool[robots.Count], new int[robots.Count]);
    }

    /// <summary>For each robot, the last step in which it cannot move.</summary>
    public int[] Until { get; }

    /// <summary>Real robots that cannot move, for as long as nobody can tell.</summary>
    public bool[] IsStuck { get; }

    /// <summary>The last step of any fault so far that ends, the random ones apart.</summary>
    public int LastRepair { get; private set; }

    public void Break(int robot, int end)
    {
        Until[robot] = Math.Max(Until[robot], end);
        if (end != ForGood) LastRepair = Math.Max(LastRepair, end);
    }

    public void Repair(int robot, int end) => (Until[robot], LastRepair) = (Math.Min(Until[robot], end), Math.Max(LastRepair, end));

    /// <summary>Begins the faults that start after this step.</summary>
    public void Strike(int now)
    {
        while (_scheduled.TryPeek(out var fault) && fault.Start <= now) Break(fault.Robot, _scheduled.Dequeue().End);
        for (int robot = 0; _rate > 0 && robot < Until.Length; robot++)
            if (_random.NextShare() <= _rate && Until[robot] < now) Until[robot] = now + _duration.Draw(_random);
    }
}
