using System.CommandLine;
using System.Text;
using Aisleway.Checking;
using Aisleway.Cli;
using Aisleway.Formats;
using Aisleway.Formats.Drawings;
using Aisleway.Formats.Orders;
using Aisleway.Formats.Sites;
using Aisleway.League;
using Aisleway.Server.Vda5050;
using Aisleway.Viewer;

namespace Aisleway.Tests;

/// <summary>Every parser of ours, on seeded damage to a good file: it gives a result or a refusal, and nothing else.</summary>
public sealed class MangledInputTests : Workspace
{
    private const string Floor = "######\n#S..P#\n#S.>.C\n######", Map = "type octile\nheight 2\nwidth 3\nmap\n...\n.@.";
    private const string Agents = "version 1\n0\tm.map\t3\t2\t0\t0\t2\t0\t2\n0\tm.map\t3\t2\t2\t1\t0\t1\t4";
    private const string Roadmap = "roadmap 1\nvertex a 0 0\nvertex b 1 0.5\nvertex c 2 0\nedge a b\noneway b c";
    private const string Tasks = "id,x,y,station_x,station_y,release,priority,pick_time\na,1,1,4,1,0,2,3\n\"b\",1,2,,,5,,";
    private const string Export =
        "Invoice;Item;Qty;Date;Time;Due;Priority;Bin;Status\n01;a;2;13/03/2026;8:00 PM;14 Mar 2026;high;1,1;open\n"
        + "02;b;1;2026-03-14T09:00:00+01:00;;46096.5;3;(1, 2);\n03;a;-1;20260314;0830;;;;cancelled";
    private const string League = """{"mapFile":"map","agentFile":"starts","taskFile":"goals","teamSize":2,"numTasksReveal":1.5}""";

    private static readonly string[] _splinters =
    [
        "\"", ",", ";", "\t", "\n", "\r", " ", "-", ".", "#", "[", "]", "{", "}", ":", "null", "true", "\"\"", "[]", "{}",
        "-1", "0", "2147483647", "99999999999999999999", "1e999", "NaN", "1,000",
        "\\ud800", "\\u0000", "\0", "é", "货", "sep=", "//", "..",
    ];

    private readonly Dictionary<string, (byte[] Sample, Action<TextFile> Read)> _parsers = [];

