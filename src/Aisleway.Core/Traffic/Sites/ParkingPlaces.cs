using Aisleway.Floors.Graphs;
using Aisleway.Model.Sites;

namespace Aisleway.Traffic.Sites;

/// <summary>
/// Vertices on which robots can all stand at once without cutting off a station or each other. With one for each robot, the site
/// is a well-formed infrastructure (Čáp et al., 2015), on which a robot that waits its turn always finds a path.
/// </summary>
internal sealed class ParkingPlaces(Site site, SiteReach reach, MetricGraph graph, ConflictZones zones, TrackRoutes routes)
{
    // More places than robots keep one near. Too many would close roads that could be of use.
    private const int PlacesPerRobot = 3, TriesPerPlace = 3;

    // The routes between stations from which the traffic on a vertex is judged.
    private const int SampledGoals = 64, SampledStarts = 32;

    private readonly int[] _blockers = new int[graph.EdgeCount];
    private readonly List<int> _chosen = [];
    private readonly List<int>[] _edgesBlockedBy = [.. graph.Points.Select(_ => new List<int>())];
    private readonly int[] _stations =
        [.. site.Stations.Where(station => station.HandlesLoads).SelectMany(station => station.Nodes).Intersect(reach.MainPart)];

    /// <summary>The site's own parking places come first, and then the quietest vertices.</summary>
    public bool[] Choose(int robots)
    {
        for (int edge = 0; edge < graph.EdgeCount; edge++)
            foreach (int vertex in zones.Footprint(edge).Append(graph.Source(edge)).Distinct()) _edgesBlockedBy[vertex].Add(edge);
        int[] traffic = SampleTraffic();
        var candidates = reach.MainPart.Except(_stations).Where(vertex => site.Nodes[vertex].MayStay)
            .OrderBy(vertex =>
                (!site.Nodes[vertex].IsParking, _edgesBlockedBy[vertex].Sum(edge => traffic[edge]), Scatter(vertex)));
        var isParking = new bool[graph.Graph.Count];
        int own = site.Nodes.Count(node => node.IsParking), wanted = Math.Max(own, PlacesPerRobot * robots);
        foreach (int vertex in candidates.Take(TriesPerPlace * wanted + SampledGoals))
        {
            if (_chosen.Count == wanted) break;
            if (!zones.Around(vertex).Any(near => isParking[near])) isParking[vertex] = TryAdd(vertex);
        }
        return isParking;
    }

    // Neighbours often follow each other in a file, and equally quiet places should be spread over the site.
    private static uint Scatter(int vertex) => (uint)vertex * 2654435761;

    private static IEnumerable<int> Sample(int[] all, int most) => all.OrderBy(Scatter).Take(most);

    private int[] SampleTraffic()
    {
        int[] places = _stations.Length > 1 ? _stations : reach.MainPart;
        var traffic = new int[graph.EdgeCount];
        foreach (int goal in Sample(places, SampledGoals))
            foreach (int edge in Sample(places, SampledStarts).SelectMany(start => routes.Route(start, goal, false)))
                traffic[edge]++;
        return traffic;
    }

    private bool TryAdd(int vertex)
    {
        _chosen.Add(vertex);
        foreach (int edge in _edgesBlockedBy[vertex]) _blockers[edge]++;
        if (IsWellFormed()) return true;
        foreach (int edge in _edgesBlockedBy[vertex]) _blockers[edge]--;
        _chosen.Remove(vertex);
        return false;
    }

    private bool IsWellFormed()
    {
        int hub = _stations.Concat(reach.MainPart).Where(vertex => !_chosen.Contains(vertex)).DefaultIfEmpty(-1).First();
        if (hub < 0) return false;
        bool[] fromHub = Flood(hub, forwards: true), toHub = Flood(hub, forwards: false);
        // The one blocker of such an edge is the robot that drives it.
        bool IsOwn(int edge) => _blockers[edge] == 1 && graph.IsOpen(edge, loaded: false);
        bool IsServed(int place) => graph.EdgesFrom(place).Any(edge => IsOwn(edge) && toHub[graph.Target(edge)])
            && graph.EdgesInto(place).ToArray().Any(edge => IsOwn(edge) && fromHub[graph.Source(edge)]);
        return Array.TrueForAll(_stations, station => fromHub[station] && toHub[station]) && _chosen.TrueForAll(IsServed);
    }

    private bool[] Flood(int start, bool forwards)
    {
        var isReached = new bool[graph.Graph.Count];
        Stack<int> pending = new([start]);
        isReached[start] = true;
        void Follow(int edge, int next)
        {
            if (isReached[next] || _blockers[edge] > 0 || !graph.IsOpen(edge, loaded: false)) return;
            isReached[next] = true;
            pending.Push(next);
        }
        while (pending.TryPop(out int vertex))
        {
            if (forwards)
                for (int edge = graph.FirstEdge(vertex); edge < graph.FirstEdge(vertex + 1); edge++) Follow(
                    edge, graph.Target(edge));
            else
                foreach (int edge in graph.EdgesInto(vertex)) Follow(edge, graph.Source(edge));
        }
        return isReached;
    }
}
