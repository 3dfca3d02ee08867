using System.Diagnostics;
using System.Text.Json.Nodes;
using Aisleway.Cli.Sweeps;

namespace Aisleway.Tests;

public sealed class SweepTests : Workspace
{
    private const string Small = "sweep --blocks 2x2 --robots 2..6:2 --pick-time 1,3 --tasks 30 --seeds 2";

    private JsonNode OnlyCase(string arguments) =>
        JsonNode.Parse(Aisleway($"sweep {arguments} --json").Output)!["cases"]!.AsArray().Single()!;

    private Dictionary<string, DateTime> Results(string folder) => !Directory.Exists(PathOf($"{folder}/runs")) ? []
        : Directory.GetFiles(PathOf($"{folder}/runs"), "*.json").ToDictionary(file => file, File.GetLastWriteTimeUtc);

    private static FleetSize Size(int robots, double mean, RunStatus status = RunStatus.Finished) =>
        new() { Robots = robots, Runs = [new() { Status = status }], Throughput = mean, Low = mean - 3, High = mean + 3 };

    private static ThroughputCurve Curve(double target, params FleetSize[] sizes)
    {
        static SizeRow Row(FleetSize size) => new(size.Robots, 1, size.Failed, size.Throughput, null, null, 0, 0, 0, 0, 0, 20);
        return new(new() { Sizes = sizes, Target = target }, Array.ConvertAll(sizes, Row)) { Stations = 1 };
    }

    private void AssertSameFindings(string first, string second)
    {
        foreach (string name in (string[])["sizes.csv", "report.html"])
            Assert.Equal(File.ReadAllText(PathOf($"{first}/{name}")), File.ReadAllText(PathOf($"{second}/{name}")));
    }

    [Fact]
    public void ASizeIsTheMeanOfWhatRunGives()
    {
        double Run(int seed) => 100
            * (double)JsonNode
                .Parse(Aisleway($"run --blocks 2x2 --robots 4 --tasks 30 --turning --seed {seed} --json").Output)!["throughput"]!;
        var (first, second) = (Run(7), Run(8));
        var size = OnlyCase("--blocks 2x2 --robots 4 --tasks 30 --turning --seed 7 --seeds 2")["sizes"]![0]!;
        Assert.NotEqual(first, second);
        Assert.Equal((first + second) / 2, (double)size["throughput"]!, 9);
        // Student's t for one degree of freedom.
        Assert.Equal((first + second) / 2 + 12.7062 * Math.Abs(first - second) / 2, (double)size["high"]!, 0.01);
    }

    [Theory]
    [InlineData("--blocks 2x2 --robots 1..3", "robots")]
    [InlineData("--blocks 3x3 --robots 4..20:4 --pick-time 30 --tasks 150", "stations")]
    [InlineData("--blocks 3x3 --robots 4..20:4 --chargers 1 --battery 400 --charge-rate 4 --tasks 400", "chargers")]
    [InlineData("door --robots 3..15:3 --tasks 200", "aisles")]
    [InlineData("--blocks 2x2 --robots 2..8:2 --tasks late", "tasks")]
    [InlineData("--blocks 4x4 --robots 5..40:5 --tasks 10", "tasks")]
    public void ItNamesWhatLimitsThroughput(string arguments, string limit)
    {
        string[] hall = [".SS.SS.SS.####.....P", "..........####.....P", ".SS.SS.SS.####.....P"];
        File.WriteAllLines(PathOf("door"), [.. hall, "...................P", .. hall]);
        File.WriteAllText(PathOf("late"), "id,x,y,release\na,2,2,0\nb,3,2,500");
        Assert.Equal(limit, (string?)OnlyCase($"{arguments} --seeds 2")["limit"]);
    }

    [Fact]
    public void ACurveThatStillRisesIsLimitedByTheStationsIfAnotherOfThoseHelpsAndMoreRobotsDoNot()
    {
        var answer =
            JsonNode.Parse(Aisleway("sweep --blocks 3x3 --stations 1 --robots 1,6 --pick-time 20 --seeds 1 --json").Output)!;
        Assert.Equal((null, "stations"), ((int?)answer["cases"]![0]!["levelsOffAt"], (string?)answer["cases"]![0]!["limit"]));
        Assert.Contains("add a pick station", $"{answer["answer"]!["next"]}");
    }

