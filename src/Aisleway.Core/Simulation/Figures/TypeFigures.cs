using Aisleway.Dispatch;
using Aisleway.Execution;
using Aisleway.Model;

namespace Aisleway.Simulation.Figures;

/// <summary>Counts what the robots of each type do.</summary>
internal sealed class TypeFigures
{
    private readonly Counts[] _byType, _byRobot;
    private readonly Batteries? _batteries;
    private long _steps;

    public TypeFigures(RobotSpec[] types, RobotSpec[] robots, Batteries? batteries)
    {
        var indexes = Enumerable.Range(0, robots.Length).ToLookup(robot => robots[robot]);
        _byType = Array.ConvertAll(types, type => new Counts(type.Name, [.. indexes[type]]));
        _byRobot = Array.ConvertAll(robots, type => _byType[Array.IndexOf(types, type)]);
        _batteries = batteries;
    }

    public void CountLift(int robot) => _byRobot[robot].Lifts++;

    public void CountCharge(int robot) => _byRobot[robot].Charges++;

    public void CountOpenStep(RobotStates robots)
    {
        _steps++;
        foreach (int robot in robots.Engaged)
            if (robots.Trips[robot] is not null) _byRobot[robot].BusySteps++;
    }

    public void NoteCharges()
    {
        for (int robot = 0; _batteries is not null && robot < _byRobot.Length; robot++)
        {
            var counts = _byRobot[robot];
            if (_batteries.ShareOf(robot) is { } share) counts.LeastCharge = Math.Min(counts.LeastCharge, share);
        }
    }

    public TypeSummary[] Summarise(SimulatedDrives? drives) => Array.ConvertAll(_byType, counts => new TypeSummary
    {
        Name = counts.Name,
        Robots = counts.Robots.Length,
        Lifts = counts.Lifts,
        RobotUse = (double)counts.BusySteps / Math.Max(1, _steps) / counts.Robots.Length,
        Metres = drives is null ? 0 : counts.Robots.Sum(drives.MetresOf),
        Charges = counts.Charges,
        LeastCharge = counts.Robots.Min(robot => _batteries?.ShareOf(robot)) is { } now ? Math.Min(now, counts.LeastCharge) : null,
    });

    private sealed record Counts(string Name, int[] Robots)
    {
        public long Lifts { get; set; }

        public long BusySteps { get; set; }

        public int Charges { get; set; }

        public double LeastCharge { get; set; } = 1;
    }
}
