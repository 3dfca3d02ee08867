using System.Text.Json.Nodes;

namespace Aisleway.Tests;

public sealed class SizeTests : Workspace
{
    private const string Small = "size floor --orders orders.csv --stock auto --shifts shifts.csv --seeds 1";

    public SizeTests()
    {
        File.WriteAllText(PathOf("floor"), $"{Layout.Blocks(2, 2)}");
        File.WriteAllText(PathOf("shifts.csv"), "start,end\n08:00,09:30");
        var orders = Enumerable.Range(0, 150).Select(at => $"=o{at},s{at * 7 % 90},1,2026-03-16 08:{at / 5:00},09:00");
        File.WriteAllLines(PathOf("orders.csv"), ["Order,Item,Qty,Created,Cut-off", "old,s1,1,2023-01-05 08:00,09:00", .. orders]);
    }

    private JsonNode Answer(string arguments, params string[] files) =>
        JsonNode.Parse(Aisleway($"{arguments} --json", files).Output)!;

    private Dictionary<string, DateTime> RunsIn(string folder) => !Directory.Exists(PathOf($"{folder}/runs")) ? []
        : Directory.GetFiles(PathOf($"{folder}/runs"), "*.json").ToDictionary(file => file, File.GetLastWriteTimeUtc);

    [Fact]
    public void TheExampleIsSizedAndItsDesignRunsAsTheReportSays()
    {
        var answer =
            Answer("size --output out --order-results orders.out", Path.Combine(AppContext.BaseDirectory, "Shipped", "hall.json"));
        var design = answer["design"]!;
        double robots = design["robots"]!.AsObject().Sum(type => (int)type.Value! * (type.Key == "fast" ? 32_000 : 24_000));
        double yearly = (robots + 25_000 * (int)design["stations"]! + 6000 * (int)design["chargers"]!) / 5
            + 24 * 8 * 250 * (int)design["stations"]!;
        Assert.Equal(("2026-03-25", yearly), ((string)answer["day"]!, (double)answer["yearlyCost"]!));
        Assert.Equal(yearly / 250 / 631, (double)answer["costPerLine"]!, 1e-9);
        Assert.InRange((double)answer["onTime"]!, 99.5, 100);
        Assert.Equal(380, answer["hours"]!.AsArray().Sum(hour => (int)hour!["done"]!));
        Assert.Equal(["12:00", "16:00"], answer["cutOffs"]!.AsArray().Select(row => (string)row!["due"]!));

        Assert.Equal(380, (int)Answer("run out/design.json --order-results again.out")["ordersDone"]!);
        Assert.Equal(File.ReadAllText(PathOf("orders.out")), File.ReadAllText(PathOf("again.out")));
    }

    [Fact]
    public void OfALongExportItTakesTheBusiestDayAndSaysWhich()
    {
        var (status, output, error) = Aisleway($"{Small} --order-results each.csv");
        Assert.Equal(0, status);
        Assert.Contains("of 2 days, Monday 16 March 2026 has the most work: 150 orders", error);
        Assert.Contains("Without prices, the fewest stations are best", output);
        Assert.Matches(
            "^order,release,due,done,missing\n'=o0,2026-03-16 08:00:00,2026-03-16 09:00:00,2026-03-16 08:.*,0\n",
            File.ReadAllText(PathOf("each.csv")));
        Assert.Equal(1, (int)Answer($"{Small} --day 2023-01-05")["orders"]!);
        Assert.Equal(180, (int)Answer($"{Small} --growth 20% --robots 5")["orders"]!);
        Assert.Contains("give --day busiest", Aisleway("run floor --orders orders.csv --stock auto").Error);
    }

    [Fact]
    public async Task AKilledSizingCarriesOnAndComesToTheSame()
    {
        using (var process = Start($"{Small} --output killed --threads 1"))
        {
            await Wait.Until(() => RunsIn("killed").Count > 1, "two runs are made");
            process.Kill();
            await process.WaitForExitAsync();
        }

        var before = RunsIn("killed");
        await File.WriteAllTextAsync(before.First().Key, "{\"run\":");
        Assert.Equal($"{Answer($"{Small} --output whole")}", $"{Answer($"{Small} --output killed")}");
        Assert.All(before.Skip(1), run => Assert.Equal(run.Value, File.GetLastWriteTimeUtc(run.Key)));
        Assert.Equal("", Aisleway($"{Small} --output killed --commands").Output);
    }

