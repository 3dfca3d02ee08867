namespace Aisleway.Simulation.Sites;

/// <summary>The figures of a run on a site. Times are in seconds.</summary>
/// <param name="Seconds">The time of the last drop or, if work is left, the time for which it has run.</param>
/// <param name="Robots">The size of the fleet.</param>
/// <param name="Tasks">All that were given, released or not.</param>
/// <param name="TasksDone">Those whose load has been put down.</param>
/// <param name="TaskTimeMean">From a task's release to the end of its drop.</param>
/// <param name="TaskTimeP95">The same, for the slowest but 5%.</param>
/// <param name="Metres">Driven by all robots.</param>
/// <param name="RobotUse">The share of the robots' time in which they have a task, waiting for others included.</param>
/// <param name="Escorts">How often robots had to be moved out of another's way.</param>
internal sealed record SiteSummary(
    double Seconds, int Robots, int Tasks, int TasksDone, double TaskTimeMean, double TaskTimeP95, double Metres, double RobotUse,
    int Escorts)
{
    public double TasksPerHour => Seconds > 0 ? 3600 * TasksDone / Seconds : 0;
}
