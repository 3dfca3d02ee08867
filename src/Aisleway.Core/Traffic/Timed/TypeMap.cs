using Aisleway.Execution;
using Aisleway.Floors;
using Aisleway.Floors.Graphs;
using Aisleway.Model;

namespace Aisleway.Traffic.Timed;

/// <summary>The part of a <see cref="TimedMap"/> that depends on a robot's type.</summary>
internal sealed class TypeMap
{
    private readonly RobotSpec _type;
    private readonly FleetDriving _driving;
    private readonly Parking? _parking;

    public TypeMap(RobotSpec type, Floor whole, FleetDriving driving, (RobotSpec Type, int Start)[] robots, ConflictZones? zones)
    {
        _type = type;
        _driving = driving;
        Floor = whole.For(type.Name);
        Empty = driving.Of(type, isLoaded: false);
        Loaded = driving.Of(type, isLoaded: true);
        var graph = driving.Graph;
        IsIdleEdge = new bool[graph.EdgeCount];
        for (int edge = 0; edge < graph.EdgeCount; edge++)
            IsIdleEdge[edge] = Empty.MayDrive(edge) && Floor.KeepsWorkInReach(graph.Source(edge), graph.Target(edge));
        if (Floor is not Site site) return;

        int[] starts = [.. robots.Where(robot => whole.For(robot.Type.Name) == site).Select(robot => robot.Start)];
        bool[] isReached = site.ReachableFrom(starts);
        var ownZones = site == whole ? zones! : site.ZonesFor(robots.Max(robot => robot.Type.Radius), cutsCurves: false);
        _parking = site.ParkingFor(ownZones, site.Vertices.Where(at => isReached[at] && site.IsWorking[at]), starts.Length);
    }

    /// <summary>With only the ways that this type may take.</summary>
    public Floor Floor { get; }

    public Driving Empty { get; }

    public Driving Loaded { get; }

    /// <summary>Edges that do not take an idle robot somewhere from which it could never work again.</summary>
    public bool[] IsIdleEdge { get; }

    public Driving When(bool isLoaded) => isLoaded ? Loaded : Empty;

    public bool IsParkingPlace(int vertex) => _parking?.IsPlace[vertex] == true;

    /// <inheritdoc cref="Parking.Behind"/>
    public IEnumerable<int> PlacesBehind(int vertex) => _parking?.Behind[vertex] ?? [];

    /// <inheritdoc cref="FleetDriving.LiftTime"/>
    public double LiftTime(int vertex, bool isDrop) => _driving.LiftTime(_type, vertex, isDrop);
}
