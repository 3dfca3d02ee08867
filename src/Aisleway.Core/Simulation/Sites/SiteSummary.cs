namespace Aisleway;

/// <summary>The figures of a run on a site. Times are in seconds.</summary>
public sealed record SiteSummary
{
    internal SiteSummary()
    {
    }

    /// <summary>The time of the last drop or, if work is left, the time for which it has run.</summary>
    public double Seconds { get; internal init; }

    /// <summary>The size of the fleet.</summary>
    public int Robots { get; internal init; }

    /// <summary>All that were given, released or not.</summary>
    public int Tasks { get; internal init; }

    /// <summary>Those whose load has been put down.</summary>
    public int TasksDone { get; internal init; }

    /// <summary>From a task's release to the end of its drop.</summary>
    public double TaskTimeMean { get; internal init; }

    /// <summary>The same, for the slowest but 5%.</summary>
    public double TaskTimeP95 { get; internal init; }

    /// <summary>Driven by all robots.</summary>
    public double Metres { get; internal init; }

    /// <summary>The share of the robots' time in which they have a task, waiting for others included.</summary>
    public double RobotUse { get; internal init; }

    /// <summary>How often robots had to be moved out of another's way.</summary>
    public int Escorts { get; internal init; }

    /// <summary>With batteries, the lowest share of a full charge that any robot had. Below 0, one would have run flat.</summary>
    public double? LeastCharge { get; internal init; }

    /// <summary>Tasks done, over the whole time.</summary>
    public double TasksPerHour => Seconds > 0 ? 3600 * TasksDone / Seconds : 0;
}
