namespace Aisleway.Simulation.Figures;

/// <summary>The figures that outlast a restart. They are stored as JSON, so names and meanings must stay.</summary>
internal sealed record Totals(int Done, int Cancelled, long Distance, long BusySteps, long PickSteps);

/// <summary>The same for orders.</summary>
internal sealed record SavedOrderTotals(
    int Accepted, int Done, int Cancelled, long Lines, long Units, long Stowed, long Visits, int Late, double Lateness,
    double MostLateness);
