using System.Text.RegularExpressions;
using Aisleway.Common;
using Aisleway.Floors;
using Coordinate = NetTopologySuite.Geometries.Coordinate;
using Envelope = NetTopologySuite.Geometries.Envelope;

namespace Aisleway.Formats.Sites;

/// <summary>Reads the VDMA's Layout Interchange Format, version 1.0.</summary>
internal sealed partial class LifReader(TextFile file)
{
    // In radians. Files round pi to as little as 3.14.
    private const double AngleTolerance = 0.05;

    private readonly SiteBuilder _site = new(file);
    private readonly HashSet<string> _closedNodes = [];

    public SitePlan Read(string? vehicleType)
    {
        var root = new LifFields(JsonFile.Object(WithQuotedNonNumbers(file)));
        LifFields[] layouts = [.. root.Items("layouts").Select(json => new LifFields(json))];
        if (layouts.Length == 0) ForeignFiles.RefuseSchema(file);
        if (layouts.Length == 0) throw file.Refuse("a LIF file needs a list 'layouts' with at least one layout");
        LifFields[] All(string noun) => [.. layouts.SelectMany(layout => layout.Items($"{noun}s"))
            .Select((json, index) => new LifFields(json, _site.Part(noun, new LifFields(json).Text($"{noun}Id")
                ?? throw file.Refuse($"{noun} number {index + 1} has no '{noun}Id'"))))];
        var nodes = All("node");
        var edges = All("edge");
        if (nodes.Length == 0) throw file.Refuse("this LIF file has no nodes");
        var type = new LifVehicleType(file, nodes, edges, vehicleType);
        foreach (var node in nodes) AddNode(node, type.OnNode(node));
        if (_site.Nodes.Count == 0) throw file.Refuse($"no node is open to the vehicle type '{Quote.Shorten(type.Id!)}'");
        foreach (var edge in edges) AddEdge(edge, type.OnEdge(edge));
        foreach (var station in All("station")) AddStation(station);
        SetLevels(layouts);
        return _site.Build() with { VehicleType = type.Id };
    }

    /// <summary>Python writes NaN and Infinity bare, which JSON does not allow.</summary>
    private static TextFile WithQuotedNonNumbers(TextFile file) =>
        file.Text.Contains("NaN", StringComparison.Ordinal) || file.Text.Contains("Infinity", StringComparison.Ordinal)
            ? new(file.Name, StringOrNonNumber().Replace(file.Text, match => match.Value[0] == '"' ? match.Value : $"\"{match}\""))
            : file;

    /// <summary>Levels are those that the layouts name or, if they name none, maps that lie over one another.</summary>
    private void SetLevels(LifFields[] layouts)
    {
        var nodes = _site.Nodes;
        var levels = new string?[nodes.Count];
        foreach (var layout in layouts)
        {
            foreach (var fields in layout.Children("nodes"))
                if (_site.NodeCalled(fields.Text("nodeId")!) is { } node) levels[node] = layout.Text("layoutLevelId");
        }
        if (levels.OfType<string>().Distinct().Count() < 2)
            levels = HasStackedMaps() ? [.. nodes.Select(node => node.MapId)] : new string?[nodes.Count];
        var upwards = levels.OfType<string>().Distinct().OrderBy(level => Numbers.Real(level) ?? 0).ToList();
        for (int node = 0; node < nodes.Count; node++)
            nodes[node] = nodes[node] with { Level = levels[node] is { } level ? upwards.IndexOf(level) : 0 };
    }

    // Halls side by side have maps of their own too, but the middle of one does not lie within another.
    private bool HasStackedMaps()
    {
        Envelope BoxOf(IEnumerable<SiteNode> map) => new(map.Select(node => new Coordinate(node.At.X, node.At.Y)));
        var boxes = _site.Nodes.Where(node => node.MapId is not null).GroupBy(node => node.MapId).Select(BoxOf).ToList();
        return boxes.Exists(box => boxes.Count(other => other.Contains(box.Centre)) > 1);
    }

    private void AddNode(LifFields node, LifFields? entry)
    {
        var at = node.Child("nodePosition")?.Position() ?? throw node.Part.Refuse("needs a 'nodePosition' with numbers x and y");
        if (entry is not { } own)
        {
            node.Part.Note("what is closed to the vehicle type is left out");
            _closedNodes.Add(node.Part.Id);
            return;
        }
        var actions = ActionsOf(own);
        _site.Add(node.Part, new SiteNode(node.Part.Id, at)
        {
            MapId = node.Text("mapId"),
            Theta = own.Number("theta") is { } theta ? Math.IEEERemainder(theta, Math.Tau) : null,
            IsCharger = actions.Any(action => ActionNames.IsCharging(action.Type)),
            IsParking = actions.Any(action => ActionNames.IsParking(action.Type))
                || node.Text("nodeDescription") == LifWriter.ParkingDescription,
            Actions = actions,
        });
    }

