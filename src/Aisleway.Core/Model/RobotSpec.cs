namespace Aisleway.Model;

/// <summary>How fast a robot drives, in metres and degrees a second.</summary>
internal readonly record struct DriveLimits(double TopSpeed, double Acceleration, double TurnRate);

/// <summary>What robots of one make can do.</summary>
/// <param name="Name">As a timeline gives it.</param>
/// <param name="Empty">Without a load.</param>
/// <param name="Loaded">With one.</param>
/// <param name="LiftTime">Seconds to lift a load, or to put one down.</param>
/// <param name="Radius">Of the disc that one fills on a site, in metres.</param>
internal sealed record RobotSpec(string Name, DriveLimits Empty, DriveLimits Loaded, double LiftTime, double Radius)
{
    public static RobotSpec Of(Kinematics kinematics, double radius)
    {
        var limits = new DriveLimits(kinematics.TopSpeed, kinematics.Acceleration, kinematics.TurnRate);
        return new("robot", limits, limits, kinematics.LiftTime, radius);
    }

    public DriveLimits LimitsWhen(bool isLoaded) => isLoaded ? Loaded : Empty;
}
