using System.Diagnostics;
using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Aisleway.Tests;

public sealed class CommandLineTests : Workspace
{
    [Fact]
    public void TheExamplePrintsATableAndSaysWhereItsReportIs()
    {
        var (status, output, _) = Aisleway("run");
        Assert.Equal(0, status);
        Assert.Contains("Ratio to lower bound", output);
        Assert.Matches("Report: .*aisleway-report.html", output);
        Assert.Equal(["aisleway-report.html"], Files());
    }

    [Fact]
    public void AGeneratedFloorRunsAndItsTracePassesCheck()
    {
        File.WriteAllText(PathOf("floor.txt"), Aisleway("generate --blocks 2x3 --density 0.8").Output, Encoding.Unicode);
        var run =
            JsonNode.Parse(Aisleway("run floor.txt --robots 5 --tasks 30 --pick-time 1 --trace t.jsonl --json").Output)!.AsObject();
        var (status, output, _) = Aisleway("check t.jsonl --json");
        Assert.Equal((0, 30), (status, (int)run["tasksDone"]!));
        Assert.All(["steps", "tasksDone", "totalDistance"], key =>
            Assert.Equal((int)run[key]!, (int)JsonNode.Parse(output)![key]!));
        Assert.All(["solverCalls", "planningSeconds", "stepMsP50", "stepMsP99"], key => Assert.True((double)run[key]! > 0));

        File.AppendAllText(PathOf("t.jsonl"), "{\"t\":1}\n");
        Assert.Equal(1, Aisleway("check t.jsonl").Status);
    }

    [Fact]
    public void TheReportCarriesTheTraceAndNeedsNothingElse()
    {
        File.WriteAllText(PathOf("a&b{{data}}"), "S..P");
        Assert.Equal(0, Aisleway("run a&b{{data}} --steps 9 --trace t.jsonl --report r.html").Status);
        string page = File.ReadAllText(PathOf("r.html"));
        Assert.Contains("<title>a&amp;b{{data}} ", page);
        Assert.Contains("\"viewer/reports/run-report\":\"data:text/javascript", page);
        Assert.DoesNotContain("://", page);
        byte[] packed = Convert.FromBase64String(Regex.Match(page, "application/gzip\">([^<]*)").Groups[1].Value);
        using var trace = new StreamReader(new GZipStream(new MemoryStream(packed), CompressionMode.Decompress));
        Assert.Equal(File.ReadAllText(PathOf("t.jsonl")), trace.ReadToEnd());
        Assert.Equal(11, File.ReadAllLines(PathOf("t.jsonl")).Length);
    }

    [Fact]
    public void AGeneratedProblemIsSolvedAndEveryExportPassesCheck()
    {
        Assert.Equal(0, Aisleway("generate --map 12x9 --blocked 0.1 --robots 8 --output p").Status);
        var solved = JsonNode.Parse(
            Aisleway("solve p.map p.scen --agents 6 --plan a --export-steps b --export-paths c --report d --json").Output)!;
        Assert.Equal("optimal", (string)solved["status"]!);
        foreach (string files in (string[])["a p.map p.scen", "p.map p.scen b", "p.scen c p.map"])
            Assert.Equal((int)solved["cost"]!, (int)JsonNode.Parse(Aisleway($"check {files} --json").Output)!["totalTime"]!);
        Assert.Contains("import \"viewer/reports/plan-report\"", File.ReadAllText(PathOf("d")));
    }

    [Fact]
    public void AnApproachPlanWithASharedGoalPassesCheckAndItsModelIsExported()
    {
        File.WriteAllText(PathOf("map"), "type octile\nheight 1\nwidth 5\nmap\n.....");
        File.WriteAllText(PathOf("scen"), "version 1\n0 m 5 1 0 0 2 0 0\n0 m 5 1 4 0 2 0 0");
        var solved = JsonNode.Parse(
            Aisleway("solve map scen --objective approach --horizon 4 --solver coordinate --plan plan --export-model m.lp --json")
                .Output)!;
        // Both pay 2 and then 2 x 1; one must then stay a cell short, for 3 + 4.
        Assert.Equal(("optimal", 15, 72), ((string)solved["status"]!, (int)solved["cost"]!, (int)solved["variables"]!));
        Assert.Equal(15, (int)JsonNode.Parse(Aisleway("check plan map scen --horizon 4 --json").Output)!["approach"]!);
        Assert.Equal(1, Aisleway("check plan map scen --horizon 2").Status);
        Assert.Equal((int)solved["constraints"]!, File.ReadLines(PathOf("m.lp"))
            .Count(line => line.StartsWith(" r", StringComparison.Ordinal)));
    }