    private void AddEdge(LifFields edge, LifFields? entry)
    {
        int? start = EndOf(edge, "startNodeId");
        int? end = EndOf(edge, "endNodeId");
        if (entry is not { } own || start is not { } from || end is not { } to)
        {
            edge.Part.Note("what is closed to the vehicle type is left out");
            return;
        }
        var loads = own.Child("loadRestriction");
        double? speed = own.Number("maxSpeed");
        if (speed <= 0) edge.Part.Note("a 'maxSpeed' of 0 or less is taken as no limit");
        var curve = own.Child("trajectory");
        var way = new SiteEdge(edge.Part.Id, from, to)
        {
            Bends = curve is null ? [] : LifTrajectory.Bends(curve.Value, _site.Nodes[from].At, _site.Nodes[to].At),
            MaxSpeed = speed > 0 ? speed : null,
            TakesLoaded = loads?.Truth("loaded") ?? true,
            TakesEmpty = loads?.Truth("unloaded") ?? true,
            Actions = ActionsOf(own),
        };
        NoteIgnoredLimits(own);
        if (way.TakesLoaded || way.TakesEmpty) _site.Add(edge.Part, way with { IsReversing = IsReversing(own, way) });
        else edge.Part.Note("what is closed to both loaded and empty robots is left out");
    }

    /// <summary>Null for a node that is closed to the vehicle type.</summary>
    private int? EndOf(LifFields edge, string key)
    {
        string id = edge.Text(key) ?? throw edge.Part.Refuse($"has no '{key}'");
        if (_site.NodeCalled(id) is { } node) return node;
        if (_closedNodes.Contains(id)) return null;
        throw edge.Part.Refuse($"names the node '{Quote.Shorten(id)}', which is not there");
    }

    private bool IsReversing(LifFields entry, SiteEdge edge)
    {
        if (entry.Number("vehicleOrientation") is not { } facing) return false;
        bool isGlobal = entry.Word("orientationType") == "GLOBAL";
        if (isGlobal) facing -= double.DegreesToRadians(_site.Nodes[edge.From].At.HeadingTo(_site.Nodes[edge.To].At));
        double offCourse = Math.Abs(Math.IEEERemainder(facing, Math.Tau));
        bool isSideways = offCourse is > AngleTolerance and < Math.PI - AngleTolerance || (isGlobal && edge.Bends.Count > 0);
        if (isSideways) entry.Part.Note("driving sideways is planned as driving forwards");
        return !isSideways && offCourse > AngleTolerance;
    }

    private static void NoteIgnoredLimits(LifFields entry)
    {
        bool limitsTurns = entry.Word("rotationAtStartNodeAllowed") is not (null or "BOTH")
            || entry.Word("rotationAtEndNodeAllowed") is not (null or "BOTH");
        if (limitsTurns) entry.Part.Note("limits on turning at a node are ignored");
        if (entry.Has("maxRotationSpeed")) entry.Part.Note("limits on the speed of turning are ignored");
        if (entry.Has("minHeight") || entry.Has("maxHeight")) entry.Part.Note("height limits are ignored");
        if (entry.Child("loadRestriction")?.Items("loadSetNames").Any() == true)
            entry.Part.Note("limits to certain kinds of load are ignored");
    }

    private void AddStation(LifFields station)
    {
        string[] ids = [.. station.Items("interactionNodeIds").Select(id => LifFields.TextOf(id) ?? "")];
        if (ids.Any(id => _site.NodeCalled(id) is null && !_closedNodes.Contains(id)))
            station.Part.Note("an interaction node that is not there is ignored");
        int[] nodes = [.. ids.Select(_site.NodeCalled).OfType<int>()];

        // The standard has no such key, but files without actions use it.
        string type = station.Text("stationType") ?? "";
        foreach (int node in nodes)
        {
            if (ActionNames.IsCharging(type)) _site.Nodes[node] = _site.Nodes[node] with { IsCharger = true };
            if (ActionNames.IsParking(type)) _site.Nodes[node] = _site.Nodes[node] with { IsParking = true };
        }
        string[] uses = [type, .. nodes.SelectMany(node => _site.Nodes[node].Actions).Select(action => action.Type)];
        bool handlesLoads = uses.Any(ActionNames.IsHandling)
            || !uses.Any(use => ActionNames.IsCharging(use) || ActionNames.IsParking(use));
        _site.Add(station.Part, new SiteStation(station.Part.Id, nodes) { HandlesLoads = handlesLoads });
    }

    private static SiteAction[] ActionsOf(LifFields entry) => [.. entry.Children("actions").Select(ActionOf).OfType<SiteAction>()];

    private static SiteAction? ActionOf(LifFields action)
    {
        if (action.Text("actionType") is not { } type)
        {
            action.Part.Note("an action without an 'actionType' is ignored");
            return null;
        }
        string? requirement = action.Word("requirementType");
        if (requirement is null && action.Has("required"))
            action.Part.Note("an action with 'required' in place of 'requirementType' is done only when the work calls for it");
        string? blocking = action.Word("blockingType");
        if (blocking is not ("NONE" or "SOFT" or "HARD"))
        {
            action.Part.Note("an action without a known 'blockingType' is taken as HARD");
            blocking = "HARD";
        }
        var parameters = from parameter in action.Children("actionParameters")
                         where parameter.Text("key") is not null
                         select (parameter.Text("key")!, parameter.RawText("value"));
        return new(type, requirement == "REQUIRED", blocking, [.. parameters]);
    }

    [GeneratedRegex(@"""(?>[^""\\]+|\\.)*""?|NaN|-?Infinity")]
    private static partial Regex StringOrNonNumber();
}
