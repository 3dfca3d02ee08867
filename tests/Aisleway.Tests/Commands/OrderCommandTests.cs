using System.Text.Json.Nodes;

namespace Aisleway.Tests;

public sealed class OrderCommandTests : Workspace
{
    private const string Floor = "S,.,.,P\nS,.,.,R\nS,.,.,P", Orders = "order,sku,units\na,mug,2\nb,pen,3\na,pen,1";
    private const string Stock = "x,y,sku,units\n0,0,mug,5\n0,2,pen,9", Receipts = "id,sku,units,release\nin,mug,2,3";

    public OrderCommandTests()
    {
        foreach (var (name, text) in ((string, string)[])[
            ("floor", Floor), ("orders", Orders), ("stock", Stock), ("receipts", Receipts)])
            File.WriteAllText(PathOf(name), text);
    }

    private JsonNode Json(string arguments) => JsonNode.Parse(Aisleway($"{arguments} --json").Output)!;

    [Fact]
    public void FlagsAWorkbookAndAScenarioGiveOneRun()
    {
        File.WriteAllBytes(PathOf("all.xlsx"),
            Xlsx.Of(("Layout", Floor), ("Orders", Orders), ("Stock", Stock), ("Receipts", Receipts)));
        File.WriteAllText(PathOf("s.json"), """
            {"format":"aisleway-scenario","version":1,"layout":"floor","stock":"stock","receipts":"receipts","unitTime":2,
             "orders":[{"order":"a","sku":"mug","units":2},{"order":"b","sku":"pen","units":3},{"order":"a","sku":"pen","units":1}]}
            """);
        var figures = Json("run floor --orders orders --stock stock --receipts receipts --unit-time 2 --trace a");
        Assert.Equal((2, 6, 0), ((int)figures["ordersDone"]!, (int)figures["unitsPicked"]!, (int)figures["tasks"]!));
        Aisleway("run all.xlsx --unit-time 2 --trace b");
        Aisleway("run s.json --trace c");
        Assert.All(["b", "c"], trace => Assert.Equal(File.ReadAllText(PathOf("a")), File.ReadAllText(PathOf(trace))));
    }

    [Fact]
    public void AShortageIsListedAndTheRestIsDone()
    {
        File.WriteAllText(PathOf("orders"), "order,sku,units,location\na,mug,2,0;0\na,vase,1,");
        Assert.Contains("line 3: nothing says which shelf holds 'vase'", Aisleway("run floor --orders orders").Error);
        var (status, output, error) = Aisleway("run floor --orders orders --stock stock --real-time");
        Assert.Equal((0, "short: order 'a' lacks 1 unit of 'vase'"), (status, error.Trim()));
        Assert.Matches(@"Units an hour\W+[\d,]+\W+2 in all", output);
        Assert.DoesNotContain("Task", output);
    }

    [Fact]
    public void AnotherFloorsLocationsAreIgnoredOnlyWithAutomaticStock()
    {
        File.WriteAllText(PathOf("orders"), "Ticket,sku,units,Bin\na,mug,2,A-01");
        Assert.Equal(2, Aisleway("run floor --orders orders --columns order=Ticket").Status);
        var (status, _, error) = Aisleway("run floor --orders orders --columns order=Ticket --stock auto");
        Assert.Contains("none of the locations", error);
        Assert.Equal(0, status);
    }

    [Fact]
    public void ASweepSizesForThePeakHourAndSaysWhatItAssumed()
    {
        string[] times = ["07:00", "08:20", "08:40", "09:10", "09:19", "09:20", "14:00"];
        File.WriteAllLines(PathOf("orders"),
            times.Select(time => $"{time},mug,2,2026-03-02 {time}").Prepend("order,sku,units,date"));
        var sweep =
            Json("sweep floor --orders orders --stock auto --peak-hour --target-unit units --robots 1,2 --stations 1,2 --seeds 1");
        Assert.StartsWith(
            "1 robot and 1 station meet the target of 8 units an hour, with a margin of", (string)sweep["answer"]!["headline"]!);
        string assumptions = string.Join('\n', sweep["answer"]!["assumptions"]!.AsArray());
        Assert.Contains("peak hour begins at 2 Mar 2026 08:20, and has 4 of the 7 orders", assumptions);
        Assert.Contains("1.5 m/s (default; set with --top-speed)", assumptions);
        Assert.Equal([1, 2], sweep["cases"]!.AsArray().Select(one => (int)one!["stations"]!));
        Assert.Contains(",ordersPerHour,", File.ReadLines(PathOf("aisleway-sweep/sizes.csv")).First());
    }

    [Fact]
    public void ASweepCountsTheOrdersAnHourThatRunGives()
    {
        var run = Json("run floor --orders 20 --robots 2 --real-time")["orders"]!;
        var size = Json("sweep floor --orders 20 --robots 2 --seeds 1")["cases"]![0]!["sizes"]![0]!;
        Assert.Equal((double)run["ordersPerHour"]!, (double)size["throughput"]!, 0.01);
    }

    [Fact]
    public void ASweepSaysWhenThePickersAloneCannotMeetTheTarget()
    {
        // At 6 s for each, a picker takes 600 units an hour.
        var (status, output, _) = Aisleway("sweep floor --orders 20 --robots 1,2 --seeds 1 --target 2700 --target-unit units");
        Assert.Contains("the picking alone needs 5 stations", output);
        Assert.Equal(1, status);
    }

    [Fact]
    public void TheHelpListsEveryFlagOnceWithTheCommonOnesFirst()
    {
        string[] flags = [.. Aisleway("run --help").Output.Split('\n')
            .Where(line => line.StartsWith("  --", StringComparison.Ordinal))
            .Select(line => line.Trim().Split(' ')[0])];
        Assert.Equal(["--robots", "--robot-types", "--orders", "--stock"], flags[..4]);
        Assert.Equal(new Cli.RunCommand().Options.Select(flag => flag.Name).Order(), flags.Order());
    }
}
