using Aisleway.Floors.Graphs;

namespace Aisleway.Floors;

/// <summary>
/// Vertices on which robots can all stand at once without cutting off a station or each other. With one for each robot, the site
/// is a well-formed infrastructure (Čáp et al., 2015), on which a robot that waits its turn always finds a path.
/// </summary>
internal sealed class ParkingPlaces(Site site, ConflictZones zones)
{
    // More places than robots keep one near. Too many would close roads that could be of use.
    private const int PlacesPerRobot = 3, TriesPerPlace = 3;

    // The routes between stations from which the traffic on a vertex is judged.
    private const int SampledGoals = 64, SampledStarts = 32;

    private readonly MetricGraph _graph = site.Tracks.Graph;
    private readonly int[] _blockers = new int[site.Tracks.Graph.EdgeCount];
    private readonly bool[] _isParking = new bool[site.Roadmap.Count];
    private readonly ILookup<int, int> _edgesBlockedBy = Enumerable.Range(0, site.Tracks.Graph.EdgeCount)
        .SelectMany(edge => zones.Footprint(edge).Append(site.Tracks.Graph.Source(edge)), (edge, vertex) => (edge, vertex))
        .ToLookup(blocked => blocked.vertex, blocked => blocked.edge);

    /// <summary>For each vertex, whether it is one, in some regions. Robots can park under shelves besides.</summary>
    public bool[] Choose(int[] within, int robots)
    {
        var regions = site.Vertices.ToLookup(vertex => site.Regions[vertex]);
        foreach (int region in within) ChooseIn([.. regions[region]], robots);
        return _isParking;
    }

    // Neighbours often follow each other in a file, and equally quiet places should be spread over the site.
    private static uint Scatter(int vertex) => (uint)vertex * 2654435761;

    private static IEnumerable<int> Sample(int[] all, int most) => all.OrderBy(Scatter).Take(most);

    /// <summary>The site's own parking places come first, and then the quietest vertices.</summary>
    private void ChooseIn(int[] region, int robots)
    {
        var nodes = site.Plan.Nodes;
        int[] stations = [.. site.WorkPlaces.Union(site.Elevators.SelectMany(elevator => elevator.Nodes)).Intersect(region)];
        int own = region.Count(vertex => nodes[vertex].IsParking), shelves = region.Count(vertex => site.ShelfHomes[vertex]);
        int wanted = Math.Max(own, shelves > robots ? 0 : PlacesPerRobot * robots);
        if (wanted == 0) return;
        int[] traffic = SampleTraffic(stations.Length > 1 ? stations : region);
        var candidates = region.Except(stations).Where(vertex => nodes[vertex].MayStay)
            .OrderBy(vertex => (!nodes[vertex].IsParking, _edgesBlockedBy[vertex].Sum(edge => traffic[edge]), Scatter(vertex)));
        List<int> chosen = [];
        foreach (int vertex in candidates.Take(TriesPerPlace * wanted + SampledGoals).TakeWhile(_ => chosen.Count < wanted))
        {
            if (zones.Around(vertex).Any(near => _isParking[near])) continue;
            Block(vertex, +1);
            if (IsWellFormed(region, stations, [.. chosen, vertex])) chosen.Add(vertex);
            else Block(vertex, -1);
        }
    }

    private void Block(int vertex, int change)
    {
        _isParking[vertex] = change > 0;
        foreach (int edge in _edgesBlockedBy[vertex]) _blockers[edge] += change;
    }

    private int[] SampleTraffic(int[] places)
    {
        // In millimetres, so that every edge of a route brings it nearer by a whole number.
        double? Length(int edge) => Math.Ceiling(1000 * _graph.Length(edge));
        var ways = site.Tracks.Ways(loaded: false, Length);
        var traffic = new int[_graph.EdgeCount];
        foreach (int goal in Sample(places, SampledGoals))
        {
            int[] left = ways.StepsTo([goal]);
            int? Downhill(int at) => _graph.EdgesFrom(at)
                .Where(edge => _graph.IsOpen(edge, false) && left[_graph.Target(edge)] < left[at])
                .OrderBy(edge => Length(edge) + left[_graph.Target(edge)]).Cast<int?>().FirstOrDefault();
            foreach (int start in Sample(places, SampledStarts))
                for (int at = start; Downhill(at) is { } edge; at = _graph.Target(edge)) traffic[edge]++;
        }
        return traffic;
    }

    private bool IsWellFormed(int[] region, int[] stations, int[] places)
    {
        int hub = stations.Concat(region).Where(vertex => !_isParking[vertex]).DefaultIfEmpty(-1).First();
        if (hub < 0) return false;
        bool[] fromHub = Flood(hub, forwards: true), toHub = Flood(hub, forwards: false);
        // The one blocker of such an edge is the robot that drives it.
        bool IsOwn(int edge) => _blockers[edge] == 1 && _graph.IsOpen(edge, loaded: false);
        bool IsServed(int place) => _graph.EdgesFrom(place).Any(edge => IsOwn(edge) && toHub[_graph.Target(edge)])
            && _graph.EdgesInto(place).ToArray().Any(edge => IsOwn(edge) && fromHub[_graph.Source(edge)]);
        return Array.TrueForAll(stations, station => fromHub[station] && toHub[station]) && Array.TrueForAll(places, IsServed);
    }

    private bool[] Flood(int start, bool forwards)
    {
        var isReached = new bool[_isParking.Length];
        Stack<int> pending = new([start]);
        isReached[start] = true;
        void Follow(int edge, int next)
        {
            if (isReached[next] || _blockers[edge] > 0 || !_graph.IsOpen(edge, loaded: false)) return;
            isReached[next] = true;
            pending.Push(next);
        }
        while (pending.TryPop(out int vertex))
        {
            if (forwards)
                for (int edge = _graph.FirstEdge(vertex); edge < _graph.FirstEdge(vertex + 1); edge++)
                    Follow(edge, _graph.Target(edge));
            else
                foreach (int edge in _graph.EdgesInto(vertex)) Follow(edge, _graph.Source(edge));
        }
        return isReached;
    }
}
