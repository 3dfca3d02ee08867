using Aisleway.Execution;
using Aisleway.Floors;
using Aisleway.Floors.Graphs;
using Aisleway.Simulation.Sites;

namespace Aisleway.Server.Vda5050;

/// <summary>A site's own nodes, edges and maps, and where on them a robot's position lies.</summary>
internal sealed class SiteRobotMap : RobotMap
{
    // In metres. Edges that are this little further from a robot than the nearest are told apart by other signs.
    private const double AsNear = 0.1;

    private readonly SiteSetup _setup;
    private readonly Dictionary<int, Location> _locations = [];

    /// <exception cref="InputException">The fleet file does not fit the site.</exception>
    public SiteRobotMap(FleetFile file, SiteSetup setup)
        : base(file)
    {
        _setup = setup;
        if (file.CellSize != 1 || file.Origin != (0, 0))
            throw Refuse("a site has its own positions, so 'cellSize', 'originX' and 'originY' do not go with one");
        foreach (var location in file.Locations)
        {
            foreach (int node in NodesOf(location))
                if (!_locations.TryAdd(node, location)) throw Refuse($"two locations lie on the node {Describe(node)}");
        }
    }

    public override int CellCount => Nodes.Count;

    public override string CellWord => "node";

    public override string ClashWords => "is on the same node or edge as another robot, or too near it";

    // The site's own edges and headings say how to drive.
    public override bool PlansTurns => false;

    public override bool HasOwnEdges => true;

    public override double StartRadius => File.StrayDistance;

    protected override double? PlannedSpeed => _setup.Options.Kinematics.TopSpeed;

    private IReadOnlyList<SiteNode> Nodes => _setup.Site.Nodes;

    private MetricGraph Graph => _setup.Map.Graph;

    private ConflictZones Zones => _setup.Map.Zones;

    public override ActionDependencyGraph NewGraph(int[] cells) => new(CellCount, cells, Zones);

    public override string Describe(int cell) => $"'{Nodes[cell].Id}'";

    public override string NodeIdOf(int cell, bool isNumeric) => Nodes[cell].Id;

    public override bool IsKnownNode(string id, int cell) => id == Nodes[cell].Id;

    public override string ShortEdgeId(int from, int to) => $"{to}";

    public override (double X, double Y) Metres(int cell) => (Nodes[cell].At.X, Nodes[cell].At.Y);

    public override string MapIdOf(int cell) => Nodes[cell].MapId is { Length: > 0 } own ? own : File.MapId;

    public override SiteNode SiteNodeOf(int cell) => Nodes[cell];

    public override SiteEdge? SiteEdgeOf(int edge) => edge == MetricGraph.NoEdge ? null : _setup.Map.SiteEdges[edge];

    public override Location? LocationAt(int cell) => _locations.GetValueOrDefault(cell);

    public override double? RequiredTheta(int cell, bool acts) => LocationAt(cell)?.Theta ?? Nodes[cell].Theta;

    /// <summary>
    /// Nodes may share a spot, and edges cross or run both ways, so the robot's last node and its heading help to choose.
    /// </summary>
    public override Whereabouts? Locate(StateReport report)
    {
        if (report.Position is not { IsKnown: true } at) return null;
        int[] edges = [.. Zones.EdgesNear(PointOf(at), File.StrayDistance).Where(edge => IsOnMapOf(at, edge))];
        bool IsLast(int node) => Nodes[node].Id == report.LastNodeId;
        var nodes = edges.SelectMany(edge => (int[])[Graph.Source(edge), Graph.Target(edge)])
            .Where(node => _setup.Map.Reach.LeadsBack[node] && Distance(at, node) <= 2 * File.Deviation).ToList();
        if (nodes.Count > 0) return new(nodes.MinBy(node => (!IsLast(node), Distance(at, node))));

        var gaps = edges.Where(edge => _setup.Map.Reach.LeadsBack[Graph.Target(edge)])
            .Select(edge => (Edge: edge, Metres: Zones.DistanceFrom(edge, PointOf(at)))).ToList();
        if (gaps.Count == 0) return null;
        double least = gaps.Min(gap => gap.Metres);
        int best = gaps.Where(gap => gap.Metres <= least + AsNear).Select(gap => gap.Edge)
            .MinBy(edge => (!IsLast(Graph.Source(edge)), TurnToFollow(edge, at)));
        return new(Graph.Target(best), best);
    }

    public override string DescribeOffFloor(Position at)
    {
        string[] maps = [.. Enumerable.Range(0, CellCount).Select(MapIdOf).Distinct()];
        if (at.MapId is { } map && !maps.Contains(map))
            return $"is on the map '{map}', and the site is on '{maps[0]}'; where the site names none, the fleet file's mapId does";
        int nearest = _setup.Map.Reach.MainPart.MinBy(node => Distance(at, node));
        return $"is off the lanes that it can use, at x = {at.X:0.##} m, y = {at.Y:0.##} m; "
            + $"the nearest node is {Describe(nearest)}, {Distance(at, nearest):0.#} m away";
    }

    public override bool IsWithin(Position? at, Whereabouts given)
    {
        if (at is not { IsKnown: true }) return false;
        return given.Edge == MetricGraph.NoEdge
            ? Distance(at, given.Cell) <= File.StrayDistance && IsOnMap(at, given.Cell)
            : Zones.DistanceFrom(given.Edge, PointOf(at)) <= File.StrayDistance && IsOnMapOf(at, given.Edge);
    }

    // The zones of the node that it has reached keep others as far away as they need to be.
    public override bool HasLeft(int cell, Position? at) => true;

    public override bool Clash(Whereabouts first, Whereabouts second) =>
        NodesOf(first).Intersect(NodesOf(second)).Any() || ZonesOf(first).Intersect(ZonesOf(second)).Any();

    public override IEnumerable<int> Around(int cell) => Zones.Around(cell);

    private static Point PointOf(Position at) => new(at.X, at.Y);

    private bool IsOnMap(Position at, int node) => (at.MapId ?? MapIdOf(node)) == MapIdOf(node);

    private bool IsOnMapOf(Position at, int edge) => IsOnMap(at, Graph.Source(edge)) || IsOnMap(at, Graph.Target(edge));

    private double TurnToFollow(int edge, Position at)
    {
        var track = Graph.Tracks![edge];
        double fromStart = Distance(at, track.From);
        double heading = track.After(track.Length * fromStart / (fromStart + Distance(at, track.To))).Heading;
        return Math.Abs(Math.IEEERemainder(heading - double.RadiansToDegrees(at.Theta), 360));
    }

    private int[] NodesOf(Whereabouts place) =>
        place.Edge == MetricGraph.NoEdge ? [place.Cell] : [Graph.Source(place.Edge), place.Cell];

    private IEnumerable<int> ZonesOf(Whereabouts place) =>
        NodesOf(place).SelectMany(Zones.OfVertex).Concat(place.Edge == MetricGraph.NoEdge ? [] : Zones.OfEdge(place.Edge));

    private IReadOnlyList<int> NodesOf(Location location)
    {
        if (location is not { Name: { } name, NodeId: null })
            throw Refuse("on a site, a location has the 'name' of a station or a node, and no 'x', 'y' or 'nodeId'");
        return _setup.Places.FindPlace(name) ?? throw Refuse($"the site has no station or node '{name}'");
    }
}
