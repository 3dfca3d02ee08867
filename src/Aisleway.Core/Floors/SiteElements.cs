using Aisleway.Floors.Graphs;

namespace Aisleway.Floors;

/// <summary>Something that a site's robots do on a node or an edge, under the site's own name for it.</summary>
/// <param name="Type">Its VDA 5050 action type.</param>
/// <param name="IsRequired">Whether it is done on every pass, and not only when the work calls for it.</param>
/// <param name="BlockingType">NONE, SOFT or HARD.</param>
/// <param name="Parameters">Its keys and values.</param>
internal sealed record SiteAction(
    string Type, bool IsRequired, string BlockingType, IReadOnlyList<(string Key, string Value)> Parameters)
{
    /// <summary>Whether a device does it, such as a door, and the robot only waits. It is not sent to real robots.</summary>
    public bool IsPeripheral { get; init; }

    /// <summary>On an edge: whether it is done at the end, and not before setting off.</summary>
    public bool IsAtEnd { get; init; }

    /// <summary>Whether every robot that passes must stand still for it. Lifts, drops and charges are done when due.</summary>
    public bool StopsRobot =>
        IsRequired && BlockingType != "NONE" && (IsPeripheral || Type is not ("pick" or "drop" or "startCharging"));
}

/// <summary>What one vehicle type does on a node, where types differ.</summary>
internal sealed record NodeRules(double? Theta, IReadOnlyList<SiteAction> Actions, bool IsCharger);

internal sealed record SiteNode(string Id, Point At)
{
    /// <summary>From 0, upwards.</summary>
    public int Level { get; init; }

    /// <summary>A shelf, a slot or a station for shelves, if the site's places put one there.</summary>
    public char Tile { get; init; } = Floors.Tile.Floor;

    /// <summary>The name of its shelf, if that is not the node's own.</summary>
    public string? ShelfName { get; init; }

    /// <summary>The radius of the disc round what a robot claims here, in metres; 0 if it claims only its own.</summary>
    public double Envelope { get; init; }

    /// <summary>On a site read for several vehicle types: those that may come here. Null if all may, and do the same.</summary>
    public IReadOnlyDictionary<string, NodeRules>? ByType { get; init; }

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

    /// <summary>On a site read for several vehicle types: those that may drive it. Null if all may.</summary>
    public IReadOnlyList<string>? Types { get; init; }

    /// <summary>How far to either side a robot claims here, in metres; 0 if it claims only its own disc.</summary>
    public double Envelope { get; init; }

    /// <summary>For a ride: how many times the elevator time it takes, if that is not the levels that it passes.</summary>
    public double? Storeys { get; init; }

    /// <summary>The direction in which this edge enters a block, if the file names it. Otherwise each has its own.</summary>
    public string? EntryDirection { get; init; }

    /// <summary>Whether robots drive it backwards.</summary>
    public bool IsReversing { get; init; }

    public bool TakesLoaded { get; init; } = true;

    public bool TakesEmpty { get; init; } = true;

    public bool Takes(string type) => Types?.Contains(type) != false;

    public IReadOnlyList<SiteAction> Actions { get; init; } = [];
}

/// <summary>A place where loads are picked up or put down, from any of its nodes.</summary>
internal sealed record SiteStation(string Id, IReadOnlyList<int> Nodes)
{
    /// <summary>False for one that is only a charger, a door or the like.</summary>
    public bool HandlesLoads { get; init; } = true;
}

/// <summary>Nodes and edges of which only one robot at a time may use any.</summary>
internal sealed record SiteBlock(string Id, IReadOnlyList<int> Nodes, IReadOnlyList<int> Edges)
{
    /// <summary>Whether it takes several after all, if they have entered in the same direction.</summary>
    public bool TakesOneDirection { get; init; }
}

/// <summary>What a file says of some of its vehicles, in metres, seconds and degrees.</summary>
internal sealed record VehicleMake(string Name)
{
    public double? Speed { get; init; }

    public double? Acceleration { get; init; }

    public double? Braking { get; init; }

    public double? TurnRate { get; init; }

    public double? LiftTime { get; init; }

    public double? Radius { get; init; }
}

/// <summary>A robot that a file lists, and the node on which it starts, if the file says.</summary>
internal sealed record SiteVehicle(string Id, VehicleMake Make, int? Start = null);

/// <summary>How a file's pickers work. The times are seconds.</summary>
internal sealed record SitePicking(int OrderSlots, double UnitTime, double PutTime);

/// <summary>The nodes that edges between levels join. Its car takes one robot.</summary>
internal sealed record Elevator(string Name, IReadOnlyList<int> Nodes);

/// <summary>A site as its file gives it.</summary>
internal sealed record SitePlan(IReadOnlyList<SiteNode> Nodes, IReadOnlyList<SiteEdge> Edges)
{
    public IReadOnlyList<SiteStation> Stations { get; init; } = [];

    public IReadOnlyList<SiteBlock> Blocks { get; init; } = [];

    /// <summary>The file's name for the type of robot, if it has one. Of several that were read, the first.</summary>
    public string? VehicleType { get; init; }

    /// <summary>The names of the robot types for which a LIF file was read, as they were given.</summary>
    public IReadOnlyList<string> ReadTypes { get; init; } = [];

    /// <summary>The file's vehicle types for which it was not read.</summary>
    public IReadOnlyList<string> UnreadTypes { get; init; } = [];

    public IReadOnlyList<SiteVehicle> Vehicles { get; init; } = [];

    public SitePicking? Picking { get; init; }

    /// <summary>In seconds a level, if the file says.</summary>
    public double? ElevatorTime { get; init; }

    /// <summary>
    /// Whether it keeps RAWSim-O's rules: robots stop for every change of heading, and an elevator is ready on any level at once.
    /// </summary>
    public bool HoldsNodes { get; init; }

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

    /// <summary>The same nodes, with only the edges and the rules of one vehicle type.</summary>
    public SitePlan For(string type)
    {
        var nodes = Nodes.Select(node => node.ByType?.GetValueOrDefault(type) switch
        {
            { } rules => node with { Theta = rules.Theta, Actions = rules.Actions, IsCharger = rules.IsCharger, ByType = null },
            _ => node with { ByType = null },
        });
        var edges = Edges.Where(edge => edge.Takes(type)).Select(edge => edge with { Types = null });
        return this with { Nodes = [.. nodes], Edges = [.. edges], Blocks = [], VehicleType = type };
    }

    public bool IsRide(SiteEdge edge) => Nodes[edge.From].Level != Nodes[edge.To].Level;
}
