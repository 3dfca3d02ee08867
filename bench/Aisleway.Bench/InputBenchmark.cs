using System.CommandLine;
using System.Diagnostics;
using System.Text;
using Aisleway.Formats;
using Aisleway.Formats.Drawings;
using Aisleway.Formats.Orders;
using Aisleway.Formats.Sites;

namespace Aisleway.Bench;

/// <summary>How the readers' time and memory grow with the size of a file.</summary>
internal sealed class InputBenchmark : Command
{
    private const int UsualRows = 30_000, Scale = 10, Tries = 5;

    private static readonly RouteMap _map = RouteMap.Parse(Map(1000));

    private static readonly (string Name, Func<int, byte[]> Write, Action<TextFile> Read)[] _readers =
    [
        ("Tasks", rows => Utf8(Tasks(rows)), file => WorkloadReader.Tasks(file)),
        ("Tasks, in GBK", rows => Gbk(Tasks(rows)), file => WorkloadReader.Tasks(file)),
        ("Orders, dated", rows => Utf8(Orders(rows)), file => OrderReader.Read(file, new())),
        ("Baskets", rows => Utf8(Baskets(rows)), file => OrderReader.Read(file, new())),
        ("Stock", rows => Utf8(Stock(rows)), file => StockReader.Stock(file, new())),
        ("Receipts", rows => Utf8(Receipts(rows)), file => StockReader.Receipts(file, new())),
        ("Layout", rows => Utf8(Layout.Blocks(rows / 1000, 100).ToString()), file => LayoutReader.Read(file)),
        ("Drawing, with names", rows => Utf8(Drawing(rows / 1000)), file => LayoutReader.Read(file)),
        ("Map", rows => Utf8(Map(rows / 300)), file => RouteMapReader.Read(file)),
        ("Roadmap", rows => Utf8(Roadmap(rows)), file => RouteMapReader.Read(file)),
        ("LIF", rows => Utf8(Lif(rows / 10)), file => SiteReader.Read(file)),
        ("openTCS model", rows => Utf8(OpenTcs(rows / 10)), file => SiteReader.Read(file)),
        ("Agents", rows => Utf8(Agents(rows / 6)), file => AgentReader.Read(_map, file, null)),
        ("YAML instance", rows => Utf8(Yaml(rows / 300)), file => new YamlInstance(file).Read(null)),
        ("Plan", rows => Utf8(Plan(rows)), file => PlanReader.Read(file, _map)),
        ("Trace", rows => Utf8(Trace(rows)), file => new TraceReader(new(new StringReader(file.Text), null)).Check()),
    ];

    public InputBenchmark()
        : base("inputs", "Time and memory to read each kind of file, at a usual size and at ten times that.") =>
        SetAction(_ => Execute());

    private static void Execute()
    {
        Markdown.Header("File", "Size", "Time", "Allocated", "Size × 10: time ×", "without collections ×", "allocated ×");
        foreach (var (name, write, read) in _readers)
        {
            byte[] small = write(UsualRows), big = write(Scale * UsualRows);
            // The two take turns, and are timed over as much work, so that neither is luckier with a noisy machine.
            var tries = Enumerable.Range(0, Tries).Select(_ => (Large: Measure(big, read, 1), Usual: Measure(small, read, Scale)))
                .ToList();
            var (large, usual) = (tries.Min(pair => pair.Large), tries.Min(pair => pair.Usual));
            Markdown.Row(
                name, $"{small.Length >> 10:N0} KB", $"{usual.Milliseconds:N0} ms", $"{usual.Bytes >> 20:N0} MB",
                $"{large.Milliseconds / usual.Milliseconds:N1}", $"{large.Running / usual.Running:N1}",
                $"{(double)large.Bytes / usual.Bytes:N1}");
        }
    }

