using System.Text.Json.Serialization;

namespace Aisleway;

/// <summary>How robots move in real time, where their <see cref="RobotType"/> does not say.</summary>
public sealed record Kinematics
{
    /// <summary>The side of a layout's cell, in metres; along x, if it is not square.</summary>
    public double CellSize { get; init; } = 1;

    /// <summary>Its side along y; if null, it is square.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? CellSizeY { get; init; }

    /// <summary>In metres a second.</summary>
    public double TopSpeed { get; init; } = 1.5;

    /// <summary>In metres a second squared, for braking too.</summary>
    public double Acceleration { get; init; } = 1;

    /// <summary>In degrees a second. A robot stops to turn whenever it changes direction.</summary>
    public double TurnRate { get; init; } = 90;

    /// <summary>Seconds to lift a shelf, or to put one down.</summary>
    public double LiftTime { get; init; } = 3;

    /// <summary>Seconds for an elevator to go one level. It takes one robot, and comes empty to where it is called.</summary>
    public double ElevatorTime { get; init; } = 10;

    /// <summary>The seconds that a step stands for in pick times, releases, faults and charging.</summary>
    public double StepTime { get; init; } = 1;

    /// <summary>On a site: the seconds that its actions take, such as opening a door, by the file's names for them.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, double>? ActionTimes { get; init; }

    internal (double X, double Y) CellSides => (CellSize, CellSizeY ?? CellSize);

    internal double MeanSide => (CellSides.X + CellSides.Y) / 2;

    internal double ShortestSide => Math.Min(CellSides.X, CellSides.Y);

    internal void Check()
    {
        static void CheckRange(string name, double value)
        {
            if (value is not (>= 0.001 and <= 1e6))
                throw new InputException($"the {name} must be from 0.001 to 1000000, not {value}");
        }

        CheckRange("cell size", CellSize);
        CheckRange("cell size", CellSides.Y);
        CheckRange("top speed", TopSpeed);
        CheckRange("acceleration", Acceleration);
        CheckRange("turn rate", TurnRate);
        CheckRange("elevator time", ElevatorTime);
        CheckRange("step time", StepTime);
        if (LiftTime is not (>= 0 and <= 1e6)) throw new InputException($"the lift time must be from 0 to 1000000, not {LiftTime}");
    }
}
