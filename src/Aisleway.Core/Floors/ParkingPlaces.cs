using Aisleway.Floors.Graphs;

namespace Aisleway.Floors;

/// <param name="IsPlace">For each vertex, whether robots park on it.</param>
/// <param name="Behind">For a place, those that cannot be reached while it is taken, and so are filled first.</param>
internal sealed record Parking(bool[] IsPlace, ILookup<int, int> Behind);

/// <summary>
/// Vertices on which robots can all stand at once without cutting off a station or each other. With one for each robot, the site
/// is a well-formed infrastructure (Čáp et al., 2015), on which a robot that waits its turn always finds a path. Where
/// there are too few, robots also park in rows, in the dead ends and lanes that no station needs.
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
    private readonly List<(int Front, int Behind)> _rows = [];
    private readonly ILookup<int, int> _edgesBlockedBy = Enumerable.Range(0, site.Tracks.Graph.EdgeCount)
        .SelectMany(edge => zones.Footprint(edge).Append(site.Tracks.Graph.Source(edge)), (edge, vertex) => (edge, vertex))
        .ToLookup(blocked => blocked.vertex, blocked => blocked.edge);

    /// <summary>Those of some regions. Robots can park under shelves besides.</summary>
    public Parking Choose(int[] within, int robots)
    {
        var regions = site.Vertices.ToLookup(vertex => site.Regions[vertex]);
        foreach (int region in within) ChooseIn([.. regions[region]], robots);
        return new(_isParking, _rows.ToLookup(row => row.Front, row => row.Behind));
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
        if (shelves == 0 && stations.Length > 1 && chosen.Count < robots) AddRows(chosen, [.. candidates], stations, robots);
    }

    private void AddRows(List<int> chosen, int[] candidates, int[] stations, int needed)
    {
        bool LeavesRoom() => Connects(stations) && !zones.IsJammed(chosen, (_, edge) => _graph.IsOpen(edge, loaded: false));
        foreach (int vertex in candidates.Take(TriesPerPlace * PlacesPerRobot * needed).TakeWhile(_ => chosen.Count < needed))
        {
            if (zones.Around(vertex).Any(near => _isParking[near])) continue;
            Block(vertex, +1);
            chosen.Add(vertex);
            if (LeavesRoom()) continue;
            Block(vertex, -1);
            chosen.Remove(vertex);
        }
        chosen.ForEach(place => Block(place, -1));
        var reached = chosen.ToDictionary(place => place, place => ReachedPast(place, stations[0]));
        _rows.AddRange(from front in chosen
                       from place in chosen
                       where !reached[front][place] && reached[place][front]
                       select (front, place));
        chosen.ForEach(place => Block(place, +1));
    }

    private bool[] ReachedPast(int place, int hub)
    {
        Block(place, +1);
        bool[] isReached = Flood(hub, forwards: true);
        Block(place, -1);
        return isReached;
    }

    private bool Connects(int[] stations)
    {
        bool[] fromHub = Flood(stations[0], forwards: true), toHub = Flood(stations[0], forwards: false);
        return Array.TrueForAll(stations, station => fromHub[station] && toHub[station]);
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
