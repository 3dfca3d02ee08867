using System.Text.RegularExpressions;
using Aisleway.Checking;
using Aisleway.Formats;

namespace Aisleway.Tests;

public class TraceCheckerTests
{
    private const string Lifted = "add:a:0 assign:a:0 lift:a:0";
    private const string AtStation = Lifted + "|S.|E.|E.|E.|N.";
    private const string Battery = ""","battery":{"capacity":2,"move":1,"loadedMove":2,"charge":10}""";

    /// <summary>
    /// Checks a trace in shorthand: steps between bars, each its moves and then its events as type:task:robot. For an add,
    /// the last part is the shelf's column. The robots start at (0, 0) and (2, 2).
    /// </summary>
    private static TraceVerdict Check(
        string steps, string headerExtra = "", string robots = """{"id":"r0","x":0,"y":0},{"id":"r1","x":2,"y":2}""")
    {
        string header =
            $$"""{"format":"aisleway-trace","version":1,"layout":["SSOP","....","C>.P"],"robots":[{{robots}}]{{headerExtra}}}""";
        var lines = steps.Split('|').Select((step, t) =>
        {
            var words = step.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            var events = words.Skip(t > 0 ? 1 : 0).Select(word => word.Split(':')).Select(part => part[0] == "add"
                ? $$$"""{"type":"add","task":"{{{part[1]}}}","x":{{{part[2]}}},"y":0,"station":{"x":3,"y":0}}"""
                : $$"""{"type":"{{part[0]}}","task":"{{part[1]}}","robot":{{part[2]}}}""");
            return $$"""{"t":{{t}},{{(t > 0 ? $"\"moves\":\"{words[0]}\"," : "")}}"events":[{{string.Join(',', events)}}]}""";
        });
        return CheckText(string.Join('\n', lines.Prepend(header)));
    }

    private static TraceVerdict CheckText(string text) => new TraceReader(new(new StringReader(text), "t.jsonl")).Check();

    [Theory]
    [InlineData(AtStation + " pick:a:0|S.|W.|W.|W.|N. drop:a:0", "", 1)]
    [InlineData(AtStation + "|.. pick:a:0|W. drop:a:0", ""","reslot":true,"pickTime":1""", 1)]
    [InlineData(Lifted + " cancel:a:0 drop:a:0", "", 0)]
    [InlineData("add:a:0 assign:a:1 assign:a:0 lift:a:0 novel:z:9", ""","novel":[1]""", 0)]
    [InlineData("|EN|S.|EE", "", 0)]
    [InlineData("fault::0|.. recover::0|R.|S.", ""","turning":true""", 0)]
    [InlineData("|S.|S.|..|N.|N.", Battery, 0)]
    public void AcceptsLegalTraces(string steps, string headerExtra, int done)
    {
        var verdict = Check(steps, headerExtra);
        Assert.Equal((null, done), (verdict.BrokenRule, verdict.TasksDone));
    }

    [Theory]
    [InlineData("|E", "", "1 moves for 2 robots")]
    [InlineData("|X.", "", "unknown move")]
    [InlineData("|N.", "", "drives into a wall")]
    [InlineData("|EN|SW", "", "share the cell (1, 1)")]
    [InlineData("|EN|S.|EW", "", "head-on")]
    [InlineData("|.W", "", "against a one-way cell")]
    [InlineData("|S.|S.|E.|W.", "", "against a one-way cell")]
    [InlineData(Lifted + "|E.", "", "carries a shelf into another")]
    [InlineData("|L.", "", "turning is off")]
    [InlineData("|S.", ""","turning":true""", "moves sideways")]
    [InlineData("fault::0|E.", "", "while it is faulty")]
    [InlineData(Lifted + "|S.|E.", Battery, "empty battery")]
    [InlineData("add:a:0 add:a:1", "", "id is taken")]
    [InlineData("add:a:2", "", "no shelf at (2, 0)")]
    [InlineData("assign:a:0", "", "no such task")]
    [InlineData("add:a:0 assign:a:2", "", "names no robot")]
    [InlineData(Lifted + " assign:a:1", "", "under way or over")]
    [InlineData("add:a:0 assign:a:1 lift:a:0", "", "not assigned to robot 'r0'")]
    [InlineData("add:a:0 assign:a:0 cancel:a:0 lift:a:0", "", "not assigned")]
    [InlineData("add:a:1 assign:a:0 lift:a:0", "", "shelf is not at (0, 0)")]
    [InlineData(Lifted + " add:b:0 assign:b:0 lift:b:0", "", "loaded or faulty")]
    [InlineData(AtStation + " pick:a:1", "", "not delivering")]
    [InlineData(Lifted + " pick:a:0", "", "not the task's station")]
    [InlineData(Lifted + "|S.|E.|E.|E.|S. pick:a:0", "", "not the task's station")]
    [InlineData(AtStation + "|.. pick:a:0", ""","pickTime":2""", "pick time of 2")]
    [InlineData(AtStation + " pick:a:0 cancel:a:0", "", "too late")]
    [InlineData(Lifted + " drop:a:0", "", "not returning")]
    [InlineData(AtStation + " pick:a:0 drop:a:0", "", "not an empty slot")]
    [InlineData(AtStation + " pick:a:0|W. drop:a:0", "", "not the shelf's own slot")]
    public void NamesTheBrokenRuleAndItsLine(string steps, string headerExtra, string rule)
    {
        var verdict = Check(steps, headerExtra);
        int lastStep = steps.Count('|'.Equals);
        Assert.Matches($"^step {lastStep}: .*{Regex.Escape(rule)}", verdict.BrokenRule);
        Assert.Equal(lastStep + 2, verdict.Line);
    }

    [Theory]
    [InlineData("""{"id":"a","x":9,"y":0}""", "starts in a wall")]
    [InlineData("""{"id":"a","x":1,"y":1},{"id":"b","x":1,"y":1}""", "share the cell")]
    public void ChecksTheStarts(string robots, string rule) => Assert.Contains(rule, Check("", robots: robots).BrokenRule);

    [Fact]
    public void NoticesAMissingStep() => Assert.Contains(
        "step 1: the step is missing",
        CheckText("""{"format":"aisleway-trace","version":1,"layout":["P"],"robots":[]}""" + "\n{\"t\":0}\n{\"t\":2}").BrokenRule);

    [Theory]
    [InlineData("", "empty")]
    [InlineData("id,x,y", "line 1: this is not a trace")]
    [InlineData("""{"format":"aisleway-trace","version":3}""", "version is 3; this program reads versions 1 to 2")]
    [InlineData("""{"format":"aisleway-trace","version":1,"layout":[null],"robots":[]}""", "needs a layout")]
    [InlineData(
        """{"format":"aisleway-trace","version":1,"layout":["P"],"robots":[]}""" + "\n{\"t\":0,\"eve",
        "line 2: the line is not valid JSON")]
    public void RefusesWhatIsNoTrace(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => CheckText(text)).Message);
}
