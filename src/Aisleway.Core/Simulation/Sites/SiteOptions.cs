namespace Aisleway;

/// <summary>How robots on a site are built and run.</summary>
public sealed record SiteOptions
{
    /// <summary>How they move. The size of a cell plays no part.</summary>
    public Kinematics Kinematics { get; init; } = new();

    /// <summary>Of the disc that a robot fills, loaded or not, in metres.</summary>
    public double Radius { get; init; } = 0.4;

    /// <summary>The same seed gives the same run.</summary>
    public long Seed { get; init; }

    /// <summary>Null for none. On a site, a move is a metre, and turns are free.</summary>
    public Battery? Battery { get; init; }

    /// <inheritdoc cref="FleetOptions.Faults"/>
    public IReadOnlyList<Fault> Faults { get; init; } = [];

    /// <inheritdoc cref="FleetOptions.FaultRate"/>
    public double FaultRate { get; init; }

    /// <inheritdoc cref="FleetOptions.FaultDuration"/>
    public string FaultDuration { get; init; } = new FleetOptions().FaultDuration;

    internal bool DrivesRobots { get; init; }

    /// <summary>The settings that a fleet on a layout has too.</summary>
    internal FleetOptions Shared => new()
    {
        Kinematics = Kinematics,
        Seed = Seed,
        Battery = Battery,
        Faults = Faults,
        FaultRate = FaultRate,
        FaultDuration = FaultDuration,
    };

    internal void Check()
    {
        Shared.Check();
        if (Radius is not (>= 0.001 and <= 100))
            throw new InputException($"a robot's radius must be from 0.001 to 100 m, not {Radius}");
    }
}
