namespace Aisleway;

/// <summary>How often a planner had to go beyond its plain rules so that every task would finish.</summary>
public readonly record struct Rescues
{
    /// <summary>Times that a robot was led round an obstacle behind which its goal's pull would have held it.</summary>
    public int Traps { get; internal init; }

    /// <summary>Times that a robot was kept waiting outside a full zone.</summary>
    public int FullZones { get; internal init; }

    /// <summary>Times that a blocked robot, as in a ring of waiting ones, was given an escort.</summary>
    public int Deadlocks { get; internal init; }

    /// <summary>Times that a zone's solver reached its limit, and the zone took the best plan so far, with no proof.</summary>
    public int SolverLimits { get; internal init; }
}
