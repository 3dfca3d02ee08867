using Aisleway.Floors.Graphs;

namespace Aisleway.Floors;

/// <summary>Something that a site's robots do on a node or an edge, under the site's own name for it.</summary>
/// <param name="Type">Its VDA 5050 action type.</param>
/// <param name="IsRequired">Whether it is done on every pass, and not only when the work calls for it.</param>
/// <param name="BlockingType">NONE, SOFT or HARD.</param>
/// <param name="Parameters">Its keys and values.</param>
internal sealed record SiteAction(
    string Type, bool IsRequired, string BlockingType, IReadOnlyList<(string Key, string Value)> Parameters);

internal sealed record SiteNode(string Id, Point At)
{
    /// <summary>From 0, upwards.</summary>
    public int Level { get; init; }

    /// <summary>A shelf, a slot or a station for shelves, if the site's places put one there.</summary>
    public char Tile { get; init; } = Floors.Tile.Floor;

    public string? MapId { get; init; }

    /// <summary>The way that a robot must face there, in radians.</summary>
    public double? Theta { get; init; }

    public bool IsParking { get; init; }

    public bool IsCharger { get; init; }

    /// <summary>False for a node that robots only report on their way.</summary>
    public bool MayStay { get; init; } = true;

    public IReadOnlyList<SiteAction> Actions { get; init; } = [];
}

/// <summary>One direction of a lane, between two different nodes, which are given by their places in the site's list.</summary>
internal sealed record SiteEdge(string Id, int From, int To)
{
    /// <summary>The site's own id where that is not unique, as for the way back along an openTCS path.</summary>
    public string? IdInFile { get; init; }

    /// <summary>The points that a curve passes between its ends, close enough to be joined by straight lines.</summary>
    public IReadOnlyList<Point> Bends { get; init; } = [];

    /// <summary>In metres a second.</summary>
    public double? MaxSpeed { get; init; }

    /// <summary>Whether robots drive it backwards.</summary>
    public bool IsReversing { get; init; }

    public bool TakesLoaded { get; init; } = true;

    public bool TakesEmpty { get; init; } = true;

    public IReadOnlyList<SiteAction> Actions { get; init; } = [];
}

/// <summary>A place where loads are picked up or put down, from any of its nodes.</summary>
internal sealed record SiteStation(string Id, IReadOnlyList<int> Nodes)
{
    /// <summary>False for one that is only a charger, a door or the like.</summary>
    public bool HandlesLoads { get; init; } = true;
}

/// <summary>Nodes and edges of which only one robot at a time may use any.</summary>
internal sealed record SiteBlock(string Id, IReadOnlyList<int> Nodes, IReadOnlyList<int> Edges);

/// <summary>The nodes that edges between levels join. Its car takes one robot.</summary>
internal sealed record Elevator(string Name, IReadOnlyList<int> Nodes);

/// <summary>A site as its file gives it.</summary>
internal sealed record SitePlan(IReadOnlyList<SiteNode> Nodes, IReadOnlyList<SiteEdge> Edges)
{
    public IReadOnlyList<SiteStation> Stations { get; init; } = [];

    public IReadOnlyList<SiteBlock> Blocks { get; init; } = [];

    /// <summary>The file's name for the type of robot, if it has one.</summary>
    public string? VehicleType { get; init; }

    /// <summary>Of the disc that a shelf fills, in metres; 0 if there are no slots.</summary>
    public double ShelfRadius { get; init; }

    /// <summary>An edge from end to end.</summary>
    public Point[] LineOf(SiteEdge edge) => [Nodes[edge.From].At, .. edge.Bends, Nodes[edge.To].At];

    /// <summary>A label for each node. Nodes that some edges join, in whichever direction, have the same one.</summary>
    public int[] PartsJoinedBy(IEnumerable<SiteEdge> edges)
    {
        var links = edges.SelectMany(edge => ((int, int)[])[(edge.From, edge.To), (edge.To, edge.From)]);
        return Regions.Label(new(Nodes.Count, [.. links.Distinct()]));
    }

    public bool IsRide(SiteEdge edge) => Nodes[edge.From].Level != Nodes[edge.To].Level;
}
