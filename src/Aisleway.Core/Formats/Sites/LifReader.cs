using System.Text.RegularExpressions;
using Aisleway.Common;
using Aisleway.Floors;
using Coordinate = NetTopologySuite.Geometries.Coordinate;
using Envelope = NetTopologySuite.Geometries.Envelope;

namespace Aisleway.Formats.Sites;

/// <summary>Reads the VDMA's Layout Interchange Format, version 1.0.</summary>
internal sealed partial class LifReader
{
    // In radians. Files round pi to as little as 3.14.
    private const double AngleTolerance = 0.05;

    private readonly TextFile _file;
    private readonly SiteBuilder _site;
    private readonly LifFields[] _layouts, _nodes, _edges;
    private readonly LifVehicleTypes _types;
    private readonly HashSet<string> _closedNodes = [];

    public LifReader(TextFile file)
    {
        _file = file;
        _site = new(file);
        var root = new LifFields(JsonFile.Object(WithQuotedNonNumbers(file)));
        _layouts = [.. root.Items("layouts").Select(json => new LifFields(json))];
        if (_layouts.Length == 0) ForeignFiles.RefuseSchema(file);
        if (_layouts.Length == 0) throw file.Refuse("a LIF file needs a list 'layouts' with at least one layout");
        _nodes = All("node");
        _edges = All("edge");
        if (_nodes.Length == 0) throw file.Refuse("this LIF file has no nodes");
        _types = new(file, _nodes, _edges);
    }

    public SitePlan Read(IReadOnlyList<string> robotTypes, string? vehicleType) =>
        Read(_types.For(robotTypes, vehicleType)) with { ReadTypes = [.. robotTypes.Distinct()] };

    public SitePlan ReadAllTypes() => Read(_types.All, null);

    private SitePlan Read(LifDriver[] drivers)
    {
        foreach (var node in _nodes) AddNode(node, drivers);
        string? first = drivers[0].VehicleType;
        if (_site.Nodes.Count == 0) throw _file.Refuse($"no node is open to the vehicle type '{Quote.Shorten(first!)}'");
        foreach (var edge in _edges) AddEdge(edge, drivers);
        foreach (var station in All("station")) AddStation(station);
        SetLevels();
        string[] unread = [.. _types.All.Except(drivers.Select(driver => driver.VehicleType!))];
        return _site.Build() with { VehicleType = first, UnreadTypes = unread };
    }

    private LifFields[] All(string noun) => [.. _layouts.SelectMany(layout => layout.Items($"{noun}s"))
        .Select((json, index) => new LifFields(json, _site.Part(noun, new LifFields(json).Text($"{noun}Id")
            ?? throw _file.Refuse($"{noun} number {index + 1} has no '{noun}Id'"))))];

    /// <summary>Python writes NaN and Infinity bare, which JSON does not allow.</summary>
    private static TextFile WithQuotedNonNumbers(TextFile file) =>
        file.Text.Contains("NaN", StringComparison.Ordinal) || file.Text.Contains("Infinity", StringComparison.Ordinal)
            ? new(file.Name, StringOrNonNumber().Replace(file.Text, match => match.Value[0] == '"' ? match.Value : $"\"{match}\""))
            : file;

