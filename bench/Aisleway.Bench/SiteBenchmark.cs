using System.CommandLine;
using System.Text.Json;

namespace Aisleway.Bench;

/// <summary>How much work fleets do on sites, and how long an hour on a large one takes to simulate.</summary>
internal sealed class SiteBenchmark : Command
{
    private const int Seeds = 5, Robots = 200, Stations = 400;
    private const double Spacing = 2.5;

    private static readonly string[] _publicSites = ["Demo-01.xml", "kit-robofleet.json", "xxx.xml"];
    private static readonly int[] _fleets = [1, 4, 7, 10, 12];

    private readonly Option<string> _data = new("--data") { Description = "A folder that holds the public sites, at any depth." };

    public SiteBenchmark()
        : base("sites", "Tasks an hour on public sites, and the wall time of a simulated hour on 5,000 nodes.")
    {
        Add(_data);
        SetAction(parsed => Scratch.WithProgram((aisleway, scratch) =>
        {
            if (parsed.GetValue(_data) is { } data) ComparePublicSites(aisleway, data);
            TimeLargeSites(aisleway, scratch);
        }));
    }

    private static void ComparePublicSites(string aisleway, string data)
    {
        Markdown.Header(["Site", "1 robot, tasks an hour", .. _fleets[1..].Select(robots => $"{robots} robots ÷ 1")]);
        foreach (string name in _publicSites)
        {
            double[] rates = Array.ConvertAll(_fleets, robots => Enumerable.Range(1, Seeds).Average(seed => Measurement.Of(
                aisleway, "run", Scratch.FindData(data, name), "--robots", $"{robots}", "--tasks", "120", "--seed", $"{seed}",
                "--robot-radius", "0.4", "--json")["tasksPerHour"]));
            Markdown.Row([name, $"{rates[0]:N0}", .. rates[1..].Select(rate => $"{rate / rates[0]:N2}")]);
        }
    }

    private static void TimeLargeSites(string aisleway, string scratch)
    {
        Markdown.Header("Site", "Tasks done in an hour", "Escorts", "Wall time", "Memory");
        foreach (var (name, side, isOneWay, hasSpurs) in ((string, int, bool, bool)[])
        [
            ("One-way streets, stations on spurs", 68, true, true), ("One-way streets, stations in the road", 72, true, false),
            ("Two-way streets, stations in the road", 72, false, false),
        ])
        {
            string site = Path.Combine(scratch, "site.json"), timeline = Path.Combine(scratch, "timeline.jsonl");
            File.WriteAllText(site, Streets(side, isOneWay, hasSpurs));
            var run = Measurement.Of(
                aisleway, "run", site, "--robots", $"{Robots}", "--tasks", "20000", "--seconds", "3600", "--timeline", timeline,
                    "--json");
            Measurement.Of(aisleway, "check", timeline);
            Markdown.Row(
                name, $"{run["tasksDone"]:N0}", $"{run["escorts"]:N0}", $"{run.Seconds:N1} s", $"{run.PeakBytes >> 20:N0} MB");
        }
    }

    /// <summary>A square of streets as LIF. One-way streets run in turn one way and the other.</summary>
    private static string Streets(int side, bool isOneWay, bool hasSpurs)
    {
        object[] anyRobot = [new { vehicleTypeId = "robot", rotationAllowed = true }];
        List<object> nodes = [], edges = [], stations = [];
        void AddNode(string id, double x, double y) => nodes.Add(
            new { nodeId = id, nodePosition = new { x = x * Spacing, y = y * Spacing }, vehicleTypeNodeProperties = anyRobot });
        void AddEdge(string from, string to) =>
            edges.Add(new { edgeId = $"{from}-{to}", startNodeId = from, endNodeId = to, vehicleTypeEdgeProperties = anyRobot });
        void AddLane(string first, string second, bool? isForwards)
        {
            if (isForwards != false) AddEdge(first, second);
            if (isForwards != true) AddEdge(second, first);
        }
        var crossings = Enumerable.Range(0, side * side).Select(index => (X: index % side, Y: index / side)).ToArray();
        foreach (var (x, y) in crossings)
        {
            AddNode($"{x}_{y}", x, y);
            if (x + 1 < side) AddLane($"{x}_{y}", $"{x + 1}_{y}", isOneWay ? y % 2 == 0 : null);
            if (y + 1 < side) AddLane($"{x}_{y}", $"{x}_{y + 1}", isOneWay ? x % 2 == 1 : null);
        }
        new Random(1).Shuffle(crossings);
        foreach (var (x, y) in crossings[..Stations])
        {
            string node = hasSpurs ? $"spur{x}_{y}" : $"{x}_{y}";
            stations.Add(new { stationId = $"station{x}_{y}", interactionNodeIds = (string[])[node] });
            if (!hasSpurs) continue;
            AddNode(node, x + 0.5, y + 0.5);
            AddLane($"{x}_{y}", node, isForwards: null);
        }
        var layout = new { layoutId = "streets", layoutVersion = "1", nodes, edges, stations };
        return JsonSerializer.Serialize(new { metaInformation = new { lifVersion = "1.0.0" }, layouts = (object[])[layout] });
    }
}
