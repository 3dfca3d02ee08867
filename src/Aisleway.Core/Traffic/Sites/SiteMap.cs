using Aisleway.Execution;
using Aisleway.Floors;
using Aisleway.Floors.Graphs;
using Aisleway.Model;
using Aisleway.Model.Sites;
using Aisleway.Traffic.Timed;

namespace Aisleway.Traffic.Sites;

/// <summary>A site as robots of one size and speed can drive it. A node's place in the site's list is its vertex.</summary>
internal sealed class SiteMap
{
    // A curve may use this share of a robot's turn rate, and a kink at a node what is left of it in one tick.
    private const double CurveShare = 0.6;

    // In degrees. Sharper kinks are turns on the spot, whatever the turn rate.
    private const double SharpestKink = 10, NoKink = 0.01;

    // Speeds on curves are rounded down to a power of this, as a run has one speed, and each further one costs search.
    private const double SpeedStep = 1.15;

    private readonly Kinematics _limits;
    private readonly double _tick;

    public SiteMap(Site site, SiteReach reach, Kinematics limits, RunClock clock, double radius, int robots, bool cutsCurves)
    {
        Reach = reach;
        _limits = limits;
        _tick = clock.Tick;
        int[] order = [.. Enumerable.Range(0, site.Edges.Count).OrderBy(edge => (site.Edges[edge].From, site.Edges[edge].To))];
        var tracks = Array.ConvertAll(order, edge => TrackOf(site, site.Edges[edge]));
        var graph = new MetricGraph([.. site.Nodes.Select(node => node.At)], tracks, JoinSmoothly);
        var edgeOf = order.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var blocks = site.Blocks.Select(block => (block.Nodes.ToArray(), block.Edges.Select(edge => edgeOf[edge]).ToArray()));
        SiteEdges = Array.ConvertAll(order, edge => site.Edges[edge]);
        Zones = new(graph, 2 * radius, blocks, cutsCurves);
        Routes = new(graph, avoidsShut: true);
        UsualRoutes = new(graph, avoidsShut: false);
        var bySpeed = tracks.Select(track => track.SpeedLimit).Distinct().ToDictionary(speed => speed, TimesAt);
        bool[] nowhere = new bool[site.Nodes.Count];
        bool[] isIdleEdge = Array.ConvertAll(tracks, track => track.TakesEmpty && reach.LeadsBack[track.To]);
        bool[] isParking = new ParkingPlaces(site, reach, graph, Zones, Routes).Choose(robots);
        Timed = new(graph, TimesAt(limits.TopSpeed), IsSlot: nowhere, NoParking: nowhere, isIdleEdge, isParking, Shut: nowhere)
        {
            LaneTolls = new float[tracks.Length],
            Zones = Zones,
            EdgeTimes = Array.ConvertAll(tracks, track => bySpeed[track.SpeedLimit]),
        };
        MayStay = [.. site.Nodes.Select((node, vertex) => node.MayStay && reach.LeadsBack[vertex])];
        Parking = [.. Enumerable.Range(0, isParking.Length).Where(vertex => isParking[vertex])];
    }

    public TimedMap Timed { get; }

    public MetricGraph Graph => Timed.Graph;

    public ConflictZones Zones { get; }

    public SiteReach Reach { get; }

    /// <summary>For each of the graph's edges, the site's.</summary>
    public SiteEdge[] SiteEdges { get; }

    /// <summary>Round whatever is shut for now.</summary>
    public TrackRoutes Routes { get; }

    /// <summary>With nothing shut.</summary>
    public TrackRoutes UsualRoutes { get; }

    public bool HasShutEdges { get; private set; }

    /// <summary>For each vertex, whether an idle robot may be left there, if need be in others' way.</summary>
    public bool[] MayStay { get; }

    /// <inheritdoc cref="ParkingPlaces"/>
    public int[] Parking { get; }

    /// <summary>Shuts some edges and opens all others.</summary>
    public void Shut(Func<int, bool> isShut)
    {
        var changed = Graph.Tracks!.Where((track, edge) => track.IsShut != isShut(edge)).ToList();
        foreach (var track in changed) track.IsShut = !track.IsShut;
        if (changed.Count == 0) return;
        HasShutEdges = Array.Exists(Graph.Tracks!, track => track.IsShut);
        Routes.NoteShutTracks();
    }

    private DriveTimes TimesAt(double speed) => new(_limits with { TopSpeed = speed }, shortestEdge: double.PositiveInfinity);

    private Track TrackOf(Site site, SiteEdge edge)
    {
        var track = new Track(edge.From, edge.To, site.LineOf(edge), edge.IsReversing)
        {
            TakesLoaded = edge.TakesLoaded,
            TakesEmpty = edge.TakesEmpty,
        };
        double limit = Math.Min(_limits.TopSpeed, edge.MaxSpeed ?? double.PositiveInfinity);
        double inBends = CurveShare * _limits.TurnRate / track.SharpestBend;
        track.SpeedLimit = inBends >= limit ? limit : Math.Pow(SpeedStep, Math.Floor(Math.Log(inBends, SpeedStep)));
        return track;
    }

    // An edge that is passed within a tick could bring two kinks into one.
    private bool JoinSmoothly(Track first, Track second)
    {
        double kink = Math.Abs(MetricGraph.TurnBetween(first.EndHeading, second.StartHeading));
        double allowed = second.Length > second.SpeedLimit * _tick
            ? Math.Min(SharpestKink, (1 - CurveShare) * _limits.TurnRate * _tick)
            : NoKink;
        return first.IsReversing == second.IsReversing && kink <= allowed;
    }
}