    /// <summary>The mean of some readings, each of which begins with no spare memory, as in a new process.</summary>
    private static (double Milliseconds, double Running, long Bytes) Measure(byte[] bytes, Action<TextFile> read, int times)
    {
        var clock = new Stopwatch();
        var paused = TimeSpan.Zero;
        long before = GC.GetTotalAllocatedBytes(precise: true);
        for (int time = 0; time < times; time++)
        {
            // Otherwise only the large file would pay the system for new pages, as the usual one fits in those kept from before.
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            paused -= GC.GetTotalPauseDuration();
            clock.Start();
            read(TextFile.Decode(null, bytes));
            clock.Stop();
            paused += GC.GetTotalPauseDuration();
        }
        long allocated = GC.GetTotalAllocatedBytes(precise: true) - before;
        return (clock.Elapsed.TotalMilliseconds / times, (clock.Elapsed - paused).TotalMilliseconds / times, allocated / times);
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static byte[] Gbk(string text) => CodePagesEncodingProvider.Instance.GetEncoding(936)!.GetBytes(text);

    private static string Lines(int count, Func<int, string> line) => string.Join('\n', Enumerable.Range(0, count).Select(line));

    private static string Tasks(int rows) =>
        "id;x;y;release\n" + Lines(rows, row => $"\"订单{row}\";{row % 90},0;{row % 70};{row}");

    private static string Orders(int rows) => "Invoice,Item,Qty,Date\n"
        + Lines(rows, row => $"{row / 3},K{row % 5000},{1 + row % 4},{DateTime.UnixEpoch.AddSeconds(row / 3):dd.MM.yyyy HH:mm:ss}");

    private static string Baskets(int rows) =>
        Lines(rows, row => string.Join(',', Enumerable.Range(row, 1 + row % 5).Select(item => $"item {item % 200}")));

    private static string Stock(int rows) => "x,y,sku,units\n" + Lines(rows, row => $"{row % 90},{row % 70},K{row % 5000},8");

    private static string Receipts(int rows) => "id,sku,units,release\n" + Lines(rows, row => $"in{row},K{row % 5000},8,{row}");

    private static string Map(int rows) => $"type octile\nheight {rows}\nwidth 1000\nmap\n" + Lines(rows, _ => new('.', 1000));

    private static string Drawing(int blocks) => "Hall 2\n" + Lines(3 * blocks + 1, row => string.Join(
        ',', Enumerable.Range(0, 500).Select(x => row % 3 == 0 ? "." : x == 0 ? "P" : x % 5 == 1 ? "." : $"A{row}-{x}")));

    private static string Yaml(int rows) =>
        $"agents:\n- start: [0, 0]\n  goal: [1, 0]\nmap:\n  dimensions: [500, {rows}]\n  obstacles:\n"
        + Lines(100 * rows, obstacle => $"  - [{2 + obstacle % 100}, {obstacle / 100}]");

    private static string Roadmap(int rows) =>
        $"roadmap 1\nvertex v{rows}\n" + Lines(rows, row => $"vertex v{row}\nedge v{row} v{row + 1}");

    private static string Lif(int nodes)
    {
        static string Node(int node) => $$"""
            {"nodeId":"n{{node}}","nodePosition":{"x":{{node}},"y":0},"vehicleTypeNodeProperties":[{"vehicleTypeId":"t"}]},
            """;
        static string Edge(int node) => $$"""
            {"edgeId":"e{{node}}","startNodeId":"n{{node}}","endNodeId":"n{{node + 1}}","vehicleTypeEdgeProperties":[
            {"vehicleTypeId":"t","maxSpeed":1,"trajectory":{"degree":2,"knotVector":[0,0,0,1,1,1],
            "controlPoints":[{"x":{{node}},"y":0},{"x":{{node}}.5,"y":0.2},{"x":{{node + 1}},"y":0}] } }]},
            """;
        return $$"""{"layouts":[{"nodes":[{{Lines(nodes + 1, Node)}}],"edges":[{{Lines(nodes, Edge)}}]}]}""";
    }

    private static string OpenTcs(int points)
    {
        static string Point(int point) => $"<point name='p{point}' positionX='{1000 * point}' positionY='0'/>";
        static string Path(int point) => $"""
            <path name='e{point}' sourcePoint='p{point}' destinationPoint='p{point + 1}' maxVelocity='900' maxReverseVelocity='300'>
            <pathLayout connectionType='BEZIER'><controlPoint x='{20 * point + 10}' y='4'/></pathLayout></path>
            """;
        return $"<model version='7.0.0'>{Lines(points + 1, Point)}{Lines(points, Path)}</model>";
    }

    private static string Agents(int rows) =>
        Lines(rows, row => $"0\tm\t1\t1\t{row % 999}\t{row / 999}\t{row / 999}\t{row % 999}\t0");

    private static string Plan(int rows) =>
        $$"""{"format":"aisleway-plan","version":1,"paths":[{{Lines(rows, _ => "[[0,0],[1,0],[1,1]],")}}]}""";

    private static string Trace(int rows) =>
        """{"format":"aisleway-trace","version":1,"layout":["S.P"],"robots":[{"id":"r","x":0,"y":0}]}"""
        + "\n" + Lines(rows, row => $$"""{"t":{{row}},"moves":"."}""");
}