    public MangledInputTests()
    {
        foreach (var (name, text) in ((string, string)[])[
            ("map", Map), ("starts", "2\n0\n2"), ("goals", "2\n1,3\n5"), ("league", League)])
            File.WriteAllText(PathOf(name), text);
        var (layout, map) = (Layout.Parse(Floor), RouteMap.Parse(Map));
        void Add(string kind, string sample, Action<TextFile> read) => _parsers[kind] = (Encoding.UTF8.GetBytes(sample), read);
        string Shipped(string name) => File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Shipped", name));
        Fleet NewFleet(FleetOptions? options = null) => new(layout, [new("r", new(2, 1))], options);
        void CheckPlan(TextFile file) => PlanChecker
            .Check(AgentReader.Read(map, new(null, Agents), PlanReader.Read(file, map).Length).Trips, PlanReader.Read(file, map));
        void AddOrders(TextFile file)
        {
            var orders = OrderReader.Read(file, new() { Layout = layout }).Orders;
            NewFleet(new() { Orders = new() { Stock = StockEntry.For(layout, orders) } }).Orders.Add(orders);
        }

        void PlayLeague(string path) => new LeagueRun(LeagueReader.Read(path), 2, null, TimeProvider.System, 0, 1).Step();
        void PlayLeagueWith(string name)
        {
            File.WriteAllText(PathOf("other"), League.Replace($":\"{name}\"", ":\"input\"", StringComparison.Ordinal));
            PlayLeague(PathOf("other"));
        }

        Add("layout", Floor, file => LayoutReader.Read(file));
        Add("layout as CSV", "Hall two\n#;#;#\nS;.;\"P\"", file => LayoutReader.Read(file));
        Add("drawing", "Hall 2\n,1,2,3,4\n1,X,X,X,X,,X,Wall\n2,A-1,,P1,X,,S = shelf\n3,A-2,,Charger,X\n4,A-3,,,X", file =>
            LayoutReader.Read(file));
        Add("layout with a legend", "Hall two\nXXXXX   X = wall\nXS PX\n\nS: shelf, P: pick station", file =>
            LayoutReader.Read(file));
        Add("legend", "X=wall, #F4B183=shelf; A*=S, B2=shelf, area=A1:D2", file =>
            LayoutReader.Read(new(null, "X,.,.,.\nA1,Q,.,P"), file.Text));
        Add("YAML", "map:\n  dimensions: [3, 2]\n  obstacles:\n  - &a [1, 1]\nagents:\n- {start: [0, 0], goal: [2, 0]}", file =>
            new YamlInstance(file).Read(null));
        Add("matrix", "[[1, 1, 1, 1],\n [1, 1, 0, 0.5],\n [1, 1, 1, 1]]", file => LayoutReader.Read(file));
        Add("League map", "type octile\nheight 2\nwidth 3\nmap\n@SE\n...", file => LayoutReader.Read(file));
        Add("robots", "id,x,y\na,2,1\nb,3,1", file => new Fleet(layout, WorkloadReader.Robots(file)).Step());
        Add("tasks", Tasks, file => NewFleet().Add(WorkloadReader.Tasks(file)));
        Add("faults", "robot,start,duration\nr,0,4\nr,9,", file => NewFleet(new() { Faults = WorkloadReader.Faults(file) }).Step());
        Add("pickers", "x;y;pick time\n4;1;6", file => NewFleet(new() { Pickers = WorkloadReader.Pickers(file) }));
        Add("orders", "order,sku,units,release,priority,due\na,x,2,0,1,50\nb,x,1,9,,", AddOrders);
        Add("export", Export, AddOrders);
        Add("baskets", "milk,jam,tea\ntea\njam,milk", AddOrders);
        Add("stock", "x,y,sku,units\n1,1,a,4\n1,2,b,1", file =>
            NewFleet(new() { Orders = new() { Stock = StockReader.Stock(file, new()) } }));
        Add("receipts", "id,sku,units,release\na,x,4,2026-03-02 08:00\nb,y,1,", file =>
            new Fleet(Layout.Parse("S.P\n..R"), [new("r", new(1, 0))], new() { Orders = new() })
                .Orders.Receive(StockReader.Receipts(file, new())));
        Add("distribution", "lognormal:6:2", file => NewFleet(new() { PickDistribution = file.Text }));
        Add("map", Map, file => RouteMapReader.Read(file));
        Add("roadmap", Roadmap, file => RouteMapReader.Read(file));
        Add("agents", Agents, file => AgentReader.Read(map, file, null));
        Add("roadmap agents", "a c\nb a", file => AgentReader.Read(RouteMap.Parse(Roadmap), file, null));
        Add("plan", """{"format":"aisleway-plan","version":1,"paths":[[[0,0],[1,0],[2,0]]]}""", CheckPlan);
        Add("plan by steps", "agents=1\nsolution=\n0:(0,0),\n1:(1,0),\n2:(2,0),", CheckPlan);
        Add("plan by paths", "Agent 0: (0,0)->(0,1)->(0,2)->", CheckPlan);
        Add("trace", Trace(NewFleet(new() { Turning = true, Battery = new(400), PickTime = 1, Faults = [new("r", 1, 2)] })), file =>
            new TraceReader(new(new StringReader(file.Text), null)).Check());
        Add("timeline", TimelineScript.Write(TimelineScript.WholeTrip + " fault::0"), DrawTimeline);
        Add("timeline of a site", SiteScript.Write(SiteScript.WholeTransport + " fault::0"), DrawTimeline);
        Add("timeline of a grid with levels", MixedTimeline.On(MixedTimeline.Grid), DrawTimeline);
        Add("timeline of nodes with levels", MixedTimeline.On(MixedTimeline.Nodes), DrawTimeline);
        Add("trace with orders", OrderScript.Write(OrderScript.WholeRun), file =>
            new TraceReport(new(new(new StringReader(file.Text), null))).Write(Stream.Null, "trace"));
        Add("League problem", League, file => PlayLeague(file.Name!));
        Add("League starts", "2\n0\n2", _ => PlayLeagueWith("starts"));
        Add("League tasks", "2\n1,3\n5", _ => PlayLeagueWith("goals"));
        Add("scenario", Shipped("small.json"), ReadScenario);
        Add("scenario with blocks", Shipped("slow-picker.json").Replace("500", "5", StringComparison.Ordinal), ReadScenario);
        Add("fleet", Shipped("fleet.json"), file => FleetFileReader.Load(file.Name!));
        Add("LIF", SiteFiles.Lif, ReadSite);
        Add("openTCS model", SiteFiles.OpenTcs, ReadSite);
        Add("RAWSim-O instance", SiteFiles.RawSimO, ReadSite);
        Add("old openTCS model", SiteFiles.OldOpenTcs, ReadSite);
        _parsers["drawn workbook"] = (
            Xlsx.Of(("Plan", "Title~k\n~k,~k,~k,~k,,~k,Wall\nA1~o,,P~g,~k\n~k,~k,~k,~k\n&A1:D1")), file => LayoutReader.Read(file));
        _parsers["workbook"] = (
            Xlsx.Of(("Notes", "x"), ("May", Tasks.Replace("\"", "", StringComparison.Ordinal))),
            file => WorkloadReader.Tasks(file));
    }

