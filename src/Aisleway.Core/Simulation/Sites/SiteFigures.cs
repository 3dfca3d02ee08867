using Aisleway.Common;
using Aisleway.Dispatch.Sites;
using Aisleway.Simulation.Phases;
using Aisleway.Traffic.Sites;

namespace Aisleway.Simulation.Sites;

/// <summary>The counts that last through a restart.</summary>
internal sealed record SiteTotals(int Done = 0, int Cancelled = 0, double Metres = 0, double TaskSeconds = 0);

/// <summary>Counts what a site's summary needs, in fixed memory.</summary>
internal sealed class SiteFigures(RobotWork[] robots, SitePlanner planner, SiteBatteries? batteries, SiteTotals before) : IPhase
{
    private const double UnitsPerSecond = 100;

    private readonly PercentileHistogram _taskTimes = new();
    private SiteTotals _counts = before;
    private long _robotTicks, _busyTicks;
    private double _leastCharge = 1;

    public SiteTotals Totals =>
        _counts with { Metres = _counts.Metres + Enumerable.Range(0, robots.Length).Sum(planner.Drives.MetresOf) };

    public int Done => _counts.Done;

    public double LastDrop { get; private set; }

    public void Run(int now)
    {
        _robotTicks += robots.Length;
        _busyTicks += robots.Count(robot => robot.IsBusy);
        if (batteries is not null) _leastCharge = Math.Min(_leastCharge, batteries.Shares.Min());
    }

    public void Count(SiteEvent happening)
    {
        if (happening is not { Kind: FleetEventKind.Drop, Transport.ReleasedAt: { } released }) return;
        double seconds = happening.Seconds - released;
        _taskTimes.Add((int)Math.Min(Math.Round(seconds * UnitsPerSecond), int.MaxValue));
        _counts = _counts with { Done = _counts.Done + 1, TaskSeconds = _counts.TaskSeconds + seconds };
        LastDrop = Math.Max(LastDrop, happening.Seconds);
    }

    public void CountCancelled() => _counts = _counts with { Cancelled = _counts.Cancelled + 1 };

    public SiteSummary Summarise(double seconds, int openTasks) => new()
    {
        Seconds = seconds,
        Robots = robots.Length,
        Tasks = openTasks + _counts.Done + _counts.Cancelled,
        TasksDone = _counts.Done,
        TaskTimeMean = _counts.TaskSeconds / Math.Max(1, _counts.Done),
        TaskTimeP95 = _taskTimes.Percentile(95) / UnitsPerSecond,
        Metres = Totals.Metres,
        RobotUse = (double)_busyTicks / Math.Max(1, _robotTicks),
        Escorts = planner.Rescues.Deadlocks,
        LeastCharge = batteries is null ? null : _leastCharge,
    };
}