    [Fact]
    public void TheTargetIsMetByTheSmallestFleetThatReachesItWithNoFailedRun()
    {
        FleetSize[] sizes = [Size(10, 20), Size(20, 41, RunStatus.Stalled), Size(30, 42), Size(40, 50), Size(50, 51)];
        var curve = Curve(40, sizes);
        Assert.Equal((30, 40, 40), (curve.Needed, curve.NeededSurely, curve.LevelsOffAt));
        Assert.Null(Curve(60, sizes).Needed);
        Assert.Null(Curve(40, Size(19, 95), Size(20, 100)).LevelsOffAt);
        Assert.Equal(1, Aisleway($"{Small} --target 500").Status);
    }

    [Theory]
    [InlineData(10, "A smaller fleet may do: try --robots 1..2. Runs that are already made are kept.",
        "Nothing needs to be added until you need more than 20.0 picks.")]
    [InlineData(29, "For more throughput, add robots: a fleet of 7 does 70.0 picks.")]
    [InlineData(50, "A smaller fleet may do: try --robots 4..7. Runs that are already made are kept.",
        "Nothing needs to be added until you need more than 70.0 picks.")]
    public void TheAdviceNamesOnlyUntriedSizesAndAddsRobotsOnlyToAThinMargin(int target, params string[] advice)
    {
        var curve = Curve(target, Size(2, 20), Size(3, 30), Size(7, 70));
        Assert.Equal(advice, SweepAnswer.Of([curve], "picks").Next);
    }

    [Fact]
    public void WithoutATerminalProgressIsWrittenAsLines()
    {
        using var lines = new StringWriter();
        var log = TextWriter.Synchronized(lines);
        bool IsTold()
        {
            lock (log) return lines.ToString().Contains("Runs done: 3 of 8, after", StringComparison.Ordinal);
        }
        Cli.ProgressLog.Write(log, TimeSpan.FromMilliseconds(5), "Runs done", tell =>
        {
            tell(3, 8);
            Wait.BlockUntil(IsTold, "the progress is written");
        });
    }

    [Theory]
    [InlineData(0, 15, "Runs done: 0 of 8, after 15 s")]
    [InlineData(2, 30, "Runs done: 2 of 8, after 30 s; about 90 s left")]
    [InlineData(1, 1800, "Runs done: 1 of 8, after 30 min; about 3.5 h left")]
    public void ProgressSaysHowLongIsLeft(int done, int seconds, string expected) =>
        Assert.Equal(expected, Cli.ProgressLog.Describe("Runs done", done, 8, TimeSpan.FromSeconds(seconds)));

    [Fact]
    public async Task AKilledSweepCarriesOnAndComesToTheSame()
    {
        const string Sweep = "sweep --blocks 3x3 --robots 5..30:5 --tasks 300 --seeds 5";
        using (var process = Start($"{Sweep} --output killed --threads 1"))
        {
            await Wait.Until(() => Results("killed").Count > 1, "two runs are made");
            process.Kill();
            await process.WaitForExitAsync();
        }
        var before = Results("killed");
        Assert.InRange(before.Count, 2, 29);
        Assert.Contains("have no result yet", Aisleway("sweep --merge killed").Error);
        await File.WriteAllTextAsync(before.First().Key, "{\"figures\":");
        Assert.Equal((0, 0), (Aisleway($"{Sweep} --output killed").Status, Aisleway($"{Sweep} --output whole").Status));
        Assert.All(before.Skip(1), result => Assert.Equal(result.Value, File.GetLastWriteTimeUtc(result.Key)));
        AssertSameFindings("killed", "whole");
    }

    [Fact]
    public void ResultsForAFileThatHasChangedAreNotUsed()
    {
        File.WriteAllText(PathOf("s.json"), """{"format":"aisleway-scenario","version":1,"layout":"floor","robots":1,"tasks":4}""");
        double On(string floor)
        {
            File.WriteAllText(PathOf("floor"), floor);
            return (double)OnlyCase("--turning s.json --seeds 1")["sizes"]![0]!["throughput"]!;
        }
        Assert.True(On("S.P") > On("S.......P"));
    }

