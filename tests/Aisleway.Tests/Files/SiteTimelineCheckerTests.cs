using System.Text.Json.Nodes;
using Aisleway.Checking;
using Aisleway.Formats;
using static Aisleway.Tests.SiteScript;

namespace Aisleway.Tests;

public sealed class SiteTimelineCheckerTests : Workspace
{
    private const string OnB = "0.5,0,0 1,0,0 1,0,90";
    private const string AtBend = "-0.5,0,0 -1,0,0 -1,0,90";

    private static TimelineVerdict Check(string text) => new TimelineReader(new(new StringReader(text), "t.jsonl")).Check();

    [Theory]
    [InlineData(WholeTransport, 1)]
    [InlineData(WholeTransport + " add:u:dock:a . . lift:u:0 0.5,0,0 0,0,0 . . drop:u:0", 2)]
    [InlineData("assign:z:9 novel:z:0 pick:z:0 0.5,0,0", 0)]
    [InlineData("0.5,0.019,30 1,0,-30", 0)]
    [InlineData(OnB + " 1,0.1,90 1,0.2,90", 0)]
    [InlineData(AtBend + " -1,0.5,90 -1,0.7,90", 0)]
    [InlineData("0.2,0,0 0.3,0,0 0.1,0,0 0,0,0 .", 0, """{"acceleration":7.5}""")]
    [InlineData("fault::0 . recover::0 0.5,0,0", 0)]
    public void AcceptsLegalTimelines(string words, int done, string header = "{}")
    {
        var verdict = Check(Write(words, header));
        Assert.Equal((null, done), (verdict.BrokenRule, verdict.TasksDone));
    }

    [Theory]
    [InlineData("0.6,0,0", "at 0.2 s: robot 'r0' drives too fast (3 m/s; the limit is 2.5), at (0, 0) near node 'a'")]
    [InlineData("0,0,91", "robot 'r0' turns too fast")]
    [InlineData("0.1,0,0 0.5,0,0", "at 0.4 s: robot 'r0' changes speed too fast", """{"acceleration":5}""")]
    [InlineData("0.2,0,0 0.6,0,0 .", "at 0.6 s: robot 'r0' changes speed too fast", """{"acceleration":5}""")]
    [InlineData("0.2,0,0 0,0,0", "at 0.4 s: robot 'r0' changes speed too fast", """{"acceleration":5}""")]
    [InlineData("0.4,0.03,0", "robot 'r0' is off the edges, at (0.4, 0.03) near node 'a'")]
    [InlineData("0,0.015,90 0,0.03,90", "at 0.4 s: robot 'r0' is off the edges")]
    [InlineData("-0.3,0,0 -0.7,0,0 -0.7,0,-45 -1,0.3,-45", "at 0.8 s: robot 'r0' follows no edge")]
    [InlineData("-0.5,0,0 -0.2,0,0", "robot 'r0' drives the wrong way along the edge from 'a' to 'e'")]
    [InlineData("-0.5,0,0 -0.49,0,0 -0.48,0,0", "at 0.6 s: robot 'r0' drives the wrong way")]
    [InlineData(OnB + " 1,0.11,90", "robot 'r0' drives the edge from 'b' to 'c' too fast (0.55 m/s; the limit is 0.5)")]
    [InlineData("0.5,0,32", "robot 'r0' drives sideways (it faces 32° off its way)")]
    [InlineData("-0.5,0,-32", "robot 'r0' drives sideways (it faces 32° off its way)")]
    [InlineData(AtBend + " -1,0.5,90 -1,0.71,90", "robot 'r1' collide (their centres are 0.79 m apart, and need 0.8)")]
    [InlineData("", "at 0 s: robot 'r0' and robot 'r1' collide", """{"radius":1}""")]
    [InlineData("fault::0 . 0.5,0,0", "robot 'r0' moves while it is faulty")]
    [InlineData("", "frames must be at most 0.2 s apart", """{"tick":0.25}""")]
    public void NamesTheBrokenRuleOfMotion(string words, string rule, string header = "{}") =>
        Assert.Contains(rule, Check(Write(words, header)).BrokenRule);

    [Theory]
    [InlineData("add:t", "add of task 't': it needs a task, from and to")]
    [InlineData("add:t:a:z", "'z' is neither a station nor a node")]
    [InlineData("add:t:a:b add:t:a:c", "the id is taken")]
    [InlineData(". . lift:t:0", "no such task has been added")]
    [InlineData("add:t:a:b . . lift::0", "it needs a task")]
    [InlineData("add:t:a:b . . lift:t:2", "it names no robot of the header")]
    [InlineData("add:t:b:a . . lift:t:0", "at 0.4 s: lift of task 't': robot 'r0' is not standing at 'b': it is at 'a'")]
    [InlineData("add:t:a:b . . 0.1,0,0 lift:t:0", "is not standing on a node: it is at (0.1, 0)", """{"acceleration":2.5}""")]
    [InlineData("add:t:a:b . lift:t:0", "robot 'r0' has not stood for its 0.4 s")]
    [InlineData("add:t:a:b . . 0,0,10 lift:t:0", "robot 'r0' has not stood for its 1 s", """{"liftTime":1}""")]
    [InlineData("add:t:a:b . . . 0,0,10 . lift:t:0", "robot 'r0' has not stood for its 0.6 s", """{"liftTime":0.6}""")]
    [InlineData(". . add:t:a:b . lift:t:0", "robot 'r0' began to lift before the task was added")]
    [InlineData("add:t:a:b fault::0 . . lift:t:0", "robot 'r0' is faulty")]
    [InlineData(Lifted + " . . lift:t:0", "its load has been lifted before")]
    [InlineData(Lifted + " add:u:a:b . . lift:u:0", "robot 'r0' carries the load of task 't'")]
    [InlineData(Lifted + " . . drop:t:0", "robot 'r0' is not standing at 'dock'")]
    [InlineData("add:t:a:a . . lift:t:0 . drop:t:0", "drop of task 't': robot 'r0' has not stood")]
    [InlineData(AtDock + " add:u:a:b . . drop:u:0", "robot 'r0' does not carry its load")]
    [InlineData(WholeTransport + " . . drop:t:0", "robot 'r0' does not carry its load")]
    public void NamesTheBrokenRuleOfWork(string words, string rule, string header = "{}") =>
        Assert.Contains(rule, Check(Write(words, header)).BrokenRule);

