using static Aisleway.Checking.BrokenRuleException;

namespace Aisleway.Checking;

/// <summary>A robot while its timeline is replayed.</summary>
internal sealed class TimelineRobot(string id, TimelineRobotType type, ReplayedFloor floor)
    : WorkingRobot(id, type.LiftTime, type.FaceTime)
{
    public TimelineRobotType Type => type;

    public MotionLimits Limits => IsLoaded ? type.Loaded : type.Empty;

    public TimelinePose Pose { get; set; }

    /// <summary>How it came to this pose from the one before.</summary>
    public Displacement LastMove { get; set; }

    /// <summary>Where robots hold nodes, the two that it is between, or twice the one that it is on.</summary>
    public (ReplayedNode First, ReplayedNode Second) Held { get; set; }

    /// <summary>Where robots hold nodes and it is between two, the part of the edge that it faces along.</summary>
    public EdgePiece? Piece { get; set; }

    /// <summary>The time of the last frame in which its pose had changed.</summary>
    public double LastMoved { get; set; }

    /// <summary>Whether it has stopped for some work since it last moved, so that it may have had another load then.</summary>
    public bool HasStopped { get; set; }

    /// <summary>While it is faulty, the time by which it has come to rest.</summary>
    public double? HaltedFrom { get; set; }

    /// <summary>In the units of the header's battery, or else as a share of a full one.</summary>
    public double Charge { get; set; }

    /// <summary>As a share of a full battery; null if it has none.</summary>
    public double? LeastCharge { get; set; }

    public double Metres { get; set; }

    public long Rides { get; set; }

    public BrokenRuleException Offence(string offence, TimelinePose? at = null) =>
        new($"{this} {offence}, {floor.Whereabouts(at ?? Pose)}");

    public BrokenRuleException Excess(string action, double rate, double limit, string unit) =>
        Offence($"{action} too fast ({Text(rate)} {unit}; the limit is {Text(limit)})");
}

/// <summary>The metres driven along each axis from one frame to the next.</summary>
internal readonly record struct Displacement(double X, double Y)
{
    public double Length { get; } = Math.Sqrt(X * X + Y * Y);
}
