using System.Text.Json;
using Aisleway.Execution;
using Aisleway.Floors;
using Aisleway.Floors.Graphs;

namespace Aisleway.Server.Vda5050;

/// <summary>The cell on which a robot is or, on a site, the node that it is heading for and the edge that leads there.</summary>
internal readonly record struct Whereabouts(int Cell, int Edge = MetricGraph.NoEdge);

/// <summary>
/// The floor as the robots know it: nodes with ids, positions in metres, headings and speed limits. A cell is a vertex of the
/// planner's graph, which on a site is a node.
/// </summary>
internal abstract class RobotMap(FleetFile file)
{
    public FleetFile File => file;

    public abstract int CellCount { get; }

    /// <summary>What a cell is called in a message.</summary>
    public abstract string CellWord { get; }

    /// <summary>What is wrong with a robot whose place clashes with another's.</summary>
    public abstract string ClashWords { get; }

    /// <summary>Whether the plan has robots face the way that they drive, and orders must say so.</summary>
    public abstract bool PlansTurns { get; }

    /// <summary>Whether robots may know the edges, so that an order should hold no others.</summary>
    public virtual bool HasOwnEdges => false;

    /// <summary>How near a node's centre a robot must stand to begin an order there, in metres.</summary>
    public virtual double StartRadius => File.Deviation;

    public abstract ActionDependencyGraph NewGraph(int[] cells);

    public abstract string Describe(int cell);

    /// <summary>The site's name for a cell's node or, failing that, ours, which for some robots must be a number.</summary>
    public abstract string NodeIdOf(int cell, bool isNumeric);

    /// <summary>Whether a robot can find a node by its id alone.</summary>
    public abstract bool IsKnownNode(string id, int cell);

    /// <summary>A number for the way from one cell to the next, for robots that take only short or numeric ids.</summary>
    public abstract string ShortEdgeId(int from, int to);

    public abstract (double X, double Y) Metres(int cell);

    public double Distance(Position at, int cell) => double.Hypot(at.X - Metres(cell).X, at.Y - Metres(cell).Y);

    public virtual string MapIdOf(int cell) => File.MapId;

    public virtual SiteNode? SiteNodeOf(int cell) => null;

    public virtual SiteEdge? SiteEdgeOf(int edge) => null;

    public abstract Location? LocationAt(int cell);

    /// <summary>An action's parameters on a cell: the location's, and those of a robot's that it does not replace.</summary>
    public IEnumerable<JsonProperty> ParametersOf(string actionType, int cell, Dictionary<string, JsonElement>? robotActions)
    {
        JsonProperty[] ParametersIn(Dictionary<string, JsonElement>? actions) =>
            actions?.TryGetValue(actionType, out var parameters) == true ? [.. parameters.EnumerateObject()] : [];
        return ParametersIn(LocationAt(cell)?.Actions).UnionBy(ParametersIn(robotActions), parameter => parameter.Name)
            .Where(parameter => parameter.Value.ValueKind != JsonValueKind.Null);
    }

    /// <summary>The way that the site wants a robot to face on a cell, where it acts or merely passes.</summary>
    public abstract double? RequiredTheta(int cell, bool acts);

    public double? SpeedLimit(int from, int to, bool isLoaded) => ((double?[])
    [
        PlannedSpeed, File.MaxSpeed, isLoaded ? File.MaxLoadedSpeed : null, LocationAt(from)?.MaxSpeed, LocationAt(to)?.MaxSpeed,
    ]).Min();

    /// <summary>Null if the robot is not on the floor.</summary>
    public abstract Whereabouts? Locate(StateReport report);

    /// <summary>Why a position that a robot is sure of is not on the floor.</summary>
    public abstract string DescribeOffFloor(Position at);

    /// <summary>Whether a robot is where it may be, having been given a cell or the way to it.</summary>
    public abstract bool IsWithin(Position? at, Whereabouts given);

    /// <summary>Whether a robot that reports its next node as passed has wholly left the cell before.</summary>
    public abstract bool HasLeft(int cell, Position? at);

    /// <summary>Whether two robots could touch.</summary>
    public abstract bool Clash(Whereabouts first, Whereabouts second);

    /// <summary>The cells that no other robot may use while one stands on this, which is among them.</summary>
    public virtual IEnumerable<int> Around(int cell) => [cell];

    /// <summary>All that a robot has been given, and so may be on.</summary>
    public static IEnumerable<Whereabouts> HeldBy(int robot, ActionDependencyGraph graph) =>
        graph.ReleasedDrives(robot).Select(drive => new Whereabouts(drive.Cell, drive.Edge)).Prepend(new(graph.CellOf(robot)));

    protected abstract double? PlannedSpeed { get; }

    protected InputException Refuse(string cause) => new(cause, File.Path);
}
