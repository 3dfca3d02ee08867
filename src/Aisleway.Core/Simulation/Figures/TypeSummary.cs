namespace Aisleway;

/// <summary>The figures of the robots of one <see cref="RobotType"/>.</summary>
public sealed record TypeSummary
{
    internal TypeSummary() { }

    /// <summary>The type's name.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>How many robots are of it.</summary>
    public int Robots { get; internal init; }

    /// <summary>The loads that they have lifted.</summary>
    public long Lifts { get; internal init; }

    /// <summary>The share of their time on a trip.</summary>
    public double RobotUse { get; internal init; }

    /// <summary>The distance that they have driven together.</summary>
    public double Metres { get; internal init; }

    /// <summary>Their visits to chargers.</summary>
    public int Charges { get; internal init; }

    /// <summary>With batteries, the lowest share of a full charge that any of them had.</summary>
    public double? LeastCharge { get; internal init; }
}
