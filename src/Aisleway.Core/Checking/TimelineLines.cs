using Aisleway.Floors.Graphs;

namespace Aisleway.Checking;

/// <summary>A timeline's first line, in metres, degrees and seconds. A replay changes its floor and its robots.</summary>
internal sealed record TimelineHeader(double Tick, ReplayedFloor Floor, TimelineRobot[] Robots, WorkHeader Work)
{
    /// <summary>Whether robots drive only forwards, turn only on nodes, and hold the nodes that they are on or between.</summary>
    public bool HoldsNodes { get; init; }

    public double ShelfRadius { get; init; }

    /// <summary>A full battery, if the frames give charges.</summary>
    public double? Capacity { get; init; }

    public bool HasBattery(TimelineRobot robot) => Capacity is not null || robot.Type.Hours is not null;
}

internal sealed record MotionLimits(double Speed, double Acceleration, double Braking, double TurnRate);

/// <summary>How long a full battery lasts at work and at rest, and how long an empty one takes to fill.</summary>
internal sealed record BatteryHours(double Running, double Standing, double Charging);

internal sealed record TimelineRobotType(string Name, MotionLimits Empty, MotionLimits Loaded, double LiftTime, double Radius)
{
    /// <summary>Null if it cannot turn a shelf.</summary>
    public double? FaceTime { get; init; }

    public BatteryHours? Hours { get; init; }

    /// <summary>How far from a node it may be in the frames round its work there: it may still brake, or have set off.</summary>
    public double StandingReach(double tick) => TimelineTolerance.Metres
        + Math.Max(Math.Max(Empty.Acceleration, Empty.Braking), Math.Max(Loaded.Acceleration, Loaded.Braking)) * tick * tick / 2;
}

/// <summary>Where a robot is, in metres, and where it faces, in degrees from +x towards +y.</summary>
internal readonly record struct TimelinePose(double X, double Y, double Heading, int Level = 0)
{
    public Point At => new(X, Y);

    public double DistanceTo(Point point) => Math.Sqrt((X - point.X) * (X - point.X) + (Y - point.Y) * (Y - point.Y));

    /// <summary>The shorter turn to another heading, from -180 to 180 degrees.</summary>
    public double TurnTo(double heading) => heading - Heading - 360 * Math.Round((heading - Heading) / 360);
}

/// <summary>One instant of a timeline. A reader fills the same frame again for each line.</summary>
internal sealed class TimelineFrame
{
    public double Seconds { get; set; }

    public List<TimelinePose> Poses { get; } = [];

    public List<TripEvent> Events { get; } = [];

    /// <summary>Each robot's charge; empty if the frame gives none.</summary>
    public List<double> Charges { get; } = [];

    /// <summary>Empties the frame for another instant.</summary>
    public void Begin(double seconds)
    {
        Seconds = seconds;
        Poses.Clear();
        Events.Clear();
        Charges.Clear();
    }
}
