namespace Aisleway.Tests;

/// <summary>Each folder has a sweep that a release made, with its input, and in answer.json what that release printed.</summary>
public sealed class ReleasedSweepTests : Workspace
{
    private static readonly string[] _tables = ["sweep/sizes.csv", "sweep/runs.csv"];

    [Theory]
    [InlineData("sweep-tasks", "scenario.json --robots 1,3 --planner auto,zones --seeds 1", "")]
    [InlineData(
        "sweep-orders", "floor.layout --orders orders.csv --stock auto --peak-hour --unit-time 4 --robots 1,2 --seeds 2", "")]
    [InlineData("sweep-site", "plant.lif.json --tasks tasks.csv --robots 1,2 --seeds 2", " --target 60")]
    public void ItMergesAndResumesToTheSameAnswerWithoutARun(string folder, string ranges, string target)
    {
        AddReleased(folder);
        string[] Findings(string answer) => [answer, .. _tables.Select(table => File.ReadAllText(PathOf(table)))];
        Dictionary<string, DateTime> Runs() =>
            Directory.GetFiles(PathOf("sweep/runs")).ToDictionary(file => file, File.GetLastWriteTimeUtc);
        string[] released = Findings(File.ReadAllText(PathOf("answer.json")));
        var runs = Runs();

        foreach (string arguments in (string[])["--merge sweep", $"{ranges} --output sweep"])
        {
            foreach (string table in _tables) File.Delete(PathOf(table));
            Assert.Equal(released, Findings(Aisleway($"sweep {arguments}{target} --json").Output));
        }
        Assert.Equal(runs, Runs());
    }
}
