namespace Aisleway.Simulation.Figures;

/// <summary>The figures that outlast a restart. They are stored as JSON, so names and meanings must stay.</summary>
internal sealed record Totals(int Done, int Cancelled, double Distance, long BusySteps, double PickSteps)
{
    /// <summary>The tasks whose time from release to drop is known. Older records do not have it for all that are done.</summary>
    public int TimedTasks { get; init; }

    /// <summary>The sum of those times, as figures give them.</summary>
    public double TaskTime { get; init; }

    /// <summary>The distance in real time. Older records have only moves.</summary>
    public double? Metres { get; init; }
}

/// <summary>The same for orders.</summary>
internal sealed record SavedOrderTotals(
    int Accepted, int Done, int Cancelled, long Lines, long Units, long Stowed, long Visits, int Late, double Lateness,
    double MostLateness)
{
    public int Short { get; init; }
}
