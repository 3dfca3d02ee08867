namespace Aisleway.Formats;

/// <summary>Reads a table of robot types.</summary>
internal static class RobotTypeReader
{
    public static Table Table { get; } = new(
        "robotTypes", ["type"],
        [
            "speed", "acceleration", "braking", "turn_rate", "loaded_speed", "loaded_acceleration", "loaded_braking",
            "loaded_turn_rate", "lift_time", "radius", "face_time", "run_hours", "standby_hours", "charge_hours", "price",
        ],
        Limits.RobotTypes);

    public static RobotType[] Read(TextFile file) => [.. Table.Read(file).Select(TypeOf)];

    private static RobotType TypeOf(TableRow row) => new(row.RequiredText("type"))
    {
        Speed = row.OptionalTime("speed"),
        Acceleration = row.OptionalTime("acceleration"),
        Braking = row.OptionalTime("braking"),
        TurnRate = row.OptionalTime("turn_rate"),
        LoadedSpeed = row.OptionalTime("loaded_speed"),
        LoadedAcceleration = row.OptionalTime("loaded_acceleration"),
        LoadedBraking = row.OptionalTime("loaded_braking"),
        LoadedTurnRate = row.OptionalTime("loaded_turn_rate"),
        LiftTime = row.OptionalTime("lift_time"),
        Radius = row.OptionalTime("radius"),
        FaceTime = row.OptionalTime("face_time"),
        RunHours = row.OptionalTime("run_hours"),
        StandbyHours = row.OptionalTime("standby_hours"),
        ChargeHours = row.OptionalTime("charge_hours"),
        Price = row.OptionalTime("price"),
        Origin = row.Origin,
    };
}
