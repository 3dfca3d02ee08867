using System.Text.Json.Nodes;

namespace Aisleway.Tests;

public sealed class OutsidePolicyTests : Workspace
{
    private const string Floor = "--blocks 2x2 --robots 4 --tasks 20 --pick-time 2";

    [NeedsProgramsFact("python3")]
    public void TheExampleDispatcherIsTheNearestRule()
    {
        Assert.Equal(0, Aisleway($"run {Floor} --trace ours --dispatch nearest").Status);
        Assert.Equal(0, Aisleway($"run {Floor} --trace theirs --dispatch-command", Example("dispatcher.py")).Status);
        Assert.Equal(File.ReadAllText(PathOf("ours")), File.ReadAllText(PathOf("theirs")));
    }

    [NeedsProgramsFact("python3")]
    public void TheExamplePlannerDoesTheWorkAndCanBeCompared()
    {
        Assert.Equal(0, Aisleway($"run {Floor} --trace t --planner-command", Example("planner.py")).Status);
        Assert.Contains("Tasks done: 20 of 20", Aisleway("check t").Output);

        var (status, output, _) = Aisleway($"compare {Floor} --seeds 2 --json --planner-command", Example("planner.py"));
        var last = JsonNode.Parse(output)!["planners"]!.AsArray()[^1]!;
        Assert.Equal((0, "outside", 2), (status, (string?)last["planner"], (int)last["finished"]!));
    }

    [NeedsProgramsFact("sh")]
    public void AProgramThatFailsStopsTheRunWithTheCauseAndLeavesAValidTrace()
    {
        const string TwoGoodSteps = """read h; for t in 1 2; do read q; echo '{"moves":"...."}'; done; read q;""";
        (string Flags, string Command, string Cause, int Steps)[] cases =
        [
            ("--planner-command", $"{TwoGoodSteps} exit 7", "ended with status 7", 3),
            ("--planner-command", $"{TwoGoodSteps} echo hello", "answered 'hello'", 3),
            ("--planner-command", $$"""{{TwoGoodSteps}} echo '{"moves":4}'""", "not JSON of the form", 3),
            ("--planner-command", $$"""{{TwoGoodSteps}} echo '{"moves":"."}'""", "1 moves for 4 robots", 3),
            ("--policy-timeout 0.3 --planner-command", "sleep 600", "no answer within 0.3 s", 1),
            ("--dispatch-command", "no-such-program-here", "ended with status 127", 0),
            ("--dispatch-command", """echo '{"assign":[null]}'""", "holds a null", 0),
            ("--dispatch-command", """echo '{"assign":[{"task":"t1"}]}'""", "not JSON of the form", 0),
        ];
        foreach (var (flags, command, cause, steps) in cases)
        {
            var (status, output, error) = Aisleway($"run {Floor} --json --trace t {flags}", command);
            Assert.Contains(cause, error);
            Assert.Equal((1, "policy-failed"), (status, (string?)JsonNode.Parse(output)!["status"]));
            Assert.Contains($"breaks no rule. Steps: {steps}.", Aisleway("check t").Output);
        }
    }

    [Theory]
    [InlineData("""{"format":"aisleway-scenario","version":1,"plannerCommand":"touch ran"}""")]
    [InlineData("""{"format":"aisleway-scenario","version":1,"dispatch-command":"touch ran"}""")]
    [InlineData("""{"format":"aisleway-scenario","version":1,"layout":"--planner-command=touch ran"}""")]
    [InlineData("""{"format":"aisleway-scenario","version":1,"dispatch":"auto --dispatch-command=touch ran"}""")]
    public void AScenarioCannotStartACommand(string scenario)
    {
        File.WriteAllText(PathOf("s.json"), scenario);
        Assert.Equal(2, Aisleway("run s.json").Status);
        Assert.Equal(["s.json"], Files());
    }

    [Fact]
    public void ViewDrawsATraceUpToItsFirstBrokenRule()
    {
        File.WriteAllLines(PathOf("t.jsonl"),
        [
            """{"format":"aisleway-trace","version":1,"layout":["S.P","."],"robots":[{"id":"r1","x":0,"y":0}],"pickTime":0}""",
            """{"t":0,"events":[{"type":"theirs","robot":"any"}]}""",
            """{"t":1,"moves":"E"}""",
        ]);
        Assert.Equal(0, Aisleway("view t.jsonl").Status);
        Assert.Contains("\"totalDistance\":1", File.ReadAllText(PathOf("t.html")));

        File.AppendAllText(PathOf("t.jsonl"), """{"t":2,"moves":"N"}""");
        var (status, output, error) = Aisleway("view t.jsonl --report broken.html");
        Assert.Equal(1, status);
        Assert.Contains("line 4: step 2: robot 'r1' drives into a wall", error);
        Assert.Contains("up to step 1", output);
        Assert.Contains("\"steps\":1,", File.ReadAllText(PathOf("broken.html")));
    }

    private static string Example(string name) => $"python3 '{Path.Combine(SourceTree.Repository, "examples", "policies", name)}'";
}
