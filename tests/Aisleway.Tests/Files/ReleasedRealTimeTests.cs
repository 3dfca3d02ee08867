using System.Text.Json.Nodes;

namespace Aisleway.Tests;

/// <summary>What a release wrote of a run in real time, with tasks, turning, batteries and a breakdown.</summary>
public sealed class ReleasedRealTimeTests : Workspace
{
    [Theory]
    [InlineData("trace.jsonl", "steps", 867, "totalDistance")]
    [InlineData("timeline.jsonl", "seconds", 173.33, "metres")]
    public void TheRunReplaysAndIsDrawn(string file, string timeKey, double time, string distanceKey)
    {
        AddReleased("real-time-1");
        var verdict = JsonNode.Parse(Aisleway($"check {file} --json").Output)!;
        Assert.True((bool)verdict["valid"]!, verdict.ToJsonString());
        Assert.Equal((8, 8), ((int)verdict["tasksDone"]!, (int)verdict["lifts"]!));
        Assert.Equal(time, (double)verdict[timeKey]!, 0.01);
        Assert.Equal(216, (double)verdict[distanceKey]!, 0.01);
        Assert.Equal(0, Aisleway($"view {file}").Status);
    }
}
