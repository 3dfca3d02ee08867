using System.Text.Json.Nodes;

namespace Aisleway.Tests;

/// <summary>Each folder has a sweep that a release made, with its input, and in answer.json what that release printed.</summary>
public sealed class ReleasedSweepTests : Workspace
{
    private static readonly string[] _tables = ["sweep/sizes.csv", "sweep/runs.csv"];
    private static readonly string[] _words = ["answer", "findings", "limit"];

    [Theory]
    [InlineData("sweep-tasks", "scenario.json --robots 1,3 --planner auto,zones --seeds 1", "")]
    [InlineData("sweep-site", "plant.lif.json --tasks tasks.csv --robots 1,2 --seeds 2", " --target 60")]
    public void ItMergesAndResumesToTheSameAnswerWithoutARun(string folder, string ranges, string target)
    {
        AddReleased(folder);
        var runs = Runs();
        AssertReleasedFindings($"--merge sweep{target}", $"{ranges} --output sweep{target}");
        Assert.Equal(runs, Runs());
    }

    [Fact]
    public void APeakHourThatWasReleasedTogetherMergesAsItWasAndIsNeverTakenForOneThatKeepsItsTimes()
    {
        AddReleased("sweep-orders");
        var runs = Runs();
        AssertReleasedFindings("--merge sweep");
        Aisleway(
            "sweep floor.layout --orders orders.csv --stock auto --peak-hour --unit-time 4 --robots 1,2 --seeds 2 --output sweep");
        Assert.Equal(runs, Runs().IntersectBy(runs.Keys, run => run.Key).ToDictionary());
        Assert.Equal(2 * runs.Count, Runs().Count);
    }

    // The advice is worded anew by each release, and a case may gain keys.
    private static string[] FiguresOf(string answer, JsonNode released) =>
    [
        .. released["cases"]!.AsArray().Zip(JsonNode.Parse(answer)!["cases"]!.AsArray()).SelectMany(
            pair => pair.First!.AsObject().Select(field => field.Key).Except(_words), (pair, key) => $"{key} {pair.Second![key]}"),
    ];

    private Dictionary<string, DateTime> Runs() =>
        Directory.GetFiles(PathOf("sweep/runs")).ToDictionary(file => file, File.GetLastWriteTimeUtc);

    private void AssertReleasedFindings(params string[] commands)
    {
        var released = JsonNode.Parse(File.ReadAllText(PathOf("answer.json")))!;
        string[] Findings(string answer) =>
        [
            $"{JsonNode.Parse(answer)!["answer"]!["headline"]}", .. FiguresOf(answer, released),
            .. _tables.Select(table => File.ReadAllText(PathOf(table))),
        ];

        string[] expected = Findings($"{released}");
        foreach (string arguments in commands)
        {
            foreach (string table in _tables) File.Delete(PathOf(table));
            Assert.Equal(expected, Findings(Aisleway($"sweep {arguments} --json").Output));
        }
    }
}
