using System.Text.Json.Serialization;
using Aisleway.Formats;
using Aisleway.Formats.DataSheets;

namespace Aisleway;

/// <summary>
/// One make of robot, as its data sheet gives it. A figure that is null is as in the fleet's <see cref="Kinematics"/>, and one
/// for a loaded robot as for an empty one.
/// </summary>
/// <param name="Name">Its name. On a site read from LIF, it is the file's vehicle type of that name.</param>
public sealed record RobotType(string Name)
{
    /// <summary>The top speed, in metres a second.</summary>
    public double? Speed { get; init; }

    /// <summary>In metres a second squared.</summary>
    public double? Acceleration { get; init; }

    /// <summary>In metres a second squared; if null, the acceleration.</summary>
    public double? Braking { get; init; }

    /// <summary>In degrees a second.</summary>
    public double? TurnRate { get; init; }

    /// <summary>The top speed under a load.</summary>
    public double? LoadedSpeed { get; init; }

    /// <summary>The acceleration under a load.</summary>
    public double? LoadedAcceleration { get; init; }

    /// <summary>The braking under a load; if null, <see cref="Braking"/>, or else the acceleration under a load.</summary>
    public double? LoadedBraking { get; init; }

    /// <summary>The turn rate under a load.</summary>
    public double? LoadedTurnRate { get; init; }

    /// <summary>Seconds to lift a load, or to put one down.</summary>
    public double? LiftTime { get; init; }

    /// <summary>Of the disc that a robot fills, in metres.</summary>
    public double? Radius { get; init; }

    /// <summary>Seconds to turn a shelf, so that another face is towards the picker. If null, faces are ignored.</summary>
    public double? FaceTime { get; init; }

    /// <summary>The hours that a full battery lasts while the robot moves, turns or holds a load. If null, it needs none.</summary>
    public double? RunHours { get; init; }

    /// <summary>The hours that it lasts otherwise; if null, five times as many.</summary>
    public double? StandbyHours { get; init; }

    /// <summary>The hours from empty to full.</summary>
    public double? ChargeHours { get; init; }

    /// <summary>What one robot costs.</summary>
    public double? Price { get; init; }

    [JsonIgnore]
    internal Origin Origin { get; init; }

    /// <summary>Reads a table with a row for each type. Its columns are <c>type</c> and such as <c>loaded_speed</c>.</summary>
    /// <exception cref="InputException">The file cannot be read, or is no such table.</exception>
    public static IReadOnlyList<RobotType> Load(string path) => RobotTypeReader.Read(TextFile.Load(path));

    /// <summary>The types of the vehicles that a site's file lists; none if it lists no vehicle.</summary>
    public static IReadOnlyList<RobotType> Of(Site site) =>
    [
        .. site.Plan.Vehicles.Select(vehicle => vehicle.Make).Distinct().Select(make => new RobotType(make.Name)
        {
            Speed = make.Speed,
            Acceleration = make.Acceleration,
            Braking = make.Braking,
            TurnRate = make.TurnRate,
            LiftTime = make.LiftTime,
            Radius = make.Radius,
        }),
    ];
}
