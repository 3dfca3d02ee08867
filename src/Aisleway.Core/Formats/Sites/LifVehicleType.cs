using Aisleway.Common;

namespace Aisleway.Formats.Sites;

/// <summary>The vehicle type that a LIF file is read for. A node or an edge is open to it if it has an entry for it.</summary>
internal sealed class LifVehicleType
{
    private const string NodeEntries = "vehicleTypeNodeProperties";
    private const string EdgeEntries = "vehicleTypeEdgeProperties";
    private const int MostNamed = 8;

    private static readonly StringComparer _ids = StringComparer.OrdinalIgnoreCase;

    private readonly bool _opensAllNodes;
    private readonly bool _opensAllEdges;

    public LifVehicleType(TextFile file, LifFields[] nodes, LifFields[] edges, string? wanted)
    {
        var onNodes = Uses(nodes, NodeEntries);
        var onEdges = Uses(edges, EdgeEntries);
        string[] types = [.. onEdges.Keys.Union(onNodes.Keys, _ids)];
        string named = string.Join(", ", types.Take(MostNamed).Select(type => $"'{Quote.Shorten(type)}'"))
            + (types.Length > MostNamed ? ", …" : "");
        if (wanted is not null && !types.Contains(wanted, _ids))
            throw file.Refuse($"there is no vehicle type '{Quote.Shorten(wanted)}'; the file has {(named is "" ? "none" : named)}");
        Id = Array.Find(types, type => _ids.Equals(type, wanted))
            ?? types.MaxBy(type => (onEdges.GetValueOrDefault(type), onNodes.GetValueOrDefault(type)));
        _opensAllEdges = onEdges.Count == 0;
        _opensAllNodes = onNodes.Count == 0 || (_opensAllEdges && edges.Length > 0);
        if (_opensAllEdges && edges.Length > 0)
            file.Notes.Add("no edge names a vehicle type, which forbids all driving; all nodes and edges are taken as open");
        else if (_opensAllNodes)
            file.Notes.Add("no node names a vehicle type, which forbids all driving; all nodes are taken as open");
        if (wanted is null && types.Length > 1 && !_opensAllEdges)
            file.Notes.Add($"the vehicle type '{Quote.Shorten(Id!)}' is used; --vehicle-type chooses among {named}");
    }

    public string? Id { get; }

    /// <summary>What the type may do on a node. Null if it may not go there.</summary>
    public LifFields? OnNode(LifFields node) => EntryOf(node, NodeEntries, _opensAllNodes);

    public LifFields? OnEdge(LifFields edge) => EntryOf(edge, EdgeEntries, _opensAllEdges);

    private LifFields? EntryOf(LifFields owner, string key, bool isOpen)
    {
        var entries = owner.Children(key);
        int own = Array.FindIndex(entries, entry => _ids.Equals(TypeOf(entry), Id));
        if (own >= 0) return entries[own];
        if (!isOpen) return null;
        return entries.Length > 0 ? entries[0] : owner with { Json = default };
    }

    private static Dictionary<string, int> Uses(LifFields[] owners, string key) => owners
        .SelectMany(owner => owner.Children(key).Select(TypeOf).OfType<string>().Distinct(_ids))
        .CountBy(type => type, _ids).ToDictionary(_ids);

    private static string? TypeOf(LifFields entry) => entry.Text("vehicleTypeId")?.Trim();
}
