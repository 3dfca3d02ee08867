using Aisleway.Common;
using Aisleway.Floors;

namespace Aisleway.Formats.Sites;

/// <summary>Reads the table that says which of a site's nodes hold shelves, stations, chargers and parking places.</summary>
internal static class PlacesReader
{
    private static readonly OrderedDictionary<string, Func<SiteNode, SiteNode>> _kinds = new(StringComparer.OrdinalIgnoreCase)
    {
        ["shelf"] = node => node with { Tile = Tile.Shelf, IsCharger = false, IsParking = false },
        ["slot"] = node => node with { Tile = Tile.EmptySlot, IsCharger = false, IsParking = false },
        ["pick"] = node => node with { Tile = Tile.Station, IsCharger = false, IsParking = false },
        ["replenish"] = node => node with { Tile = Tile.Replenishment, IsCharger = false, IsParking = false },
        ["charger"] = node => node with { IsCharger = true },
        ["park"] = node => node with { IsParking = true },
    };

    public static Table Table { get; } = new("places", ["node", "kind"], [], Limits.SiteNodes);

    /// <exception cref="InputException">A row will not do, or a shelf could not be picked from.</exception>
    public static Site Read(TextFile file, Site site, double shelfRadius)
    {
        Limits.CheckRadius(shelfRadius, "a shelf");
        SiteNode[] nodes = [.. site.Plan.Nodes];
        Dictionary<int, TableRow> rows = [];
        foreach (var row in Table.Read(file))
        {
            int vertex = site.VertexAt(new(row.RequiredText("node")), fact => row.Refuse("node", fact));
            var change = KindOf(row);
            if (!rows.TryAdd(vertex, row) && KindOf(rows[vertex]) != change)
                throw row.Refuse("kind", $"line {rows[vertex].Origin.Line} gives the node '{nodes[vertex].Id}' another kind");
            nodes[vertex] = change(nodes[vertex]);
        }
        if (rows.Count == 0) throw file.Refuse("the file lists no place");
        int[] slots = [.. rows.Keys.Where(vertex => nodes[vertex].Tile is Tile.Shelf or Tile.EmptySlot)];
        var furnished = new Site(site.Plan with { Nodes = nodes, ShelfRadius = slots.Length > 0 ? shelfRadius : 0 }, site.Notes);
        foreach (int slot in slots)
        {
            foreach (int other in furnished.Tracks.SlotsBeside([nodes[slot].At, nodes[slot].At], slot, slot))
            {
                throw rows[slot].Origin.Refuse($"shelves on '{nodes[slot].Id}' and '{nodes[other].Id}' would touch: they are "
                    + $"{nodes[slot].At.DistanceTo(nodes[other].At):0.###} m apart, and a shelf's radius is {shelfRadius} m");
            }
        }
        if (furnished.Shelves.Count == 0 || furnished.Faults.FirstOrDefault() is not { } fault) return furnished;
        if (fault.Shelf is not { } shelf) throw file.Refuse("the file has shelves, but no node of the kind 'pick'");
        throw rows[site.VertexAt(shelf)].Origin.Refuse($"{fault.Cause}, with a shelf's radius of {shelfRadius} m");
    }

    /// <summary>The table that makes one site of another; null if they are alike.</summary>
    public static string? TableOf(Site bare, Site furnished)
    {
        static (char, bool, bool) UseOf(SiteNode node) => (node.Tile, node.IsCharger, node.IsParking);
        var rows = from node in bare.Plan.Nodes.Zip(furnished.Plan.Nodes)
                   where UseOf(node.First) != UseOf(node.Second)
                   from kind in _kinds.Where(kind => UseOf(kind.Value(node.First)) == UseOf(node.Second))
                   select $"\n{Csv.Quoted(node.First.Id)},{kind.Key}";
        return string.Concat(rows) is [_, ..] text ? $"node,kind{text}" : null;
    }

    private static Func<SiteNode, SiteNode> KindOf(TableRow row) => _kinds.GetValueOrDefault(row.RequiredText("kind"))
        ?? throw row.Refuse("kind", $"a kind is one of {string.Join(", ", _kinds.Keys)}, not '{Quote.Shorten(row.Text("kind"))}'"
            + Spelling.Suggestion(row.Text("kind"), _kinds.Keys));
}
