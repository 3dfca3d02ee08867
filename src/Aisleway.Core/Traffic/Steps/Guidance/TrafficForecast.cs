using Aisleway.Floors.Graphs;

namespace Aisleway.Traffic.Steps.Guidance;

/// <summary>What a planner has learned of a floor before the first step.</summary>
/// <param name="Ways">The cost of trips under the guidance, which makes busy places count for more.</param>
/// <param name="RobotsToFillBusiest">The robots on the move at which the busiest cells would be entered in every step.</param>
internal sealed record TrafficForecast(HubEstimates Ways, int RobotsToFillBusiest);
