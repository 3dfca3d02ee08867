using Aisleway.Execution;
using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Steps.Guidance;

namespace Aisleway.Traffic.Timed;

/// <summary>Who may go where, on a graph in metres. The fleet keeps the last two up to date.</summary>
/// <param name="Graph">The edges open to an unloaded robot.</param>
/// <param name="Times">How fast robots drive.</param>
/// <param name="IsSlot">Vertices that belong to a shelf, through which no loaded robot is routed.</param>
/// <param name="NoParking">Stations and chargers, which others should leave free.</param>
/// <param name="IsIdleEdge">Edges that do not take an idle robot somewhere from which it could never work again.</param>
/// <param name="IsParking">Vertices on which an unloaded robot is in no loaded one's way.</param>
/// <param name="Shut">Vertices that no robot may enter.</param>
internal sealed record TimedMap(
    MetricGraph Graph, DriveTimes Times, bool[] IsSlot, bool[] NoParking, bool[] IsIdleEdge, bool[] IsParking, bool[] Shut)
{
    /// <summary>The seconds that a route is charged for passing over a station or a charger that is not its goal.</summary>
    public const double PassingToll = 10;

    // In times of a move at top speed. Less lets large block floors jam, and more sends robots round on small ones.
    private const double WrongWayToll = 2;

    /// <summary>For each edge, the seconds that a route is charged for driving against its lane.</summary>
    public required float[] LaneTolls { get; init; }

    /// <summary>Null on a grid, where robots on different vertices never touch.</summary>
    public ConflictZones? Zones { get; init; }

    /// <summary>For each edge of a site, how fast robots drive there. Edges with the same limit share one object.</summary>
    public DriveTimes[]? EdgeTimes { get; init; }

    public DriveTimes TimesOn(int edge) => EdgeTimes?[edge] ?? Times;

    public static TimedMap Of(TrafficMap map, Roadmap roadmap, Kinematics limits)
    {
        var cells = Enumerable.Range(0, roadmap.Count).Select(roadmap.PositionOf);
        var graph = new MetricGraph(roadmap.Graph, [.. cells.Select(cell => (cell.X * limits.CellSize, cell.Y * limits.CellSize))]);
        var moves = Enumerable.Range(0, graph.EdgeCount)
            .Select(edge => (From: graph.Source(edge), Direction: roadmap.DirectionTo(graph.Source(edge), graph.Target(edge))))
            .ToArray();
        bool[] isIdleEdge = Array.ConvertAll(moves, move => map.IdleExits[move.From].Contains(move.Direction));
        byte[] againstLane = LaneGuidance.MoveCosts(map, 0, 1);
        float toll = (float)(WrongWayToll * limits.CellSize / limits.TopSpeed);
        return new(graph, new(limits, graph.ShortestEdge), map.ShelfHomes, map.NoParking, isIdleEdge, map.ShelfStands, map.Shut)
        {
            LaneTolls = Array.ConvertAll(moves, move => toll * againstLane[move.From * 4 + move.Direction]),
        };
    }
}
