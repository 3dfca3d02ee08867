using Aisleway.Common;
using Aisleway.Model;
using Aisleway.Model.Sites;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Sites;

namespace Aisleway.Simulation.Sites;

/// <summary>A site made ready for a fleet of some size. It places robots, and refuses what would not fit.</summary>
/// <remarks>It serves one fleet at a time, as that shuts edges of its map.</remarks>
internal sealed class SiteSetup
{
    private const int PlacementTries = 20, MostProbes = 200;

    // The efforts with which a transport is tried, each by so many of the nearest robots.
    private static readonly (int Effort, int Robots)[] _probes = [(0, 16), (3, 4), (5, 1)];

    private readonly SiteReach _reach;
    private readonly HashSet<int> _provenLifts = [], _provenDrops = [];

    /// <exception cref="InputException">A value is out of range.</exception>
    public SiteSetup(Site site, SiteOptions options, int robots)
    {
        options.Check();
        Limits.CheckRobotCount(robots, default);
        Site = site;
        Options = options;
        Clock = RunClock.InRealTime(options.Kinematics);
        _reach = new(site);
        Places = new(site, _reach);
        Map = new(site, _reach, options.Kinematics, Clock, options.Radius, robots, cutsCurves: options.DrivesRobots);
        Chargers = Array.FindAll(_reach.MainPart, node => site.Nodes[node].IsCharger);
        if (options.Battery is not null && Chargers.Length == 0)
            throw new InputException("robots with batteries need a charger, and the site has none that they can reach and leave");
    }

    public Site Site { get; }

    public SiteOptions Options { get; }

    public RunClock Clock { get; }

    public SitePlaces Places { get; }

    public SiteMap Map { get; }

    public int[] Chargers { get; }

    /// <summary>Robots <c>r1</c>, <c>r2</c>, … on parking places, and on any nodes once those are taken.</summary>
    /// <exception cref="InputException">So many do not fit.</exception>
    public SiteRobot[] Place(int count)
    {
        var random = new SeededRandom(Options.Seed, RandomStreams.RobotStarts);
        int most = 0;
        for (int attempt = 0; attempt < PlacementTries; attempt++)
        {
            int[] nodes = Array.FindAll(_reach.MainPart, node => Map.MayStay[node]);
            random.Shuffle<int>(nodes);
            var starts = Spread(nodes.OrderBy(node => !Map.Timed.IsParking[node]), count);
            if (starts.Count == count)
                return [.. starts.Select((node, index) => new SiteRobot($"r{index + 1}", Site.Nodes[node].Id))];
            most = Math.Max(most, starts.Count);
        }
        throw new InputException($"{count} robots of radius {Options.Radius} m do not fit on this site: there is room for {most} "
            + $"on the {_reach.MainPart.Length} nodes that are connected both ways, and they need more to pass each other");
    }

    /// <exception cref="InputException">A robot's id or node will not do.</exception>
    public int[] StartsOf(IReadOnlyList<SiteRobot> robots)
    {
        Dictionary<int, SiteRobot> byNode = [];
        HashSet<string> ids = [];
        foreach (var robot in robots)
        {
            int node = Places.NodeOf(robot);
            string name = $"robot '{Quote.Shorten(robot.Id)}'";
            if (robot.Id.Length == 0) throw robot.Origin.Refuse("a robot needs an id");
            if (!ids.Add(robot.Id)) throw robot.Origin.Refuse($"{name} is listed twice");
            if (!_reach.LeadsBack[node])
                throw robot.Origin.Refuse($"{name} cannot get from '{robot.Node}' to the site's main part");
            if (Map.Zones.Around(node).Select(byNode.GetValueOrDefault).FirstOrDefault(near => near is not null) is { } other)
                throw robot.Origin.Refuse($"{name} on '{robot.Node}' is too close to robot '{other.Id}' on '{other.Node}'");
            byNode[node] = robot;
        }
        return [.. robots.Select(Places.NodeOf)];
    }

    /// <summary>Tries, one robot at a time, a transport to or from each place. A fleet that cannot do one is too large.</summary>
    /// <exception cref="InputException">No way was found to do one.</exception>
    public void CheckRoom(int[] starts, IEnumerable<Transport> transports)
    {
        // What is in the way for now says nothing about the size of the fleet.
        if (Map.HasShutEdges) return;
        var floor = new PushFloor(Map, starts);
        var search = new PushSearch(Map, floor, new(Options.Seed, RandomStreams.Planner));
        var unproven = transports.Where(task => !_provenLifts.Contains(task.From) || !_provenDrops.Contains(task.To));
        foreach (var transport in unproven.Take(MostProbes))
        {
            var (from, to) = (transport.From, transport.To);
            var nearestFirst = Enumerable.Range(0, starts.Length)
                .OrderBy(robot => Map.Routes.SecondsTo(from, loaded: false)[floor.Positions[robot]]).ToList();
            Leg[] legs = [new(from, Loaded: false), new(to, Loaded: true)];
            if (!_probes.Any(probe => nearestFirst.Take(probe.Robots).Any(robot => search.TryFind(robot, legs, probe.Effort))))
            {
                throw transport.Task.Origin.Refuse(
                    $"{starts.Length} robots of radius {Options.Radius} m do not fit on this site: no way was found "
                    + $"for one to get past the others from '{transport.Task.From}' to '{transport.Task.To}'");
            }
            _provenLifts.Add(from);
            _provenDrops.Add(to);
        }
    }

    private List<int> Spread(IEnumerable<int> nodes, int count)
    {
        List<int> starts = [];
        HashSet<int> taken = [];
        foreach (int node in nodes.Where(node => !taken.Contains(node)).TakeWhile(_ => starts.Count < count))
        {
            if (!Map.Timed.IsParking[node] && new PushFloor(Map, starts.Append(node)).IsJammed) continue;
            starts.Add(node);
            taken.UnionWith(Map.Zones.Around(node));
        }
        return starts;
    }
}