    /// <summary>Levels are those that the layouts name or, if they name none, maps that lie over one another.</summary>
    private void SetLevels()
    {
        var nodes = _site.Nodes;
        var levels = new string?[nodes.Count];
        foreach (var layout in _layouts)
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

    private void AddNode(LifFields node, LifDriver[] drivers)
    {
        var at = node.Child("nodePosition")?.Position() ?? throw node.Part.Refuse("needs a 'nodePosition' with numbers x and y");
        OrderedDictionary<string, NodeRules> rules = [];
        foreach (var driver in drivers)
        {
            if (_types.OnNode(node, driver.VehicleType) is { } entry) rules[driver.Name] = RulesOf(entry);
        }
        if (rules.Count == 0)
        {
            node.Part.Note("what is closed to the vehicle type is left out");
            _closedNodes.Add(node.Part.Id);
            return;
        }
        var first = rules.Values.First();
        bool isSameForAll = rules.Count == drivers.Length
            && rules.Values.All(other => other.Theta == first.Theta && AreAlike(other.Actions, first.Actions));
        _site.Add(node.Part, new SiteNode(node.Part.Id, at)
        {
            MapId = node.Text("mapId"),
            Theta = first.Theta,
            IsCharger = rules.Values.Any(own => own.IsCharger),
            IsParking = rules.Values.SelectMany(own => own.Actions).Any(action => ActionNames.IsParking(action.Type))
                || node.Text("nodeDescription") == LifWriter.ParkingDescription,
            Actions = first.Actions,
            ByType = isSameForAll ? null : rules,
        });
    }

    private static NodeRules RulesOf(LifFields entry)
    {
        var actions = ActionsOf(entry);
        double? theta = entry.Number("theta") is { } angle ? Math.IEEERemainder(angle, Math.Tau) : null;
        return new(theta, actions, actions.Any(action => ActionNames.IsCharging(action.Type)));
    }

    /// <summary>Types that drive it differently get an edge each.</summary>
    private void AddEdge(LifFields edge, LifDriver[] drivers)
    {
        var ends = (From: EndOf(edge, "startNodeId"), To: EndOf(edge, "endNodeId"));
        List<(SiteEdge Way, List<string> Types)> ways = [];
        bool isClosed = true;
        foreach (var (name, vehicleType) in drivers)
        {
            bool IsOpen(int node) => _site.Nodes[node].ByType?.ContainsKey(name) != false;
            if (ends is not ({ } from, { } to) || !IsOpen(from) || !IsOpen(to)) continue;
            if (_types.OnEdge(edge, vehicleType) is not { } entry) continue;
            isClosed = false;
            if (WayOf(entry, from, to) is not { } way) continue;
            if (ways.Find(known => AreAlike(known.Way, way)).Types is { } types) types.Add(name);
            else ways.Add((way, [name]));
        }
        if (isClosed) edge.Part.Note("what is closed to the vehicle type is left out");
        foreach (var (index, (way, types)) in ways.Index())
        {
            var named = index == 0 ? way : way with { Id = $"{way.Id} ({types[0]})", IdInFile = way.Id };
            _site.Add(edge.Part, named with { Types = types.Count == drivers.Length ? null : types });
        }
    }

    private static bool AreAlike(SiteEdge one, SiteEdge other) => one.Bends.SequenceEqual(other.Bends)
        && AreAlike(one.Actions, other.Actions) && one with { Bends = other.Bends, Actions = other.Actions } == other;

    private static bool AreAlike(IReadOnlyList<SiteAction> some, IReadOnlyList<SiteAction> others) => some.Count == others.Count
        && some.Zip(others).All(pair => pair.First.Parameters.SequenceEqual(pair.Second.Parameters)
            && pair.First with { Parameters = pair.Second.Parameters } == pair.Second);

    private SiteEdge? WayOf(LifFields own, int from, int to)
    {
        var loads = own.Child("loadRestriction");
        double? speed = own.Number("maxSpeed");
        if (speed <= 0) own.Part.Note("a 'maxSpeed' of 0 or less is taken as no limit");
        var curve = own.Child("trajectory");
        var way = new SiteEdge(own.Part.Id, from, to)
        {
            Bends = curve is null ? [] : LifTrajectory.Bends(curve.Value, _site.Nodes[from].At, _site.Nodes[to].At),
            MaxSpeed = speed > 0 ? speed : null,
            TakesLoaded = loads?.Truth("loaded") ?? true,
            TakesEmpty = loads?.Truth("unloaded") ?? true,
            Actions = ActionsOf(own),
        };
        NoteIgnoredLimits(own);
        if (way.TakesLoaded || way.TakesEmpty) return way with { IsReversing = IsReversing(own, way) };
        own.Part.Note("what is closed to both loaded and empty robots is left out");
        return null;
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
            if (ActionNames.IsCharging(type)) _site.Nodes[node] = AsCharger(_site.Nodes[node]);
            if (ActionNames.IsParking(type)) _site.Nodes[node] = _site.Nodes[node] with { IsParking = true };
        }
        string[] uses = [type, .. nodes.SelectMany(node => SiteBuilder.ActionsOn(_site.Nodes[node])).Select(action => action.Type)];
        bool handlesLoads = uses.Any(ActionNames.IsHandling)
            || !uses.Any(use => ActionNames.IsCharging(use) || ActionNames.IsParking(use));
        _site.Add(station.Part, new SiteStation(station.Part.Id, nodes) { HandlesLoads = handlesLoads });
    }

    private static SiteNode AsCharger(SiteNode node) => node with
    {
        IsCharger = true,
        ByType = node.ByType?.ToDictionary(rules => rules.Key, rules => rules.Value with { IsCharger = true }),
    };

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