    private static string Trace(Fleet fleet)
    {
        using var output = new MemoryStream();
        fleet.Add(new PickTask("t", new(1, 1)) { Station = new(4, 1) });
        using (var writer = new TraceWriter(output, fleet)) fleet.Run(writer.Write);
        return Encoding.UTF8.GetString(output.ToArray());
    }

    private static void ReadSite(TextFile file)
    {
        var site = SiteReader.Read(file);
        SiteFiles.AssertSound(site.Plan);
        SitePage.Write(Stream.Null, "site", new(site));
        LifWriter.Write(Stream.Null, site.Plan, "site", DateTimeOffset.UnixEpoch);
    }

    private static void ReadScenario(TextFile file)
    {
        var (flags, command) = (new FleetFlags(), new Command("run"));
        flags.AddTo(command);
        flags.Read(flags.Given(Arguments.Parse(command, [$"--scenario={file.Name}"]))).NewFleet();
    }

    private static byte[] Mangle(byte[] bytes, Random random)
    {
        int from = random.Next(bytes.Length + 1), to = Math.Min(bytes.Length, from + random.Next(random.Next(2) == 0 ? 3 : 30));
        // Replacing a whole word or number keeps the syntax, and so gets past the first checks.
        bool isWord = random.Next(2) == 0;
        while (isWord && from > 0 && char.IsAsciiLetterOrDigit((char)bytes[from - 1])) from--;
        for (to = isWord ? from : to; isWord && to < bytes.Length && char.IsAsciiLetterOrDigit((char)bytes[to]);) to++;
        return random.Next(8) switch
        {
            0 => bytes[..from],
            1 => [.. bytes[..from], .. bytes[to..]],
            2 => [.. bytes[..to], .. bytes[from..]],
            3 => [.. bytes[..from], .. bytes[from..to].Select(_ => (byte)random.Next(256)), .. bytes[to..]],
            _ => [.. bytes[..from], .. Encoding.UTF8.GetBytes(_splinters[random.Next(_splinters.Length)]), .. bytes[to..]],
        };
    }

    [Fact]
    public void EveryParserAnswersOrRefuses()
    {
        int seeds = int.TryParse(Environment.GetEnvironmentVariable("AISLEWAY_MANGLED_SEEDS"), out int wanted) ? wanted : 400;
        List<string> crashes = [];
        foreach (var (kind, (sample, read)) in _parsers)
        {
            Exception? Outcome(byte[] bytes)
            {
                File.WriteAllBytes(PathOf("input"), bytes);
                return Record.Exception(() => read(TextFile.Load(PathOf("input"))));
            }

            Assert.Null(Outcome(sample));
            int refused = 0;
            for (int seed = 0; seed < seeds; seed++)
            {
                var random = new Random(seed);
                byte[] bytes = Enumerable.Range(0, 1 + seed % 3).Aggregate(sample, (sofar, _) => Mangle(sofar, random));
                var outcome = Outcome(bytes);
                if (outcome is InputException { Cause.Length: > 0 and < 1000 }) refused++;
                else if (outcome is not null) crashes.Add($"{kind}, seed {seed}: {outcome}");
            }
            Assert.True(refused > 0, $"no damaged {kind} was refused");
        }
        Assert.True(crashes.Count == 0, string.Join('\n', crashes.DistinctBy(crash => crash[crash.IndexOf(':')..]).Take(10)));
    }

    private static void DrawTimeline(TextFile file) =>
        new TimelineReport(new(new(new StringReader(file.Text), null))).Write(Stream.Null, "timeline");
}
