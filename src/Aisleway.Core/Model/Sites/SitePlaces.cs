using Aisleway.Common;
using Aisleway.Floors.Graphs;

namespace Aisleway.Model.Sites;

/// <summary>The places of a site by their ids, and the nodes from which a task between two of them is done.</summary>
internal sealed class SitePlaces
{
    private const int MostDraws = 1000;

    private readonly Site _site;
    private readonly SiteReach _reach;
    private readonly Dictionary<string, int> _nodes;
    private readonly Dictionary<string, IReadOnlyList<int>> _places;

    public SitePlaces(Site site, SiteReach reach)
    {
        _site = site;
        _reach = reach;
        _nodes = site.Nodes.Index().ToDictionary(node => node.Item.Id, node => node.Index);
        _places = _nodes.ToDictionary(node => node.Key, IReadOnlyList<int> (node) => [node.Value]);
        foreach (var station in site.Stations) _places[station.Id] = station.Nodes;
    }

    public int NodeOf(SiteRobot robot) => NodeOf(robot.Node, robot.Origin);

    /// <exception cref="InputException">There is no such node.</exception>
    public int NodeOf(string id, Origin origin = default) =>
        FindNode(id)
            ?? throw origin.Refuse($"the site has no node '{Quote.Shorten(id)}'; its ids are such as '{_site.Nodes[0].Id}'");

    public int? FindNode(string id) => _nodes.TryGetValue(id, out int node) ? node : null;

    /// <summary>The nodes of a station or, failing that, the node with this id.</summary>
    public IReadOnlyList<int>? FindPlace(string id) => _places.GetValueOrDefault(id);

    /// <summary>
    /// Of the nodes that will do, those that have the right action, and then those that are quickest to drive between.
    /// </summary>
    /// <exception cref="InputException">A place is unknown, or the task cannot be done.</exception>
    public (int From, int To) NodesOf(TransportTask task, TrackRoutes routes)
    {
        var (starts, ends) = (NodesAt(task.From, task), NodesAt(task.To, task));
        int Lacks(int node, string action) => _site.Nodes[node].Actions.Any(own => own.Type == action) ? 0 : 1;
        return Pairs(starts, ends).ToList() is [_, ..] pairs
            ? pairs.MinBy(pair => (Lacks(pair.From, "pick") + Lacks(pair.To, "drop"), routes.SecondsTo(pair.To, true)[pair.From]))
            : throw task.Origin.Refuse($"task '{Quote.Shorten(task.Id)}' cannot be done: {Obstacle(task, starts, ends)}");
    }

    /// <summary>Tasks between the stations that handle loads or, if two of those do not connect, between any nodes.</summary>
    public TransportTask[] Draw(int count, long seed)
    {
        if (count is < 0 or > Limits.Tasks) throw new InputException($"the number of tasks must be from 0 to {Limits.Tasks}");
        var random = new SeededRandom(seed, RandomStreams.Tasks);
        (string From, string To)? DrawAmong(string[] places) => Enumerable.Range(0, places.Length > 1 ? MostDraws : 0)
            .Select(_ => (From: places[random.Next(places.Length)], To: places[random.Next(places.Length)]))
            .Where(pair => pair.From != pair.To && Pairs(_places[pair.From], _places[pair.To]).Any())
            .Cast<(string, string)?>().FirstOrDefault();
        string[] stations = [.. _site.Stations.Where(station => station.HandlesLoads).Select(station => station.Id)];
        string[] nodes = [.. _reach.MainPart.Where(node => _site.Nodes[node].MayStay).Select(node => _site.Nodes[node].Id)];
        return [.. Enumerable.Range(1, count).Select(number => (DrawAmong(stations) ?? DrawAmong(nodes)) is var (from, to)
            ? new TransportTask($"t{number}", from, to)
            : throw new InputException("the site has no two places between which a robot can carry a load and then come back"))];
    }

    private IEnumerable<(int From, int To)> Pairs(IReadOnlyList<int> starts, IReadOnlyList<int> ends) =>
        starts.SelectMany(_ => ends, (from, to) => (from, to))
            .Where(pair => pair.from != pair.to && _reach.CanCarry(pair.from, pair.to));

    private IReadOnlyList<int> NodesAt(string place, TransportTask task) => FindPlace(place)
        ?? throw task.Origin.Refuse($"the site has no station or node '{Quote.Shorten(place)}'" + (
            _places.Keys.FirstOrDefault(id => id.Equals(place, StringComparison.OrdinalIgnoreCase)) is { } alike
                ? $"; did you mean '{alike}'?"
                : $"; its ids are such as '{(_site.Stations is [var first, ..] ? first.Id : _site.Nodes[0].Id)}'"));

    private string Obstacle(TransportTask task, IReadOnlyList<int> starts, IReadOnlyList<int> ends)
    {
        if (starts.Concat(ends).Distinct().Count() == 1) return $"'{task.From}' and '{task.To}' are the same node";
        string between = $"'{task.From}' and '{task.To}' do not connect";
        if (!starts.Any(node => _reach.IsReached[node])) return $"{between}, as robots cannot get to '{task.From}'";
        return ends.Any(node => _reach.LeadsBack[node])
            ? $"{between} for a loaded robot"
            : $"{between}, as robots cannot get from '{task.To}' to the site's main part";
    }
}