    [Fact]
    public void AnUnsolvableProblemExitsWithOneAndWritesNoPlan()
    {
        File.WriteAllText(PathOf("map"), "roadmap 1\nvertex a\nvertex b\nedge a b");
        File.WriteAllText(PathOf("scen"), "a b\nb a");
        var (status, output, _) = Aisleway("solve map scen --plan plan --json");
        Assert.Equal((1, "infeasible"), (status, (string)JsonNode.Parse(output)!["status"]!));
        Assert.Equal(["map", "scen"], Files());
    }

    [Theory]
    [InlineData("run floor.txt --tasks tasks.csv --trace old.jsonl", "tasks.csv, line 2: task 'a' is not on a shelf")]
    [InlineData("run missing.txt --trace old.jsonl", "missing.txt: there is no such file")]
    [InlineData("run floor.txt --robots 99 --trace old.jsonl", "too many robots")]
    [InlineData("run floor.txt --tasks 99999999999", "too many")]
    [InlineData("run floor.txt --trace old.jsonl --report nowhere/r.html", "its folder does not exist")]
    [InlineData("run floor.txt --trace floor.txt", "would overwrite")]
    [InlineData("run --pick-time 2.5", "whole")]
    [InlineData("run --pick-time soon", "--pick-time takes a number from 0 to")]
    [InlineData("run --dispatch best", "hungarian")]
    [InlineData("run --robbots", "--robbots")]
    [InlineData("generate --blocks 4", "such as 4x4")]
    [InlineData("generate --blocks 9999x9999", "the limit is")]
    [InlineData("solve missing.map floor.txt --plan old.jsonl", "missing.map: there is no such file")]
    [InlineData("solve floor.txt tasks.csv --time-limit 0", "--time-limit must be above 0")]
    [InlineData("generate --map 3x3 --robots 10 --output p", "too many robots")]
    [InlineData("solve floor.txt tasks.csv --horizon 5", "only with the approach objectives")]
    [InlineData("solve floor.txt tasks.csv --export-model m.lp", "needs --solver flow or coordinate")]
    [InlineData("check floor.txt", "not a trace")]
    public void BadInputExitsWithTwoAndWritesNothing(string arguments, string cause)
    {
        File.WriteAllText(PathOf("floor.txt"), "S..P");
        File.WriteAllText(PathOf("tasks.csv"), "id,x,y\na,1,0");
        File.WriteAllText(PathOf("old.jsonl"), "precious");
        var (status, output, error) = Aisleway(arguments);
        Assert.Equal((2, ""), (status, output));
        Assert.Contains(cause, error);
        Assert.Equal(["floor.txt", "old.jsonl", "tasks.csv"], Files());
        Assert.Equal("precious", File.ReadAllText(PathOf("old.jsonl")));
    }

    [Fact]
    public void AStallExitsWithOneAndNamesTheRobots()
    {
        File.WriteAllText(PathOf("floor.txt"), "S..P");
        var (status, output, error) = Aisleway("run floor.txt --robots 2 --tasks 1 --json");
        Assert.Equal((1, "stalled"), (status, (string)JsonNode.Parse(output)!["status"]!));
        Assert.Contains("is stuck at", error);
    }

    [UnixFact]
    public async Task AnInterruptedRunLeavesAValidTrace()
    {
        using var run = Start("run --tasks 200000 --trace t.jsonl --json");
        await Wait.Until(() => Files().Any(name => new FileInfo(PathOf(name)).Length > 0), "the trace has begun");
        // A process started in the background inherits an ignored SIGINT; SIGTERM takes the same path.
        Process.Start("sh", ["-c", $"kill -TERM {run.Id}"]).WaitForExit();
        Assert.Equal("interrupted", (string)JsonNode.Parse(run.StandardOutput.ReadToEnd())!["status"]!);
        run.WaitForExit();
        Assert.Equal(1, run.ExitCode);
        Assert.Equal(["t.jsonl"], Files());
        Assert.Equal(0, Aisleway("check t.jsonl").Status);
    }
}

public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Needs POSIX signals." : null;
}
