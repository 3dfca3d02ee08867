using Aisleway.Floors;
using Aisleway.Floors.Graphs;

namespace Aisleway.Model.Sites;

/// <summary>
/// Which of a site's nodes robots can use. Its main part is the set of nodes, between all of which an empty robot can drive, that
/// has the most stations and then the most nodes.
/// </summary>
internal sealed class SiteReach
{
    private readonly Graph _loaded;
    private readonly Dictionary<int, int[]> _loadedStepsTo = [];

    public SiteReach(Site site)
    {
        Graph GraphOf(Func<SiteEdge, bool> isOpen) =>
            new(site.Nodes.Count, [.. site.Edges.Where(isOpen).Select(edge => (edge.From, edge.To)).Distinct()]);
        static bool[] Reached(int[] steps) => Array.ConvertAll(steps, count => count < Graph.Unreachable);
        var empty = GraphOf(edge => edge.TakesEmpty);
        _loaded = GraphOf(edge => edge.TakesLoaded);
        int[] parts = Regions.Label(empty);
        var stations = site.Stations.SelectMany(station => station.Nodes.Select(node => parts[node]).Distinct())
            .CountBy(part => part).ToDictionary();
        int main = parts.CountBy(part => part).MaxBy(part => (part.Value > 1, stations.GetValueOrDefault(part.Key), part.Value))
            .Key;
        MainPart = [.. Enumerable.Range(0, parts.Length).Where(node => parts[node] == main)];
        IsReached = Reached(empty.Reversed.StepsTo(MainPart));
        LeadsBack = Reached(empty.StepsTo(MainPart));
    }

    public int[] MainPart { get; }

    /// <summary>For each node, whether an empty robot can get there from the main part.</summary>
    public bool[] IsReached { get; }

    /// <summary>For each node, whether an empty robot can get from there to the main part.</summary>
    public bool[] LeadsBack { get; }

    /// <summary>Whether a robot can fetch a load from one node, take it to another, and come back for more.</summary>
    public bool CanCarry(int from, int to) => IsReached[from] && LeadsBack[to] && LeadsLoaded(from, to);

    public bool LeadsLoaded(int from, int to)
    {
        if (!_loadedStepsTo.TryGetValue(to, out int[]? steps)) _loadedStepsTo[to] = steps = _loaded.StepsTo([to]);
        return steps[from] < Graph.Unreachable;
    }
}
