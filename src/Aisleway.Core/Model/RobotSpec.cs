using Aisleway.Common;

namespace Aisleway.Model;

/// <summary>How fast a robot drives, in metres and degrees a second.</summary>
internal readonly record struct DriveLimits(double TopSpeed, double Acceleration, double Braking, double TurnRate);

/// <summary>The seconds that a full battery lasts at work and otherwise, and those from empty to full.</summary>
internal sealed record BatteryLife(double Working, double Standby, double Charging)
{
    /// <summary>The share of its time that a robot must charge if it works for all the rest.</summary>
    public double ChargingShare => Charging / (Working + Charging);
}

/// <summary>A <see cref="RobotType"/> that has been checked, with every blank filled in.</summary>
internal sealed class RobotSpec
{
    private const double StandbyOverWorking = 5, Least = 0.001, Most = 1e6;

    /// <exception cref="InputException">A figure is out of range, or lacks another that goes with it.</exception>
    public RobotSpec(RobotType type, Kinematics usual, double usualRadius)
    {
        Type = type;
        double speed = Checked("speed", type.Speed) ?? usual.TopSpeed;
        double acceleration = Checked("acceleration", type.Acceleration) ?? usual.Acceleration;
        double turnRate = Checked("turn rate", type.TurnRate) ?? usual.TurnRate;
        double? braking = Checked("braking", type.Braking);
        double loadedAcceleration = Checked("loaded acceleration", type.LoadedAcceleration) ?? acceleration;
        Empty = new(speed, acceleration, braking ?? acceleration, turnRate);
        Loaded = new(
            Checked("loaded speed", type.LoadedSpeed) ?? speed,
            loadedAcceleration,
            Checked("loaded braking", type.LoadedBraking) ?? braking ?? loadedAcceleration,
            Checked("loaded turn rate", type.LoadedTurnRate) ?? turnRate);
        LiftTime = Checked("lift time", type.LiftTime, least: 0) ?? usual.LiftTime;
        // Within one frame of a timeline, a robot must not both brake by one set of limits and be loaded by the other.
        if (Empty != Loaded) LiftTime = Math.Max(LiftTime, 2 * RunClock.LongestTick);
        Radius = Checked("radius", type.Radius, most: 100) ?? usualRadius;
        FaceTime = Checked("face time", type.FaceTime, least: 0, most: Limits.UnitTime);
        Life = LifeOf(type);
        Checked("price", type.Price, least: 0, most: 1e12);
    }

    public RobotType Type { get; }

    /// <summary>As a timeline gives it.</summary>
    public string Name => Type.Name;

    public DriveLimits Empty { get; }

    public DriveLimits Loaded { get; }

    /// <summary>Seconds to lift a load, or to put one down.</summary>
    public double LiftTime { get; }

    /// <summary>Of the disc that one fills, in metres.</summary>
    public double Radius { get; }

    /// <inheritdoc cref="RobotType.FaceTime"/>
    public double? FaceTime { get; }

    /// <summary>Null unless its battery goes by hours.</summary>
    public BatteryLife? Life { get; }

    /// <summary>Whether it stands for any robot of a mixed fleet, and so may take every way that one of them may.</summary>
    public bool IsAverage { get; private init; }

    /// <summary>A robot with the mean figures of some, for estimates that are made before a robot is chosen.</summary>
    public static RobotSpec AverageOf(RobotSpec[] robots) => robots.Distinct().Count() == 1 ? robots[0] : new(
        new("average")
        {
            Speed = robots.Average(robot => robot.Empty.TopSpeed),
            Acceleration = robots.Average(robot => robot.Empty.Acceleration),
            Braking = robots.Average(robot => robot.Empty.Braking),
            TurnRate = robots.Average(robot => robot.Empty.TurnRate),
            LoadedSpeed = robots.Average(robot => robot.Loaded.TopSpeed),
            LoadedAcceleration = robots.Average(robot => robot.Loaded.Acceleration),
            LoadedBraking = robots.Average(robot => robot.Loaded.Braking),
            LoadedTurnRate = robots.Average(robot => robot.Loaded.TurnRate),
            LiftTime = robots.Average(robot => robot.LiftTime),
            FaceTime = robots.Average(robot => robot.FaceTime),
        },
        new(), robots[0].Radius)
    {
        IsAverage = true,
    };

    public DriveLimits LimitsWhen(bool isLoaded) => isLoaded ? Loaded : Empty;

    public InputException Refuse(string predicate) => Type.Origin.Refuse($"the robot type '{Quote.Shorten(Name)}' {predicate}");

    private BatteryLife? LifeOf(RobotType type)
    {
        const int MostHours = 10_000;
        double? Seconds(string name, double? hours) => TimeSpan.SecondsPerHour * Checked(name, hours, most: MostHours);
        double? standby = Seconds("standby time", type.StandbyHours), charging = Seconds("charging time", type.ChargeHours);
        if (Seconds("running time", type.RunHours) is not { } working)
            return (standby ?? charging) is null ? null : throw Refuse("has battery hours, but not how long it runs (run_hours)");
        if (standby < working) throw Refuse("has a battery that lasts less in standby than at work");
        return new(
            working, standby ?? StandbyOverWorking * working,
            charging ?? throw Refuse("has a battery, but not how long that takes to charge (charge_hours)"));
    }

    private double? Checked(string name, double? value, double least = Least, double most = Most) =>
        value is null || (value >= least && value <= most)
            ? value
            : throw Refuse($"has the {name} {value}; it must be from {least} to {most:0}");
}
