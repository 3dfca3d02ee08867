namespace Aisleway.Checking;

/// <summary>What a replay has counted of orders and stock.</summary>
internal sealed class OrderTotals
{
    /// <summary>The orders that planning has learnt of.</summary>
    public int Count { get; set; }

    public int Cancelled { get; set; }

    /// <summary>The lines picked in full.</summary>
    public long LinesPicked { get; set; }

    public long UnitsPicked { get; set; }

    public int Receipts { get; set; }

    public long UnitsStowed { get; set; }

    /// <summary>The stays of a shelf at a pick station in which something was taken.</summary>
    public long Visits { get; set; }

    /// <summary>For each order that is done, the time from its <c>order</c> event to its end.</summary>
    public List<double> Times { get; } = [];

    public List<Shortage> Shortages { get; } = [];

    public bool IsEmpty => Count == 0 && Receipts == 0;
}
