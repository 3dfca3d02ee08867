using Aisleway.Floors;
using Aisleway.Floors.Graphs;

namespace Aisleway.Dispatch;

/// <summary>Where one type of robot, or any, can still get with some vertices shut. While none is, it allows all.</summary>
internal sealed class Reachability(Roadmap roadmap, Occupancy occupancy, int[] stations, string? type)
{
    private readonly Dictionary<(int From, int To, bool Loaded), bool> _known = [];
    private Passage? _unloaded, _loaded;

    public bool IsRestricted => _unloaded is not null;

    public void Update()
    {
        bool[] shut = occupancy.Shut;
        _known.Clear();
        bool isRestricted = shut.Contains(true);
        _unloaded = isRestricted ? PassageRound([.. shut], loaded: false) : null;
        _loaded = isRestricted ? PassageRound(occupancy.BarriersWhenLoaded(), loaded: true) : null;
    }

    /// <inheritdoc cref="Occupancy.OpenWays"/>
    public Graph OpenWays(bool loaded) => occupancy.ShutEdges.Count == 0 ? roadmap.Ways(loaded) : occupancy.OpenWays(loaded, type);

    public bool IsShut(int vertex) => _unloaded?.Barriers[vertex] == true;

    /// <summary>Whether a shelf can be taken from a slot to a station and back.</summary>
    public bool Serves(int slot, int station) => Leads(slot, station, loaded: true) && Leads(station, slot, loaded: true);

    /// <summary>The nearest station that <see cref="Serves"/> a slot, if there is one.</summary>
    public int? OpenStation(int slot) => stations.Where(station => Serves(slot, station))
        .OrderBy(station => roadmap.Manhattan(slot, station)).Cast<int?>().FirstOrDefault();

    public bool Leads(int from, int to, bool loaded)
    {
        if ((loaded ? _loaded : _unloaded) is not { } passage || from == to) return true;
        if (IsShut(to)) return false;
        if (AreInOneRegion(from, to, passage)) return true;
        if (passage.Graph.IsTwoWay) return false;
        var key = (from, to, loaded);
        if (!_known.ContainsKey(key)) _known[key] = passage.Graph.StepsTo([to], passage.Barriers)[from] < Graph.Unreachable;
        return _known[key];
    }

    // A slot lies in no region, so routes are compared by their second and their last but one vertex.
    private static bool AreInOneRegion(int from, int to, Passage passage)
    {
        var (graph, _, regions) = passage;
        foreach (int second in graph.Exits(from))
        {
            if (second == to) return true;
            foreach (int lastButOne in graph.Entries(to))
                if (regions[second] != Regions.None && regions[second] == regions[lastButOne]) return true;
        }
        return false;
    }

    private Passage PassageRound(bool[] barriers, bool loaded)
    {
        var graph = OpenWays(loaded).Unmeasured;
        return new(graph, barriers, Regions.Label(graph, barriers));
    }

    private sealed record Passage(Graph Graph, bool[] Barriers, int[] Regions);
}
