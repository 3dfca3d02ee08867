using System.Diagnostics.CodeAnalysis;

namespace Aisleway;

/// <summary>The figures of a run's orders. Times are in steps, or in real time in seconds.</summary>
public sealed record OrderSummary
{
    internal OrderSummary() { }

    /// <summary>The orders accepted, whatever their state.</summary>
    public int Count { get; internal init; }

    /// <summary>The orders that have ended with units missing. They do not count as done.</summary>
    [SuppressMessage("Naming", "CA1720", Justification = "It is the trade's word, and no type's name.")]
    public int Short { get; internal init; }

    /// <summary>The orders cancelled.</summary>
    public int Cancelled { get; internal init; }

    /// <summary>The lines picked in full.</summary>
    public long LinesPicked { get; internal init; }

    /// <summary>The units stowed.</summary>
    public long UnitsStowed { get; internal init; }

    /// <summary>The stays of a shelf at a pick station in which something was taken.</summary>
    public long Visits { get; internal init; }

    /// <summary>Units taken in such a visit, on average: the pile-on.</summary>
    public double UnitsPerVisit { get; internal init; }

    /// <summary>In real time: the orders done in an hour in which a pick station is open.</summary>
    public double? OrdersPerHour { get; internal init; }

    /// <summary>In real time: the lines picked in an hour.</summary>
    public double? LinesPerHour { get; internal init; }

    /// <summary>In real time: the units picked in an hour.</summary>
    public double? UnitsPerHour { get; internal init; }

    /// <summary>In real time: all robots' distance, over the units picked.</summary>
    public double? MetresPerUnit { get; internal init; }

    /// <summary>The mean time from an order's release to its last unit.</summary>
    public double OrderTimeMean { get; internal init; }

    /// <summary>The 95th percentile of the same.</summary>
    public double OrderTimeP95 { get; internal init; }

    /// <summary>The open time in which there was no order to pick, and more were to come.</summary>
    public double Lull { get; internal init; }

    /// <summary>The orders done that had a due time.</summary>
    public int WithDueTime { get; internal init; }

    /// <summary>The orders that were done after they were due.</summary>
    public int Late { get; internal init; }

    /// <summary>By how much, on average over those.</summary>
    public double LatenessMean { get; internal init; }

    /// <summary>By how much at most.</summary>
    public double LatenessMost { get; internal init; }

    /// <summary>The lines that the stock could not fill.</summary>
    public IReadOnlyList<Shortage> Shortages { get; internal init; } = [];
}