    [Fact]
    public void AFileIsReadOnceForAllRunsAndCases()
    {
        File.WriteAllText(PathOf("floor"), "SS..P");
        File.WriteAllText(PathOf("orders"), "order,sku,units\na,mug,2");
        var runner = new SweepRunner();
        var (flags, command) = (new SweepFlags(runner), new System.CommandLine.Command("sweep"));
        flags.AddTo(command);
        string[] arguments =
            [PathOf("floor"), "--orders", PathOf("orders"), "--stock=auto", "--robots=1", "--unit-time=1,2", "--seeds=2"];
        var plan = flags.Read(command.Parse(arguments), needsOrders: true);
        File.Delete(PathOf("floor"));
        File.Delete(PathOf("orders"));
        Assert.Equal([2, 2, 2, 2], plan.Runs().Select(run => runner.Run(run, 1, default).Result.Summary.UnitsPicked));
    }

    [NeedsProgramsFact("parallel")]
    public async Task ASweepThroughGnuParallelEqualsALocalOne()
    {
        string commands = Aisleway($"{Small} --output far'off --commands").Output;
        Assert.Equal(12, commands.Count('\n'.Equals));
        await File.WriteAllTextAsync(PathOf("commands"), commands);
        using var parallel = Process.Start(new ProcessStartInfo("parallel", ["--will-cite", "--arg-file", "commands"])
        {
            WorkingDirectory = PathOf(""),
            RedirectStandardOutput = true,
        })!;
        await parallel.StandardOutput.ReadToEndAsync();
        await parallel.WaitForExitAsync();
        Assert.Equal((0, ""), (parallel.ExitCode, Aisleway($"{Small} --output far'off --commands").Output));
        Assert.Equal(Aisleway($"{Small} --output local --json").Output, Aisleway("sweep --merge far'off --json").Output);
        AssertSameFindings("far'off", "local");
    }

    [Fact]
    public void ShardsInFoldersOfTheirOwnMergeToALocalSweep()
    {
        for (int shard = 1; shard <= 3; shard++) Aisleway($"{Small} --output node{shard} --shard {shard}/3");
        Assert.Equal(4, Results("node2").Count);
        Assert.Equal(
            (0, 0), (Aisleway("sweep --merge node1 node2 node3 --output all").Status, Aisleway($"{Small} --output local").Status));
        AssertSameFindings("all", "local");
        Aisleway($"{Small} --reslot --output other --commands");
        Assert.Contains("another sweep", Aisleway("sweep --merge node1 other").Error);
    }

    [Theory]
    [InlineData("--robots 9..3", "FIRST..LAST:STEP")]
    [InlineData("--planner auto,zone", "did you mean 'zones'")]
    [InlineData("--robot 3", "did you mean '--robots'")]
    [InlineData("--tasks none.csv", "no such file")]
    [InlineData("--robots 1..9999 --seeds 99", "the limit is")]
    [InlineData("--shard 0/4", "K from 1 to N")]
    [InlineData("--tasks 1,000", "commas separate values")]
    [InlineData("--blocks 9x9,1x1 --robots 2,900", "with --blocks=1x1: too many robots: 900")]
    [InlineData("--blocks 2x2 --stations 1,40", "--stations 40 is more than")]
    [InlineData("--order-slots 4,8", "--order-slots needs --orders")]
    [InlineData("--orders 50 --peak-hour", "needs orders with dates")]
    [InlineData("--robots 4-8", "FIRST..LAST:STEP")]
    [InlineData("--robots 4 8", "commas and no spaces")]
    [InlineData("--target 1.000", "thousands or decimals")]
    public void BadRangesAreRefusedBeforeAnythingIsWritten(string arguments, string cause)
    {
        var (status, _, error) = Aisleway($"sweep {arguments}");
        Assert.Contains(cause, error);
        Assert.Equal((2, false), (status, Directory.Exists(PathOf("aisleway-sweep"))));
    }

    [Fact]
    public void ARunThatIsRefusedSaysWhyAndTheOthersRun()
    {
        string output = Aisleway("sweep --blocks 2x2 --robots 2 --tasks 5 --seeds 1 --planner auto,zones --turning --json").Output;
        var cases = JsonNode.Parse(output)!["cases"]!;
        Assert.Single(cases[0]!["sizes"]!.AsArray());
        Assert.Contains("turning needs the default planner", (string)cases[1]!["refusals"]![0]!);
    }
}
