namespace Aisleway.Cli.Sweeps;

/// <summary>As much of a run's summary as sizing a fleet needs, and what <see cref="SweepRunner"/> adds to it.</summary>
internal sealed record RunFigures(
    string Status, string? Reason = null, int Robots = 0, int Tasks = 0, int Steps = 0, double Throughput = 0,
    double? Seconds = null, double? PicksPerHour = null, double RobotUse = 0, double StationUse = 0, double ChargerUse = 0,
    int ShelfBound = 0, StationFigures[]? Stations = null, int OrdersDone = 0, long UnitsPicked = 0, OrderResults? Orders = null,
    double OrderBound = 0, bool PeakHour = false, string[]? Assumptions = null, double? TasksPerHour = null,
    double LastRelease = 0)
{
    public bool IsOnSite => TasksPerHour is not null;

    public bool IsRefused => Reason is not null;

    public bool IsSound => Status is "finished" or "step-limit";
}

internal sealed record StationFigures(double IdleShare, double QueueMean);

internal sealed record OrderResults(
    int Count, long LinesPicked, double UnitsPerVisit, double OrderTimeMean, int Late, double? OrdersPerHour = null,
    double? LinesPerHour = null, double? UnitsPerHour = null, double? MetresPerUnit = null, Shortage[]? Shortages = null);
