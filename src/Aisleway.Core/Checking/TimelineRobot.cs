namespace Aisleway.Checking;

/// <summary>A robot while its timeline is replayed.</summary>
internal sealed class TimelineRobot(string id) : WorkingRobot(id)
{
    public TimelinePose Pose { get; set; }

    /// <summary>The metres that it drove along each axis to reach this pose from the one before.</summary>
    public (double X, double Y) LastMove { get; set; }

    /// <summary>On a grid only.</summary>
    public HeldCells Held { get; set; }

    /// <summary>The time of the last frame in which its pose had changed.</summary>
    public double LastMoved { get; set; }

    /// <summary>While it is faulty, the time by which it has come to rest.</summary>
    public double? HaltedFrom { get; set; }
}

/// <summary>The two cells that a robot is between, in reading order. For a robot on a cell, both are that cell.</summary>
internal readonly record struct HeldCells(Cell First, Cell Second)
{
    public bool IsOneCell => First == Second;

    public override string ToString() => IsOneCell ? $"at {First}" : $"between {First} and {Second}";
}
