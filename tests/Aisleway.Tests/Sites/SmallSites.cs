using Aisleway.Floors;

namespace Aisleway.Tests;

/// <summary>Sites and fleets from shorthand, in which a letter is a node.</summary>
internal static class SmallSites
{
    /// <summary>
    /// Nodes as <c>a:0,0</c> or, with a level, <c>a:0,0,1</c>; edges as <c>a>b</c> or, for both ways, <c>a-b</c>.
    /// </summary>
    public static Site SiteOf(string nodes, string edges, Func<SiteEdge, SiteEdge>? change = null)
    {
        static SiteNode NodeOf(string[] parts) => new(parts[0], new(double.Parse(parts[1], null), double.Parse(parts[2], null)))
        {
            Level = parts is [_, _, _, var level] ? int.Parse(level, null) : 0,
        };
        List<SiteNode> all = [.. nodes.Split(' ').Select(node => NodeOf(node.Split(':', ',')))];
        SiteEdge Edge(char from, char to) =>
            new($"{from}{to}", all.FindIndex(node => node.Id[0] == from), all.FindIndex(node => node.Id[0] == to));
        var directed = edges.Split(' ')
            .SelectMany(edge =>
                edge[1] == '>' ? [Edge(edge[0], edge[2])] : new[] { Edge(edge[0], edge[2]), Edge(edge[2], edge[0]) });
        return new(new(all, [.. directed.Select(change ?? (edge => edge))]));
    }

    public static Fleet FleetOn(Site site, string starts, params TransportTask[] tasks)
    {
        var robots = starts.Select(node => new Robot($"r{node}", new($"{node}")));
        var fleet = new Fleet(site, robots, new() { Kinematics = new() { TopSpeed = 1, LiftTime = 1 } });
        fleet.Add(tasks);
        return fleet;
    }

    /// <summary>Each trip is the letters of its two nodes.</summary>
    public static double SecondsFor(Site site, string starts, params string[] trips)
    {
        var fleet = FleetOn(site, starts, [.. trips.Select(trip => new TransportTask(trip, trip[..1], trip[1..]))]);
        return Runs.ToEnd(fleet).Summary.Seconds!.Value;
    }

    public static List<FleetEvent> EventsOf(FleetEventKind kind, Fleet fleet) => [.. Runs.ToEnd(fleet).Of(kind)];
}
