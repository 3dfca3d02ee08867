using Aisleway.Topology;

namespace Aisleway.Dispatch;

/// <summary>Answers the dispatchers' questions about the floor: how far, and whether at all.</summary>
internal sealed class Geography
{
    private readonly PointToPointSearch _meter;
    private readonly RoundTrips _loaded, _unhindered;
    private readonly Dictionary<(int From, int To), bool> _regionLinks = [];
    private readonly Dictionary<int, int> _nearestStations = [];
    private readonly Lazy<int[]> _leastRoundTrips;

    public Geography(Grid grid, bool[] shelfHomes, int[] stations, int[] regions)
    {
        (Grid, Stations, Regions, _meter) = (grid, stations, regions, new(grid.ToRoadmap()));
        var outwards = WeightedGrid.Even(grid);
        var homewards = outwards with { Grid = grid.Reversed() };
        _unhindered = new(outwards, homewards);
        _loaded = new(outwards with { Barriers = shelfHomes }, homewards with { Barriers = shelfHomes });
        _leastRoundTrips = new(() =>
        {
            int[] there = new int[grid.Count], back = new int[grid.Count];
            var dijkstra = new Dijkstra();
            dijkstra.Fill(outwards, stations, there);
            dijkstra.Fill(homewards, stations, back);
            return [.. there.Zip(back, (first, second) => first + second)];
        });
    }

    public Grid Grid { get; }

    /// <summary>In reading order, so upper ones come first.</summary>
    public int[] Stations { get; }

    /// <summary>A label for each cell; an unloaded robot can drive both ways between cells with the same one.</summary>
    public int[] Regions { get; }

    public int UnloadedDistance(int from, int to, int limit = Graph.Unreachable - 1) => _meter.Distance(from, to, limit);

    public bool Reaches(int from, int to)
    {
        var link = (From: Regions[from], To: Regions[to]);
        if (link.From == link.To || Grid.IsTwoWay) return link.From == link.To;
        if (!_regionLinks.TryGetValue(link, out bool linked))
            _regionLinks[link] = linked = UnloadedDistance(from, to) < Graph.Unreachable;
        return linked;
    }

    /// <summary>
    /// Moves from a slot to a station and back, loaded; at least <see cref="Graph.Unreachable"/> if there is no way.
    /// </summary>
    public int RoundTrip(int shelf, int station) =>
        Regions[shelf] == Regions[station] ? _loaded.Between(shelf, station) : Graph.Unreachable;

    /// <summary>Moves of a loaded robot to a much-used cell.</summary>
    public int LoadedDistance(int from, int to) => _loaded.There(from, to);

    /// <summary>The round trip if no shelf were in the way, to a given station or to any.</summary>
    public int LeastRoundTrip(int shelf, int? station) =>
        station is { } named ? _unhindered.Between(shelf, named) : _leastRoundTrips.Value[shelf];

    /// <summary>The station at the least Manhattan distance that the shelf can be taken to, the upper one on a tie.</summary>
    public int NearestStation(int shelf)
    {
        if (_nearestStations.TryGetValue(shelf, out int nearest)) return nearest;
        return _nearestStations[shelf] = Stations
            .OrderBy(station => Grid.Manhattan(shelf, station))
            .First(station => RoundTrip(shelf, station) < Graph.Unreachable);
    }

    private sealed class RoundTrips(WeightedGrid outwards, WeightedGrid homewards)
    {
        private readonly StepTables _there = StepTables.Over(outwards.Grid.ToGraph(), outwards.Barriers);
        private readonly StepTables? _back = outwards.Grid.IsTwoWay ? null : StepTables.Over(homewards.Grid.ToGraph(), homewards.Barriers);

        public int There(int from, int to) => _there.Steps(from, to);

        public int Between(int shelf, int station) => _there.Steps(shelf, station) + (_back ?? _there).Steps(shelf, station);
    }
}
