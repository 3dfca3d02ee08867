namespace Aisleway.Floors.Graphs;

/// <summary>Agents that must go from starts to goals on a graph, as a validator needs to know them.</summary>
internal sealed record AgentTrips(Graph Graph, int[] Starts, int[] Goals, Func<int, string> NameOf, Func<int, Cell> CellOf);
