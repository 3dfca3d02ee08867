using Aisleway.Execution;
using Aisleway.Floors;
using Aisleway.Floors.Graphs;
using Aisleway.Model;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Steps.Guidance;

namespace Aisleway.Traffic.Timed;

/// <summary>Who may go where, and how fast, on a graph in metres.</summary>
internal sealed class TimedMap
{
    /// <summary>The seconds that a route is charged for passing over a station or a charger that is not its goal.</summary>
    public const double PassingToll = 10;

    // In times of a move at top speed. Less lets large block floors jam, and more sends robots round on small ones.
    private const double WrongWayToll = 2;

    private readonly Floor _floor;
    private readonly Occupancy _occupancy;
    private readonly bool[]? _isParkingPlace;

    public TimedMap(Layout layout, TrafficMap roads, Occupancy occupancy, RobotSpec type, double cellSize)
        : this(layout, layout.InMetres(cellSize), occupancy, type, cellSize)
    {
        byte[] againstLane = LaneGuidance.MoveCosts(roads, 0, 1);
        float toll = (float)(WrongWayToll * cellSize / type.Empty.TopSpeed);
        for (int edge = 0; edge < Graph.EdgeCount; edge++)
            LaneTolls[edge] =
                toll * againstLane[4 * Graph.Source(edge) + layout.Roadmap.DirectionTo(Graph.Source(edge), Graph.Target(edge))];
    }

    public TimedMap(Site site, TrackSpeeds speeds, Occupancy occupancy, ConflictZones zones, int[] starts)
        : this(site, site.Tracks.InMetres(speeds.JoinSmoothly), occupancy, speeds.Type, double.PositiveInfinity)
    {
        Zones = zones;
        EdgeTimes = speeds.ByEdge;
        Elevators = new(Graph, speeds.ElevatorTime);
        bool[] isReached = site.ReachableFrom(starts);
        _isParkingPlace = site.ParkingFor(zones, site.Vertices.Where(at => isReached[at] && site.IsWorking[at]), starts.Length);
    }

    private TimedMap(Floor floor, MetricGraph graph, Occupancy occupancy, RobotSpec type, double shortestEdge)
    {
        _floor = floor;
        _occupancy = occupancy;
        Graph = graph;
        Times = new(type.Empty, shortestEdge);
        LiftTime = type.LiftTime;
        IsSlot = occupancy.IsSlot;
        Shut = occupancy.Shut;
        NoParking = floor.Mark(Tile.Station, Tile.Replenishment, Tile.Charger);
        LaneTolls = new float[graph.EdgeCount];
        IsIdleEdge = new bool[graph.EdgeCount];
        for (int edge = 0; edge < graph.EdgeCount; edge++)
            IsIdleEdge[edge] = graph.IsOpen(edge, loaded: false) && floor.KeepsWorkInReach(graph.Source(edge), graph.Target(edge));
    }

    public MetricGraph Graph { get; }

    /// <summary>How fast robots drive, where no edge has a limit of its own.</summary>
    public DriveTimes Times { get; }

    public double LiftTime { get; }

    /// <inheritdoc cref="Occupancy.IsSlot"/>
    public bool[] IsSlot { get; }

    /// <inheritdoc cref="Occupancy.Shut"/>
    public bool[] Shut { get; }

    /// <summary>Stations and chargers, which others should leave free.</summary>
    public bool[] NoParking { get; }

    /// <summary>Edges that do not take an idle robot somewhere from which it could never work again.</summary>
    public bool[] IsIdleEdge { get; }

    /// <summary>For each edge, the seconds that a route is charged for driving against its lane.</summary>
    public float[] LaneTolls { get; }

    /// <summary>Null on a grid, where robots on different vertices never touch.</summary>
    public ConflictZones? Zones { get; }

    /// <inheritdoc cref="TrackSpeeds.ByEdge"/>
    public DriveTimes[]? EdgeTimes { get; }

    public ElevatorCars? Elevators { get; }

    /// <inheritdoc cref="Roadmap.Loaded"/>
    public Graph LoadedWays => _floor.Roadmap.Loaded;

    public bool HasSlots => _floor.ShelfCells.Length > 0;

    public DriveTimes TimesOn(int edge) => EdgeTimes?[edge] ?? Times;

    public bool IsOpen(int edge, bool loaded) => Graph.IsOpen(edge, loaded) && !IsShut(edge);

    public bool IsShut(int edge) => _occupancy.ShutEdges.Count > 0 && _occupancy.ShutEdges.Contains(edge);

    /// <summary>Whether an unloaded robot is in no loaded one's way on a vertex: under a shelf, or on a parking place.</summary>
    public bool IsParking(int vertex) => _occupancy.ShelfStands[vertex] || _isParkingPlace?[vertex] == true;

    /// <inheritdoc cref="Floor.MayStay"/>
    public bool MayStay(int vertex) => _floor.MayStay(vertex);
}
