using System.Text.Json;
using Aisleway.Checking;
using Aisleway.Common;
using Aisleway.Floors.Graphs;

namespace Aisleway.Formats;

/// <summary>Reads the floor of a timeline's header.</summary>
internal static class TimelineFloorReader
{
    // Leaves room for the coordinates of a map projection.
    public const int MostMetres = 100_000_000;

    private const int MostLevels = 100;

    /// <summary>The reach is the furthest from a robot that any rule looks for a node.</summary>
    public static ReplayedFloor Read(HeaderValue header, double reach)
    {
        ReplayedFloor floor = header["levels"].IsGiven
            ? ReadGrid(header["levels"], header["levels"].Items(), header["cellSize"].Pair("[x, y], in metres"))
            : ReadRoadmap(header, reach);
        foreach (var (name, elevator) in header["elevators"].Fields("each elevator"))
        {
            var stops = ReadNodes(floor, elevator["nodes"].Required("a list of nodes"));
            floor.Elevators[name] = new(stops, elevator["seconds"].Required("a number").Number(), elevator["returnsEmpty"].Flag());
        }
        foreach (var (name, times) in header["open"].Fields("a list of [from, to] for each station"))
        {
            var station = floor.Stations.GetValueOrDefault(name) ?? throw times.Fault("is not among the stations");
            var spans = times.Items().Select(span => span.Pair("[from, to], in seconds"));
            station.OpenTimes = [.. spans.Select(span => (span.First.Number(), span.Second.Number()))];
        }
        return floor;
    }

    public static ReplayedGrid ReadGrid(HeaderValue all, HeaderValue[] levels, (HeaderValue X, HeaderValue Y) cellSize)
    {
        const string Rows = "a list of rows";
        string[] RowsOf(HeaderValue level) => level.Items(Rows) is [_, ..] rows
            ? Array.ConvertAll(rows, row => row.Json.ValueKind == JsonValueKind.String ? row.Name() : throw row.Refuse("text"))
            : throw level.Refuse(Rows);
        if (levels.Length is 0 or > MostLevels) throw all.Refuse($"a list of 1 to {MostLevels} levels");
        string[][] rows = Array.ConvertAll(levels, RowsOf);
        var (width, height) = (rows.Max(level => level.Max(row => row.Length)), rows.Max(level => level.Length));
        if (Limits.ObjectionToFloor(width, height) is { } objection) throw all.Fault($"is too large: {objection}");
        if (width * height * rows.Length > Limits.Cells) throw all.Fault($"is too large: the limit is {Limits.Cells} cells in all");
        return new(rows, new(cellSize.X.Positive(), cellSize.Y.Positive()));
    }

    /// <summary>Reads a version 2 header, or the <c>site</c> of version 1, where a station is a bare list of nodes.</summary>
    public static ReplayedRoadmap ReadRoadmap(HeaderValue json, double reach)
    {
        const string Places = "[x, y, level] for each node's name";
        var floor = new ReplayedRoadmap(Math.Clamp(reach, TimelineTolerance.OffEdge, MostMetres));
        foreach (var (name, place) in json["nodes"].Fields(Places))
        {
            int level = place.Items() is [_, _, var given] ? given.Whole() ?? 0 : 0;
            floor.Nodes[name] = new(floor, name, ReadPoint(place), level);
        }
        if (floor.Nodes.Count == 0) throw json["nodes"].Refuse($"an object with {Places}");
        if (floor.Nodes.Values.DistinctBy(node => node.Level).Count() > MostLevels)
            throw json["nodes"].Refuse($"on at most {MostLevels} levels");
        floor.Edges.AddRange(json["edges"].Required("a list").Items().Select(edge => ReadEdge(floor, edge)));
        floor.Parking.AddRange(ReadNodes(floor, json["parking"]));
        foreach (var node in ReadNodes(floor, json["chargers"])) node.IsCharger = true;
        foreach (var node in ReadNodes(floor, json["slots"])) node.IsSlot = true;
        foreach (var (name, station) in json["stations"].Fields("the nodes of each station"))
            floor.Add(ReadStation(floor, name, station));
        foreach (var (shelf, slot) in json["shelves"].Fields("a node for each shelf"))
        {
            var home = ReadNode(floor, slot);
            home.Shelf = home.Shelf is null ? shelf : throw slot.Fault($"stands on {home}, as does '{Quote.Shorten(home.Shelf)}'");
            floor.Homes[shelf] = home;
        }
        return floor;
    }

    private static ReplayedStation ReadStation(ReplayedFloor floor, string name, HeaderValue station)
    {
        var kind = !station["kind"].IsGiven ? StationKind.Transport : station["kind"].Name() switch
        {
            "pick" => StationKind.Pick,
            "replenish" => StationKind.Replenishment,
            _ => throw station["kind"].Refuse("'pick' or 'replenish'"),
        };
        bool isBare = station.Json.ValueKind != JsonValueKind.Object;
        return new(name, ReadNodes(floor, isBare ? station : station["nodes"].Required("a list of nodes")), kind);
    }

    private static ReplayedEdge ReadEdge(ReplayedFloor floor, HeaderValue edge)
    {
        var (from, to) = (ReadNode(floor, edge["from"]), ReadNode(floor, edge["to"]));
        if (from.Level != to.Level) throw edge.Fault("joins two levels, which only an elevator may");
        return new(from, to, Array.ConvertAll(edge["points"].Items(), ReadPoint))
        {
            MaxSpeed = edge["maxSpeed"].Number(usual: double.PositiveInfinity),
            Types = edge["types"].IsGiven ? Array.ConvertAll(edge["types"].Items(), type => type.Name()) : null,
            BarsLoaded = !edge["loaded"].Flag(usual: true),
            BarsEmpty = !edge["empty"].Flag(usual: true),
        };
    }

    private static ReplayedNode[] ReadNodes(ReplayedFloor floor, HeaderValue names) =>
        Array.ConvertAll(names.Items("a list of nodes"), name => ReadNode(floor, name));

    private static ReplayedNode ReadNode(ReplayedFloor floor, HeaderValue name) =>
        floor.NodeNamed(name.Name()) is { IsWall: false } node
            ? node
            : throw name.Fault($"names '{Quote.Shorten(name.Name())}', which is not among the nodes");

    private static Point ReadPoint(HeaderValue point)
    {
        const string Form = "[x, y], in metres";
        var numbers = Array.ConvertAll(point.Items(Form), part => TripEvent.NumberOf(part.Json));
        if (numbers is not [{ } x, { } y, ..] || numbers.Length > 3) throw point.Refuse(Form);
        if (Math.Max(Math.Abs(x), Math.Abs(y)) > MostMetres) throw point.Refuse($"within {MostMetres} m of the origin");
        return new(x, y);
    }
}
