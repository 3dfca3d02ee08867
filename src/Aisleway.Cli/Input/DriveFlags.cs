using System.CommandLine;
using Aisleway.Formats.DataSheets;

namespace Aisleway.Cli;

/// <summary>The flags for real time: the robots' types, and the figures that hold where a type has none.</summary>
internal sealed class DriveFlags(InputCache files)
{
    private static readonly Kinematics _usual = new();
    private static readonly string[] _timesOfPickers = ["--line-time", "--put-time", RealismFlags.ShiftsName];

    private readonly Option<bool> _realTime =
        new("--real-time") { Description = "Plan in seconds and metres, and report throughput by the hour." };
    private readonly Option<CellSides> _cellSize = CellSides.Flag();
    private readonly Option<double?> _topSpeed =
        Flags.Number("--top-speed", $"A robot's top speed. Default {_usual.TopSpeed}.", "M/S");
    private readonly Option<double?> _acceleration =
        Flags.Number("--acceleration", $"Its acceleration and braking. Default {_usual.Acceleration}.", "M/S2");
    private readonly Option<double?> _turnRate =
        Flags.Number("--turn-rate", $"How fast it turns. Default {_usual.TurnRate}.", "DEG/S");
    private readonly Option<double?> _liftTime =
        Flags.Number("--lift-time", $"Seconds to lift or drop a load. Default {_usual.LiftTime}.", "S");
    private readonly Option<double?> _elevatorTime =
        Flags.Number("--elevator-time", $"Seconds for an elevator to go one level. Default {_usual.ElevatorTime}.", "S");
    private readonly Option<double?> _stepTime =
        Flags.Number("--step-time", $"Count the times marked * in units of S seconds. Default {_usual.StepTime}.", "S");

    public Option<string> TypesFlag { get; } = Flags.Text(
        "--robot-types", "A table of data sheets, with type and such as speed, loaded_speed, acceleration and run_hours.", "FILE");

    public Option[] All => [_realTime, .. Figures];

    private Option[] Figures => [TypesFlag, _cellSize, _topSpeed, _acceleration, _turnRate, _liftTime, _elevatorTime, _stepTime];

    public string? TypesPath(FlagValues given) => given.GetValue(TypesFlag);

    /// <summary>Those of the table, if one is given.</summary>
    public RobotType[]? Types(FlagValues given) => TypesPath(given) is { } path ? files.Read(path, RobotTypeReader.Read) : null;

    /// <summary>The settings that a floor's file gives, but for the figures that the flags replace.</summary>
    public FleetOptions DefaultsFor(Floor floor, FlagValues given)
    {
        double? Unless(Option flag, double? figure) => given.Has(flag) ? null : figure;
        var options = FleetOptions.For(floor);
        var types = options.RobotTypes?.Select(type => type with
        {
            Speed = Unless(_topSpeed, type.Speed),
            Acceleration = Unless(_acceleration, type.Acceleration),
            Braking = Unless(_acceleration, type.Braking),
            TurnRate = Unless(_turnRate, type.TurnRate),
            LiftTime = Unless(_liftTime, type.LiftTime),
            Radius = given.Has(SiteFlags.RadiusName) ? null : type.Radius,
        });
        return options with { RobotTypes = types?.ToArray() };
    }

    public FleetOptions Over(FleetOptions basis, FlagValues given)
    {
        var types = Types(given);
        if (types is not null) NoteOverruledFlags(types, given);
        return basis with
        {
            Kinematics = WantsRealTime(basis, given) ? Over(basis.Kinematics ?? _usual, given) : null,
            RobotTypes = types ?? basis.RobotTypes,
        };
    }

    public Kinematics Over(Kinematics basis, FlagValues given) => basis with
    {
        CellSize = given.GetValue(_cellSize)?.X ?? basis.CellSize,
        CellSizeY = given.GetValue(_cellSize) is { } sides ? sides.Y : basis.CellSizeY,
        TopSpeed = given.GetValue(_topSpeed) ?? basis.TopSpeed,
        Acceleration = given.GetValue(_acceleration) ?? basis.Acceleration,
        TurnRate = given.GetValue(_turnRate) ?? basis.TurnRate,
        LiftTime = given.GetValue(_liftTime) ?? basis.LiftTime,
        ElevatorTime = given.GetValue(_elevatorTime) ?? basis.ElevatorTime,
        StepTime = given.GetValue(_stepTime) ?? basis.StepTime,
    };

    private bool WantsRealTime(FleetOptions basis, FlagValues given)
    {
        string? need = Array.Find([TypesFlag.Name, .. _timesOfPickers], given.Has);
        if (!given.Has(_realTime)) return basis.Kinematics is not null || need is not null || Figures.Any(given.Has);
        if (need is not null && !given.GetValue(_realTime)) throw new InputException($"{need} needs real time");
        return given.GetValue(_realTime);
    }

    private void NoteOverruledFlags(RobotType[] types, FlagValues given)
    {
        (string Flag, Func<RobotType, double?> Figure)[] figures =
        [
            (_topSpeed.Name, type => type.Speed), (_acceleration.Name, type => type.Acceleration),
            (_turnRate.Name, type => type.TurnRate), (_liftTime.Name, type => type.LiftTime),
            (SiteFlags.RadiusName, type => type.Radius),
        ];
        foreach (var (flag, figure) in figures)
        {
            if (given.Has(flag) && types.All(type => figure(type) is not null))
                InputFile.Note(TypesPath(given)!, $"{flag} changes nothing, as every type has that figure of its own");
        }
    }
}
