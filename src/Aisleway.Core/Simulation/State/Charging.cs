using Aisleway.Dispatch;
using Aisleway.Dispatch.Policies;

namespace Aisleway.Simulation.State;

/// <summary>The parts that only a fleet with batteries has.</summary>
internal sealed record Charging(Batteries Batteries, ChargingErrands Errands, ChargerChooser Chooser);
