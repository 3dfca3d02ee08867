namespace Aisleway.Simulation.Figures;

/// <summary>The figures that outlast a restart. They are stored as JSON, so names and meanings must stay.</summary>
internal sealed record Totals(int Done, int Cancelled, long Distance, long BusySteps, long PickSteps);
