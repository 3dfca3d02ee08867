using System.Text;
using Aisleway.Formats;
using Aisleway.Formats.Drawings;

namespace Aisleway.Tests;

/// <summary>Other programs' files: read where we know their rules, and otherwise named.</summary>
public sealed class ResearchFileTests : Workspace
{
    private const string Map = "map:\n  dimensions: [3, 2]\n  obstacles:\n  - [0, 1]\n  - !!python/tuple [2, 1]\n";
    private const string Agents = "agents:\n- name: a\n  start: [0, 0]\n  goal: [2, 0]\n- {name: b, start: [2, 0], goal: [0, 0]}\n";

    [Fact]
    public void AYamlInstanceIsSolvedAndItsPlanChecked()
    {
        File.WriteAllText(PathOf("swap.yaml"), Agents + Map);
        Assert.Contains("\"cost\":7,", Aisleway("solve swap.yaml --plan plan.json --json").Output);
        Assert.Contains("Total time: 7", Aisleway("check swap.yaml plan.json").Output);
    }

    [Theory]
    [InlineData(Map + "agents:\n- start: [0, 1]\n  goal: [1, 0]", 7, "start on a wall")]
    [InlineData(Map + "agents:\n- start: [0, 0]\n  potentialGoals: [[1, 0], [2, 0]]", 7, "task-assignment")]
    [InlineData(Map + "agents:\n- start: [0, 0, 1.57]\n  goal: [1, 0]", 7, "two whole numbers")]
    [InlineData(Map + "  dynamic_obstacles: [1]\n" + Agents, 6, "only fixed 'obstacles'")]
    [InlineData(Map + "  - [3, 0]\n" + Agents, 6, "off the 3 × 2 map")]
    public void AYamlInstanceUnderOtherRulesIsRefused(string text, int line, string cause)
    {
        var error = Assert.Throws<InputException>(() => new YamlInstance(new("f", text)).Read(null));
        Assert.Contains(cause, error.Cause);
        Assert.Equal(line, error.Line);
    }

    [Fact]
    public void DeepNestingDoesNotOverflowTheStack() =>
        Assert.Contains(
            "nested", Assert.Throws<InputException>(() => new YamlInstance(new("f", $"map: {new string('[', 50_000)}"))).Cause);

    [Fact]
    public void AMapNeedsNoType() => Assert.Equal(["..#"], RouteMap.Parse("height 1\nwidth 3\nmap\n..@").Rows!);

    [Theory]
    [InlineData("image: hall.pgm\nresolution: 0.05\norigin: [0, 0, 0]", "ROS occupancy map")]
    [InlineData("P5\n# CREATOR: map_saver\n2 1\n255\n\0\0", "ROS occupancy map")]
    [InlineData("<?xml version=\"1.0\"?>\n<LayoutConfiguration><TierCount/></LayoutConfiguration>", "RAWSim-O")]
    [InlineData("{\"mapFile\": \"a.map\"}", "aisleway lifelong f")]
    public void AFileOfAnotherKindIsNamed(string text, string kind)
    {
        TextFile File() => TextFile.Decode("f", Encoding.UTF8.GetBytes(text));
        Assert.Contains(kind, Assert.Throws<InputException>(() => LayoutReader.Read(File())).Cause);
        Assert.Contains(kind, Assert.Throws<InputException>(() => RouteMapReader.Read(File())).Cause);
    }

    [Theory]
    [InlineData("\"version\": \"2026 LoRR\"")]
    [InlineData("\"version\": \"2024 LoRR\", \"delayConfig\": {}")]
    [InlineData("\"agentCounter\": 3")]
    public void ALaterLeagueProblemIsNotRunUnderOldRules(string keys)
    {
        File.WriteAllText(PathOf("p.json"), $$"""{"mapFile": "m", "agentFile": "a", "taskFile": "t", "teamSize": 1, {{keys}}}""");
        Assert.Contains("edition after 2024", Assert.Throws<InputException>(() => LeagueReader.Read(PathOf("p.json"))).Cause);
    }
}
