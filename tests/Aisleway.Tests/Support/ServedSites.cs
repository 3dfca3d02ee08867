using Aisleway.Floors;
using Aisleway.Formats;
using Aisleway.Formats.Sites;
using Aisleway.Server.Vda5050;

namespace Aisleway.Tests;

/// <summary>Sites for a server: one with shelves, and one with levels.</summary>
internal static class ServedSites
{
    /// <summary>For <see cref="Shop"/>, whose nodes are named by column and row.</summary>
    public const string Places = "node,kind\n2_1,shelf\n3_1,shelf\n4_1,slot\n2_3,shelf\n3_3,shelf\n7_1,pick\n7_3,pick\n"
        + "0_2,replenish\n0_0,charger\n";

    public static SitePlan Shop { get; } = new LayoutSite(
        Layout.Parse("C.......\n..SSO..P\nR.......\n..SS...P\n........"), new([])).Build() with
    { Stations = [] };

    /// <summary>Two rings of six nodes, a0 to f0 and a1 to f1, one above the other. An elevator joins a spur of each.</summary>
    public static SitePlan Tower { get; } = NewTower();

    public static Site Furnished(SitePlan plan) => PlacesReader.Read(new TextFile(null, Places), new(plan), Site.UsualRadius);

    /// <summary>The same plan with its nodes listed backwards.</summary>
    public static SitePlan Reversed(SitePlan plan)
    {
        int last = plan.Nodes.Count - 1;
        var edges = plan.Edges.Select(edge => edge with { From = last - edge.From, To = last - edge.To });
        return new([.. plan.Nodes.Reverse()], [.. edges]);
    }

    public static void Write(SitePlan plan, string path)
    {
        using var file = File.Create(path);
        LifWriter.Write(file, plan, "site", DateTimeOffset.UnixEpoch);
    }

    /// <summary>Puts shop.json, places.csv and stock.csv in a workspace.</summary>
    public static void AddShop(this Workspace workspace)
    {
        Write(Shop, workspace.PathOf("shop.json"));
        File.WriteAllText(workspace.PathOf("places.csv"), Places);
        File.WriteAllText(workspace.PathOf("stock.csv"), "location,sku,units\n2_1,bolt,40\n3_3,nut,25\n");
    }

    private static SitePlan NewTower()
    {
        (int X, int Y)[] spots = [(0, 0), (4, 0), (8, 0), (8, 4), (4, 4), (0, 4), (11, 0)];
        (int From, int To)[] lanes = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (5, 0), (1, 4), (2, 6)];
        var nodes = from level in Enumerable.Range(0, 2)
                    from spot in spots.Index()
                    select new SiteNode($"{(char)('a' + spot.Index)}{level}", new(spot.Item.X, spot.Item.Y))
                    {
                        Level = level,
                        MapId = $"level{level}",
                    };
        var edges = lanes.Concat(lanes.Select(lane => (From: lane.From + spots.Length, To: lane.To + spots.Length)))
            .Append((From: spots.Length - 1, To: 2 * spots.Length - 1))
            .SelectMany(lane => ((int From, int To)[])[lane, (lane.To, lane.From)]);
        return new([.. nodes], [.. edges.Select(edge => new SiteEdge($"{edge.From}-{edge.To}", edge.From, edge.To))])
        {
            Stations = [new("Dock", [0]), new("Yard", [3]), new("Loft", [7]), new("Attic", [10])],
        };
    }
}
