using Aisleway.Common;
using Aisleway.Floors;
using Aisleway.Floors.Graphs;

namespace Aisleway.Formats.Sites;

/// <summary>What a person should check about a site: the counts of its parts, and what lies outside its main part.</summary>
internal sealed class SiteSurvey
{
    private const int MostNamed = 40;

    private readonly bool[] _isReached, _leadsBack;
    private readonly HashSet<(int From, int To)> _ways;
    private readonly int _elevators;

    public SiteSurvey(Site floor)
    {
        var site = Site = floor.Plan;
        Notes = floor.Notes;
        _isReached = floor.ReachableFrom(floor.MainPart);
        _leadsBack = floor.LeadsTo(floor.MainPart);
        _elevators = floor.Tracks.Elevators.Length;
        _ways = [.. site.Edges.Select(edge => (edge.From, edge.To))];
        IsInMainPart = new bool[site.Nodes.Count];
        foreach (int node in floor.MainPart) IsInMainPart[node] = true;
        OutsideNodes = [.. site.Nodes.Where((_, node) => !IsInMainPart[node])];
        OutsideStations = [.. site.Stations.Where(station => !station.Nodes.Any(node => IsInMainPart[node]))];
        var points = site.Nodes.Select(node => node.At).Concat(site.Edges.SelectMany(edge => edge.Bends));
        Corner = new(points.Min(point => point.X), points.Max(point => point.Y));
        Width = points.Max(point => point.X) - Corner.X;
        Height = Corner.Y - points.Min(point => point.Y);
    }

    public enum Kind
    {
        Node,
        Edge,
        Station,
        Shelf,
        ShelfStation,
        Charger,
        Parking,
        Block,
        Outside,
    }

    public SitePlan Site { get; }

    /// <summary>What the reader mended or ignored.</summary>
    public IReadOnlyList<string> Notes { get; }

    public bool[] IsInMainPart { get; }

    public SiteNode[] OutsideNodes { get; }

    public SiteStation[] OutsideStations { get; }

    /// <summary>The north-west corner of the box round all nodes and curves.</summary>
    public Point Corner { get; }

    public double Width { get; }

    public double Height { get; }

    public string Size => $"{Width:0.#} × {Height:0.#} m";

    public int OneWayEdges => Site.Edges.Count(IsOneWay);

    public int CurvedEdges => Site.Edges.Count(edge => edge.Bends.Count > 0);

    public int ReversingEdges => Site.Edges.Count(edge => edge.IsReversing);

    public (Kind Kind, string Name, int Number, string Note)[] Counts =>
    [
        (Kind.Node, "Nodes", Site.Nodes.Count, ""),
        (Kind.Edge, "Edges", Site.Edges.Count,
            $"{OneWayEdges:N0} one-way, {CurvedEdges:N0} curved, {ReversingEdges:N0} in reverse"),
        (Kind.Station, "Stations", Site.Stations.Count, $"{Site.Stations.Count(station => station.HandlesLoads):N0} for loads"),
        .. PlaceCounts.Where(count => count.Number > 0),
        (Kind.Charger, "Chargers", Site.Nodes.Count(node => node.IsCharger), ""),
        (Kind.Parking, "Parking places", Site.Nodes.Count(node => node.IsParking), ""),
        (Kind.Block, "Blocks", Site.Blocks.Count, ""),
        (Kind.Outside, "Outside", OutsideNodes.Length, "nodes not in the main part"),
    ];

    public int Levels => Site.Nodes.Max(node => node.Level) + 1;

    private (Kind Kind, string Name, int Number, string Note)[] PlaceCounts =>
    [
        (Kind.Shelf, "Shelves", Count(Tile.Shelf), $"and {Count(Tile.EmptySlot):N0} empty slots"),
        (Kind.ShelfStation, "Pick stations", Count(Tile.Station), $"and {Count(Tile.Replenishment):N0} for replenishment"),
    ];

    public int Count(char tile) => Site.Nodes.Count(node => node.Tile == tile);

    public bool IsOneWay(SiteEdge edge) => !_ways.Contains((edge.To, edge.From));

    public IEnumerable<string> Findings()
    {
        int connected = Site.Nodes.Count - OutsideNodes.Length;
        if (connected < 2)
            yield return "There are no two nodes between which an empty robot can drive there and back.";
        else if (OutsideNodes.Length == 0)
            yield return "An empty robot can drive from every node to every other.";
        else
            yield return "The main part, in which an empty robot can drive from every node to every other, has "
                + $"{connected:N0} of the {Site.Nodes.Count:N0} nodes.";
        foreach (var stations in OutsideStations.GroupBy(TroubleOf))
            yield return $"Stations {stations.Key}: {Quote.List(stations, station => station.Id, MostNamed)}.";
        if (OutsideNodes.Length > 0)
            yield return $"Nodes outside the main part: {Quote.List(OutsideNodes, node => node.Id, MostNamed)}.";
        if (Levels > 1)
            yield return $"It has {Levels:N0} levels, and {_elevators:N0} elevator{(_elevators == 1 ? "" : "s")} between them.";
        if (Site.Stations.Count + Count(Tile.Station) == 0) yield return "The site has no stations.";
    }

    private string TroubleOf(SiteStation station)
    {
        if (station.Nodes.Any(node => _isReached[node])) return "from which an empty robot has no way back";
        if (station.Nodes.Any(node => _leadsBack[node])) return "to which an empty robot has no way";
        return "with no way there or back";
    }
}
