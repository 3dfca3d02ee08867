using Aisleway.Floors;
using Aisleway.Floors.Graphs;
using Aisleway.Simulation;

namespace Aisleway.Tests;

public enum SiteKind { Loops, Tree, Tangle, Levels }

/// <summary>Draws roadmaps with what makes real ones hard: one-way loops, spurs, single lanes, crossings and close nodes.</summary>
internal sealed class RandomSites(int seed)
{
    private readonly Random _random = new(seed);
    private readonly List<SiteNode> _nodes = [];
    private readonly List<SiteEdge> _edges = [];

    /// <summary>A fleet of random size and build on a random site, with transports of which half are released later.</summary>
    public static FleetSetup WithTransports(SiteKind kind, int seed, FleetOptions options, int nodesPerRobot, int tasks)
    {
        var random = new Random(seed);
        var site = new RandomSites(seed).Draw(kind);
        var setup = WithRobots(site, random, options with { Seed = seed }, nodesPerRobot);
        var transports = TransportTask.AtRandom(site, tasks, seed)
            .Select(task => task with { Release = random.Next(2) * random.Next(100) });
        return setup with { Transports = [.. transports] };
    }

    /// <summary>The same with shelves, and orders for what is on them.</summary>
    public static FleetSetup WithOrders(SiteKind kind, int seed, FleetOptions options, int nodesPerRobot, int orderCount)
    {
        var site = new RandomSites(seed).DrawWithShelves(kind);
        var orders = Order.AtRandom(site, orderCount, seed);
        OrderOptions stocked = new() { Stock = StockEntry.For(site, orders, seed), UnitTime = 1.5, Slots = 3 };
        return WithRobots(site, new(seed), options with { Seed = seed, Orders = stocked }, nodesPerRobot) with { Orders = orders };
    }

    public Site Draw(SiteKind kind)
    {
        DrawRoads(kind);
        int[] stations = [.. Enumerable.Range(0, _nodes.Count).OrderBy(_ => _random.Next()).Take(_random.Next(2, 9))];
        int[] blocked = [.. Enumerable.Range(0, _edges.Count).Where(_ => _random.Next(10) == 0)];
        foreach (int node in Enumerable.Range(0, _nodes.Count).OrderBy(_ => _random.Next()).Take(2).ToList())
            _nodes[node] = _nodes[node] with { IsCharger = true };
        return new(new(_nodes, _edges)
        {
            Stations = [.. stations.Select(node => new SiteStation($"s{node}", [node]))],
            Blocks = [new("block", [], blocked)],
        });
    }

    private static FleetSetup WithRobots(Site site, Random random, FleetOptions options, int nodesPerRobot)
    {
        int robots = random.Next(1, 1 + site.NodeIds.Count / nodesPerRobot);
        var limits = new Kinematics
        {
            TopSpeed = 0.5 * random.Next(1, 5),
            Acceleration = 0.5 * random.Next(1, 4),
            TurnRate = 45 * random.Next(1, 5),
            LiftTime = random.Next(4),
        };
        return new(site, Robot.AtRandom(site, robots, options.Seed), [], options with { Kinematics = limits });
    }

    // Places are on spurs of their own, as far from all else as a shelf needs. The first is the station, and the next the charger.
    private Site DrawWithShelves(SiteKind kind)
    {
        DrawRoads(kind);
        int roadNodes = _nodes.Count;
        foreach (int node in Enumerable.Range(0, 6 * roadNodes).Select(attempt => attempt % roadNodes))
        {
            var (from, angle) = (_nodes[node], Between(0, Math.Tau));
            var at = new Point(from.At.X + 1.6 * Math.Cos(angle), from.At.Y + 1.6 * Math.Sin(angle));
            if (!IsClear(at, from.Level) || _nodes.Count == roadNodes + 12) continue;
            AddBothWays(node, AddNode(at, from.Level));
            char tile = (_nodes.Count - roadNodes) switch { 1 => Tile.Station, 2 => Tile.Floor, _ => Tile.Shelf };
            _nodes[^1] = _nodes[^1] with { Tile = tile, IsCharger = tile == Tile.Floor };
        }
        return new(new(_nodes, _edges) { ShelfRadius = Site.UsualRadius });
    }

