using Aisleway.Simulation;

namespace Aisleway.Server.Storage;

/// <summary>The fleet between two steps, and how many bytes of trace lead up to there, if one is kept.</summary>
internal sealed record Checkpoint(FleetState Fleet, long? TraceLength);
