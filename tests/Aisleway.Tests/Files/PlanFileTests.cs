using System.Text;
using Aisleway.Checking;
using Aisleway.Formats;
using Aisleway.Pathfinding;

namespace Aisleway.Tests;

public class PlanFileTests
{
    private const string Roadmap = "roadmap 1\nvertex a\nvertex b\n# note\nvertex c\nedge a b\noneway b c";

    private static readonly RouteMap _map = RouteMap.Parse("type octile\nheight 2\nwidth 5\nmap\n...@.\n.T.@.");
    private static readonly RoutingProblem _problem = Scenario("0 0 1 0", "2 0 2 1");

    private static RoutingProblem Scenario(params string[] agents) => AgentReader.Read(
        _map, new("s.scen", "version 1\n" + string.Concat(agents.Select(agent => $"0\tmy map.map\t5\t2\t{agent}\t1.0\n"))), 2);

    [Fact]
    public void WritesAndReadsAllThreeFormats()
    {
        int[][] paths = [[0, 1], [2, 2, 5]];
        string Text(Action<Stream, RouteMap, int[][]> write)
        {
            using var stream = new MemoryStream();
            write(stream, _map, paths);
            return Encoding.UTF8.GetString(stream.ToArray());
        }

        string[] texts = [Text(PlanWriter.WriteJson), Text(PlanWriter.WriteSteps), Text(PlanWriter.WritePaths)];
        Assert.Equal(
            """{"format":"aisleway-plan","version":1,"paths":[[[0,0],[1,0]],[[2,0],[2,0],[2,1]]]}""", texts[0].Replace("\n", ""));
        Assert.EndsWith("solution=\n0:(0,0),(2,0),\n1:(1,0),(2,0),\n2:(1,0),(2,1),\n", texts[1]);
        Assert.Equal("Agent 0: (0,0)->(0,1)->\nAgent 1: (0,2)->(0,2)->(1,2)->\n", texts[2]);
        Assert.All(texts, text =>
            Assert.Equal(new(2, 3, 2, 2, 1, null), PlanChecker.Check(_problem.Trips, PlanReader.Read(new(null, text), _map))));
    }

    [Theory]
    [InlineData("0:(0,1),(2,0)", "step 0: agent 0 begins on (0, 1)")]
    [InlineData("0:(0,0),(2,0)|1:(1,0),(3,0)", "step 1: agent 1 is on a wall")]
    [InlineData("0:(0,0),(2,0)|1:(0,-1),(2,0)", "off the map")]
    [InlineData("0:(0,0),(2,0)|1:(2,1),(2,0)", "where no edge leads")]
    [InlineData("0:(0,0),(2,0)|1:(1,0),(1,0)", "collides with agent 0 on (1, 0)")]
    [InlineData("0:(0,0),(2,0)|1:(1,0),(2,0)|2:(2,0),(1,0)", "step 2: agent 1 collides head-on")]
    [InlineData("0:(0,0),(2,0)|1:(1,0),(2,0)", "agent 1 ends on (2, 0), not on its goal")]
    public void NamesTheBrokenRule(string steps, string rule) =>
        Assert.Contains(rule,
            PlanChecker.Check(_problem.Trips, PlanReader.Read(new(null, $"solution=\n{steps.Replace('|', '\n')}"), _map)).BrokenRule);

    [Fact]
    public void APlanMayNotGoAgainstAOneWayEdge() =>
        Assert.Contains("from c to b", PlanChecker.Check(new RoutingProblem(RouteMap.Parse(Roadmap), [(1, 2)]).Trips, [[1, 2, 1, 2]]).BrokenRule);

    [Theory]
    [InlineData("{\"format\":\"aisleway-plan\",\n\"version\":1,\"paths\":[[", "line 2: this is not valid JSON")]
    [InlineData("""{"format":"aisleway-plan","version":2,"paths":[]}""", "version is 2")]
    [InlineData("""{"format":"aisleway-plan","version":1,"paths":[[[0]]]}""", "[x,y] cells")]
    [InlineData("""{"format":"aisleway-plan","version":1,"paths":[[]]}""", "at least one step")]
    [InlineData("solution=\n0:(0,0),\n2:(0,0),", "line 3: the line should begin with '1:'")]
    [InlineData("solution=\n0:(0,0),\n1:(0,0),(1,0),", "this step has 2 agents")]
    [InlineData("Agent 0: (0,0)->(0;1)->", "expected a cell")]
    public void RefusesAMalformedPlan(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => PlanReader.Read(new(null, text), _map)).Message);

    [Theory]
    [InlineData("0 0 2 1", "agent 1 has the same start as agent 0")]
    [InlineData("2 0 1 0", "agent 1 has the same goal as agent 0")]
    [InlineData("1 1 2 1", "agent 1 has its start on a wall")]
    [InlineData("2 0 9 0", "agent 1 has its goal off the 5 × 2 map")]
    [InlineData("2 0 4 0", "agent 1 cannot reach its goal")]
    [InlineData("2 0 x 0", "agent 1: expected")]
    public void RefusesABadAgentByNumberAndLine(string second, string cause) =>
        Assert.StartsWith($"s.scen, line 3: {cause}", Assert.Throws<InputException>(() => Scenario("0 0 1 0", second)).Message);

    [Fact]
    public void RefusesTooFewAgents() =>
        Assert.Contains("too few agents", Assert.Throws<InputException>(() => Scenario("0 0 1 0")).Message);

    [Theory]
    [InlineData(Roadmap + "\nedge a z", "a b", "line 8: there is no vertex 'z'")]
    [InlineData(Roadmap + "\nvertex a", "a b", "line 8: duplicate vertex")]
    [InlineData(Roadmap + "\nedge a a", "a b", "two different vertices")]
    [InlineData(Roadmap + "\nvertex d east 2", "a b", "no coordinate")]
    [InlineData(Roadmap + "\nlink a c", "a b", "expected 'vertex NAME'")]
    [InlineData("roadmap 2", "a b", "version is 2")]
    [InlineData(Roadmap, "a z", "has no vertex 'z'")]
    [InlineData(Roadmap, "a c\nc a", "line 2: agent 1 cannot reach its goal a from c")]
    public void RefusesABadRoadmapProblem(string roadmap, string agents, string cause) =>
        Assert.Contains(cause,
            Assert.Throws<InputException>(() => AgentReader.Read(RouteMap.Parse(roadmap), new(null, agents), null)).Message);

    [Theory]
    [InlineData(0.1, 389)]
    [InlineData(0.5, 216)]
    public void AGeneratedMapHasItsShareBlockedStaysConnectedAndReadsBack(double blocked, int open)
    {
        var problem = RandomProblems.Agents(RandomProblems.Map(24, 18, blocked, seed: 2), open, seed: 2);
        var map = RouteMap.Parse(MovingAiWriter.Map(problem.Map));
        Assert.Equal(open, map.VertexCount);
        Assert.Single(Floors.Graphs.Regions.Label(map.Graph).Distinct());
        Assert.Equal(problem.Goals, AgentReader.Read(map, new(null, MovingAiWriter.Scenario(problem, "m.map")), null).Goals);
    }
}