    [Fact]
    public void ShardsInFoldersOfTheirOwnMergeToALocalSizing()
    {
        Assert.Contains("--shard", Aisleway($"{Small} --output node1 --commands").Output);
        foreach (int shard in (int[])[1, 2]) Aisleway($"{Small} --output node{shard} --shard {shard}/2");
        var names = RunsIn("node1").Keys.Concat(RunsIn("node2").Keys).Select(Path.GetFileName).ToList();
        Assert.Distinct(names);
        Assert.Equal($"{Answer($"{Small} --output local")}", $"{Answer("size --merge node1 node2 --seeds 1 --output all")}");
        Assert.NotEmpty(names.Intersect(RunsIn("local").Keys.Select(Path.GetFileName)));
    }

    [Fact]
    public void WhereNoFurtherStationCanBeTriedBusyPickersAreNamedAndNotTheRobots()
    {
        foreach (string name in (string[])["store.lif.json", "store-places.csv"])
            File.Copy(Path.Combine(AppContext.BaseDirectory, "Shipped", name), PathOf(name));
        var (status, output, _) = Aisleway(
            "size store.lif.json --places store-places.csv --orders 40 --unit-time 60 --lead-time 20min --output out --json");
        Assert.Equal(1, status);
        Assert.Contains("no place to try another station", (string)JsonNode.Parse(output)!["limit"]!);
    }

    [Theory]
    [InlineData("--unit-time 60 --stations 1", "nothing-is-enough", "What limits it is the stations")]
    [InlineData("--shifts late.csv", "nothing-is-enough", "No equipment can help: 150 orders")]
    [InlineData("--stock stock.csv", "short-of-stock", "--skip-short")]
    public void WithNoAnswerItSaysWhyAndLeavesNoDesign(string flags, string expected, string cause)
    {
        File.WriteAllText(PathOf("stock.csv"), "x,y,sku,units\n2,2,s0,9");
        File.WriteAllText(PathOf("late.csv"), "start,end\n09:00,10:00");
        string rest =
            (flags.Contains("--stock") ? "" : " --stock auto") + (flags.Contains("--shifts") ? "" : " --shifts shifts.csv");
        var (status, output, _) = Aisleway($"size floor --orders orders.csv {flags}{rest} --output out --json");
        var answer = JsonNode.Parse(output)!;
        Assert.Equal((1, expected, null), (status, (string)answer["status"]!, answer["design"]));
        Assert.Contains(cause, (string)answer["limit"]!);
        Assert.Equal((true, false), (File.Exists(PathOf("out/report.html")), File.Exists(PathOf("out/design.json"))));
    }

    [Theory]
    [InlineData("size floor", "size needs --orders")]
    [InlineData(Small + " --peak-hour", "a whole day as it comes")]
    [InlineData(Small + " --on-time 120", "a percentage from 0 to 100")]
    [InlineData(Small + " --day 03/04/26", "a date such as 2026-03-16")]
    [InlineData(Small + " --lead-time soon", "such as 90min or 2h")]
    [InlineData(Small + " --prices prices.csv", "add the item 'robot'")]
    public void BadInputIsRefusedBeforeAnythingIsWritten(string arguments, string cause)
    {
        File.WriteAllText(PathOf("prices.csv"), "item,price\nyears,5\ndays,300");
        var (status, _, error) = Aisleway(arguments);
        Assert.Contains(cause, error);
        Assert.Equal((2, false), (status, Directory.Exists(PathOf("aisleway-size"))));
    }

    [Fact]
    public void ASweepKeepsTheOrdersDatesAndTakesNoSizeThatIsLate()
    {
        const string Day = "floor --orders orders.csv --stock auto --day busiest --unit-time 24";
        var curve = Answer($"sweep {Day} --robots 1,3 --seeds 1 --target 50")["cases"]![0]!;
        var small = curve["sizes"]![0]!;
        var run = Answer($"run {Day} --robots 1 --real-time");
        Assert.Equal((double)run["orders"]!["unitsPerVisit"]!, (double)small["orders"]!["unitsPerVisit"]!);
        Assert.True((double)small["throughput"]! > 50 && (double)small["onTime"]! < 99.5, $"{small}");
        Assert.Equal(3, (int)curve["needed"]!);
    }

    [Fact]
    public void APeakHourKeepsItsTargetAndGetsNoSizeOnShortStock()
    {
        File.WriteAllLines(
            PathOf("half.csv"), ["x,y,sku,units", .. Enumerable.Range(0, 45).Select(sku => $"{2 + sku % 4},2,s{sku},9")]);
        var (status, output, _) =
            Aisleway("sweep floor --orders orders.csv --stock half.csv --peak-hour --robots 4 --seeds 1 --json");
        var curve = JsonNode.Parse(output)!["cases"]![0]!;
        Assert.Equal((1, 150, null), (status, (int)curve["target"]!, curve["needed"]));
        Assert.Contains("No size is recommended", output);
    }
}
