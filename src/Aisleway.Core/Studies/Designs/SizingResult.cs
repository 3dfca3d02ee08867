using Aisleway.Studies.Designs;

namespace Aisleway;

/// <summary>How a <see cref="Sizing"/> ended.</summary>
public enum SizingStatus
{
    /// <summary>A design is on time, also on fresh seeds.</summary>
    Found,

    /// <summary>None is, with all the stations that are drawn.</summary>
    NothingIsEnough,

    /// <summary>The stock cannot fill the orders, so nothing was run. See <see cref="Scenario.SkipsShortOrders"/>.</summary>
    ShortOfStock,

    /// <summary>It was cancelled.</summary>
    Interrupted,
}

/// <summary>Another design that was on time, on the one seed of the search.</summary>
/// <param name="Design">What it needs.</param>
/// <param name="YearlyCost">Null without prices.</param>
public sealed record Alternative(Design Design, double? YearlyCost);

/// <summary>A run of a design under other conditions.</summary>
internal sealed record WhatIf(DayTrial Trial, DayRun Run);

/// <summary>What a site must buy.</summary>
public sealed record SizingResult
{
    internal SizingResult() { }

    /// <summary>Whether there is a design.</summary>
    public SizingStatus Status { get; internal init; }

    /// <summary>The cheapest that was found; null if none was.</summary>
    public Design? Design { get; internal init; }

    /// <summary>
    /// The percentage of the orders that it gets out in time, as a mean; if none is enough, the most that was tried.
    /// </summary>
    public double? OnTime { get; internal init; }

    /// <summary>The equipment's price over its years, and the pickers' pay; null without prices.</summary>
    public double? YearlyCost { get; internal init; }

    /// <summary>The same over the lines of a year of such days.</summary>
    public double? CostPerLine { get; internal init; }

    /// <summary>The day with the design, or with the most that was tried, ready to run.</summary>
    public Scenario? Scenario { get; internal init; }

    /// <summary>The next cheapest, with the best of each other type of robot that was tried.</summary>
    public IReadOnlyList<Alternative> Alternatives { get; internal init; } = [];

    /// <summary>The runs on which the answer rests.</summary>
    public int Runs { get; internal init; }

    /// <summary>The design, or the most that was tried.</summary>
    internal Design? Tried { get; init; }

    /// <summary>Its runs on fresh seeds. The first is that of <see cref="Scenario"/>.</summary>
    internal IReadOnlyList<DayRun> Days { get; init; } = [];

    internal IReadOnlyList<WhatIf> WhatIfs { get; init; } = [];
}