    [Theory]
    [InlineData("[-1,1.5,0]", "[-1,1.53,0]", "robot 'r1' starts at (-1, 1.53) near node 'd', and not on a node")]
    [InlineData(",[-1,1.5,0]", "", "there are 1 poses for 2 robots")]
    [InlineData("{\"s\":0.2", "{\"s\":0.4", "the frame is missing")]
    [InlineData("\"add\",\"s\":0", "\"add\",\"s\":0.1", "is not in the first frame at or after its time")]
    [InlineData("\"dock\":[", "\"a\":[\"b\"],\"dock\":[", "is not standing at 'a'")]
    public void ChecksTheFramesTheStartsAndThePlaces(string good, string bad, string rule) =>
        Assert.Contains(rule, Check(Write(Lifted).Replace(good, bad, StringComparison.Ordinal)).BrokenRule);

    [Theory]
    [InlineData("\"radius\":0.4", "\"width\":0.8", "the header needs 'radius', a number above 0")]
    [InlineData("\"radius\":0.4", "\"radius\":1e300", "the header's 'radius' must be a number from 0 to")]
    [InlineData("\"turnRate\"", "\"turn\"", "the header needs 'turnRate'")]
    [InlineData("\"liftTime\":0.4", "\"liftTime\":\"long\"", "the header's 'liftTime' must be a number")]
    [InlineData("[\"r0\",\"r1\"]", "2", "the header's 'robots' must be a list of ids")]
    [InlineData("\"nodes\"", "\"vertices\"", "the header needs 'site.nodes'")]
    [InlineData("\"edges\"", "\"lanes\"", "the header needs 'site.edges'")]
    [InlineData("\"b\":[1,0]", "\"b\":[1]", "the header's 'site.nodes.b' must be [x, y]")]
    [InlineData("\"b\":[1,0]", "\"b\":[1e9,0]", "the header's 'site.nodes.b' must be within")]
    [InlineData("\"b\":[1,0]", "\"a\":[1,0]", "the header's 'site.nodes.a' is listed twice")]
    [InlineData("{\"dock\":[\"c\",\"b\"]}", "[]", "the header's 'site.stations' must be an object")]
    [InlineData("[\"c\",\"b\"]", "\"c\"", "the header's 'site.stations.dock' must be a list of nodes")]
    [InlineData("[\"c\",\"b\"]", "[\"z\"]", "the header's 'site.stations.dock[0]' names 'z', which is not among")]
    [InlineData("[\"d\"]", "[\"z\"]", "the header's 'site.parking[0]' names 'z'")]
    [InlineData("\"to\":\"c\"", "\"to\":\"z\"", "the header's 'site.edges[2].to' names 'z'")]
    [InlineData("\"to\":\"c\"", "\"end\":\"c\"", "the header needs 'site.edges[2].to'")]
    [InlineData("\"maxSpeed\":0.5", "\"maxSpeed\":-1", "the header's 'site.edges[2].maxSpeed' must be a number")]
    [InlineData("[[-1,0]]", "[-1,0]", "the header's 'site.edges[3].points[0]' must be [x, y]")]
    [InlineData("[[-1,0]]", "7", "the header's 'site.edges[3].points' must be a list")]
    public void RefusesAMalformedHeaderWithTheCause(string good, string bad, string cause)
    {
        string text = Write("").Replace(good, bad, StringComparison.Ordinal);
        Assert.Contains($"line 1: {cause}", Assert.Throws<InputException>(() => Check(text)).Message);
    }

    [Fact]
    public void AVeryLongEdgeIsNoBurden()
    {
        string text = Write(WholeTransport).Replace("[[-1,0]]", "[[-9e7,9e7]]", StringComparison.Ordinal);
        Assert.Equal(1, Check(text).TasksDone);
    }

    [Fact]
    public void TheCommandPrintsTheFiguresOrTheLineOfTheBrokenRule()
    {
        File.Copy(Fixture, PathOf("t"));
        var figures = JsonNode.Parse(Aisleway("check t --json").Output)!;
        Assert.Equal((11.14, 1, 10.1362), ((double)figures["seconds"]!, (int)figures["tasksDone"]!, (double)figures["metres"]!));
        Assert.Equal(3600 / 11.14, (double)figures["tasksPerHour"]!, 6);
        Assert.Contains("Tasks done: 1 of 2. Metres: 10. Transports an hour: 323.", Aisleway("check t").Output);

        File.WriteAllText(PathOf("t"), Write(". 0.5,0.5,0"));
        var (status, output, error) = Aisleway("view t");
        Assert.Equal(1, status);
        Assert.StartsWith("t, line 4: at 0.4 s: robot 'r0'", error);
        Assert.Contains("t.html (up to 0.2 s)", output);
    }
}
