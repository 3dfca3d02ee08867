namespace Aisleway.Checking;

/// <summary>A replayed robot, as far as it lifts, drops and is picked from.</summary>
internal abstract class WorkingRobot(string id, double liftTime = 0, double? faceTime = null)
{
    public string Id => id;

    public double LiftTime => liftTime;

    public double? FaceTime => faceTime;

    /// <summary>The name of the shelf that it carries, if any.</summary>
    public string? Shelf { get; set; }

    /// <summary>The id of the transport whose load it carries, if any.</summary>
    public string? Transport { get; set; }

    public bool IsLoaded => Shelf is not null || Transport is not null;

    public long Lifts { get; set; }

    /// <summary>The end of its last piece of work.</summary>
    public double LastWorked { get; set; }

    /// <summary>The start of the last standstill in which units were taken from its shelf.</summary>
    public double? LastVisit { get; set; }

    public override string ToString() => $"robot '{id}'";
}

/// <summary>The robot whose work an event ends, the nodes on whose spot it stands, and the earliest time that it stopped.</summary>
internal sealed record Standstill(TripEvent Event, WorkingRobot Robot, List<ReplayedNode> Nodes, double Since, string TimeUnit)
{
    public string Shelf => Robot.Shelf ?? throw Event.Offence($"{Robot} carries no shelf");

    /// <summary>The robot must have stood for so long before the event, and done nothing else.</summary>
    public void Work(double duration, double notBefore = 0)
    {
        if (EndsTooSoon(Math.Max(Since, Math.Max(Robot.LastWorked, notBefore)), duration))
            throw Event.Offence($"{Robot} has not stood for its {Text(duration)}");
        Robot.LastWorked = Event.Time;
    }

    public bool EndsTooSoon(double start, double duration) => Event.Time + TimelineTolerance.Seconds < start + duration;

    public string Text(double duration) => $"{BrokenRuleException.Text(duration)} {TimeUnit}";

    public override string ToString() => Nodes[0].ToString();
}