    private bool IsClear(Point at, int level) => _edges.Where(edge => _nodes[edge.From].Level == level).All(edge =>
        Enumerable.Range(0, 21).All(part => _nodes[edge.From].At.Towards(_nodes[edge.To].At, part / 20.0).DistanceTo(at) > 1.3));

    private void DrawRoads(SiteKind kind)
    {
        if (kind is SiteKind.Loops or SiteKind.Levels) DrawLoops();
        else DrawTree(leastGap: kind == SiteKind.Tree ? 1.5 : 0.3);
        if (kind == SiteKind.Tangle) DrawShortcuts();
        if (kind == SiteKind.Levels) DrawUpstairs();
    }

    // The same roads again, right above, with one or two elevators.
    private void DrawUpstairs()
    {
        int count = _nodes.Count;
        foreach (var node in _nodes.ToList()) AddNode(node.At, level: 1);
        foreach (var edge in _edges.ToList())
            _edges.Add(edge with { Id = $"e{_edges.Count}", From = edge.From + count, To = edge.To + count });
        foreach (int stop in new HashSet<int> { _random.Next(count), _random.Next(count) }) AddBothWays(stop, stop + count);
    }

    private double Between(double least, double most) => least + (most - least) * _random.NextDouble();

    private int AddNode(Point at, int level = 0)
    {
        _nodes.Add(new($"n{_nodes.Count}", at) { Level = level });
        return _nodes.Count - 1;
    }

    private SiteEdge NewEdge(int from, int to) =>
        new($"e{_edges.Count}", from, to) { MaxSpeed = _random.Next(3) == 0 ? Math.Round(Between(0.3, 2), 1) : null };

    private void AddBothWays(int from, int to)
    {
        _edges.Add(NewEdge(from, to));
        _edges.Add(NewEdge(to, from) with { IsReversing = _random.Next(2) == 0 });
    }

    // A ring of arcs, with chords across it and spurs outwards.
    private void DrawLoops()
    {
        int count = _random.Next(8, 24), pieces = 90 / count + 2;
        double radius = count * Between(0.25, 0.6);
        Point OnRing(double place, double further = 0) =>
            new((radius + further) * Math.Cos(Math.Tau * place / count), (radius + further) * Math.Sin(Math.Tau * place / count));
        for (int node = 0; node < count; node++) AddNode(OnRing(node));
        foreach (int node in Enumerable.Range(0, count))
        {
            Point[] bends = [.. Enumerable.Range(1, pieces - 1).Select(piece => OnRing(node + (double)piece / pieces))];
            _edges.Add(NewEdge(node, (node + 1) % count) with { Bends = bends });
            if (_random.Next(5) == 0) AddBothWays(node, AddNode(OnRing(node, Between(1, 3))));
            if (_random.Next(8) == 0) _edges.Add(NewEdge(node, (node + _random.Next(2, count)) % count));
        }
    }

    private void DrawTree(double leastGap)
    {
        int count = _random.Next(10, 36);
        double side = 3 * Math.Sqrt(count);
        AddNode(new(side / 2, side / 2));
        while (_nodes.Count < count)
        {
            var at = new Point(Between(0, side), Between(0, side));
            int nearest = Enumerable.Range(0, _nodes.Count).MinBy(node => _nodes[node].At.DistanceTo(at));
            if (_nodes[nearest].At.DistanceTo(at) >= leastGap) AddBothWays(nearest, AddNode(at));
        }
    }

    private void DrawShortcuts()
    {
        for (int left = _nodes.Count; left > 0; left--)
        {
            int from = _random.Next(_nodes.Count), closedTo = _random.Next(6);
            int to = Enumerable.Range(0, _nodes.Count).OrderBy(node => _nodes[node].At.DistanceTo(_nodes[from].At))
                .ElementAt(_random.Next(1, 7));
            _edges.Add(NewEdge(from, to) with { TakesLoaded = closedTo != 0, TakesEmpty = closedTo != 1 });
        }
    }
}
