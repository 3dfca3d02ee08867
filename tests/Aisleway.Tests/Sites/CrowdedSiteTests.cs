using Aisleway.Floors;
using static Aisleway.Tests.SmallSites;

namespace Aisleway.Tests;

public sealed class CrowdedSiteTests
{
    private const int Seeds = 5;

    /// <summary>Two loops and a one-direction block. The envelope at s reaches p, so robots on p, q and r are jammed.</summary>
    private static Site LoopsWithAnEnvelope()
    {
        var plan = SiteOf(
            "a:0,0 b:2,0 c:4,0 d:6,0 e:8,0 f:10,0 g:12,0 h:14,0 i:-2,2 j:-6,2 k:-10,2 l:-10,-2 m:-6,-2 n:-2,-2 "
            + "o:16,-2 p:20,-2 q:24,-2 r:24,2 s:20,2 t:16,2",
            "a-b b-c c-d d-e e-f f-g g-h a>i i>j j>k k>l l>m m>n n>a h>o o>p p>q q>r r>s s>t t>h").Plan;
        return new(plan with
        {
            Nodes = [.. plan.Nodes.Select(node => node.Id == "s" ? node with { Envelope = 3.7 } : node)],
            Stations = [.. "jlpr".Select(node => new SiteStation($"at-{node}", [node - 'a']))],
            Blocks = [new("corridor", [.. Enumerable.Range(0, 8)], []) { TakesOneDirection = true }],
        });
    }

    /// <summary>One lane with ten spurs, of which every other is a station.</summary>
    private static Site Comb()
    {
        const string Lane = "abcdefghij", Spurs = "ABCDEFGHIJ";
        var nodes = Lane.Select((node, place) => $"{node}:{3 * place},0 {Spurs[place]}:{3 * place},3");
        var edges = Lane.Zip(Spurs).Concat(Lane.Zip(Lane[1..])).Select(ends => $"{ends.First}-{ends.Second}");
        return WithStations(SiteOf(string.Join(' ', nodes), string.Join(' ', edges)), "BDFHJ");
    }

    private static Site Loop() => WithStations(
        SiteOf("a:0,0 b:3,0 c:6,0 d:9,0 e:9,3 f:6,3 g:3,3 h:0,3", "a>b b>c c>d d>e e>f f>g g>h h>a"), "abcdefgh");

    private static Site WithStations(Site site, string nodes) => new(site.Plan with
    {
        Stations = [.. nodes.Select(node => new SiteStation($"at-{node}", [site.FindNode($"{node}")!.Value]))],
    });

    private static double MeanSeconds(Site site, int robots) => new Scenario(site) { RobotCount = robots, TaskCount = 100 }
        .Replicas(Seeds).Average(replica => Runs.ToEnd(replica.NewFleet()).Summary.Seconds!.Value);

    [Fact]
    public void SurplusRobotsCostLittleOnASingleLane()
    {
        var comb = Comb();
        double withFour = MeanSeconds(comb, robots: 4);
        Assert.InRange(withFour, 0, 0.8 * MeanSeconds(comb, robots: 2));
        Assert.InRange(MeanSeconds(comb, robots: 6), 0, 1.1 * withFour);
        Assert.InRange(MeanSeconds(comb, robots: 9), 0, 1.25 * withFour);
    }

    [Fact]
    public void AnIdleRobotOnALoopMakesWayWithoutAnEscort()
    {
        var fleet = FleetOn(Loop(), "ac", new TransportTask("round", "a", "g"));
        Assert.Equal(0, Runs.ToEnd(fleet).Summary.Escorts);
    }

    [Fact]
    public void ARobotLiftsTheNextLoadWhereItDropsThoughAnotherFollowsIt()
    {
        TransportTask[] tasks =
            [new("first", "b", "d") { Priority = 1 }, new("behind", "a", "f") { Priority = 2 }, new("next", "d", "h")];
        var run = Runs.ToEnd(FleetOn(Loop(), "ba", tasks));
        double When(FleetEventKind kind, string task) => run.Of(kind).Single(happening => happening.TaskId == task).Seconds!.Value;
        Assert.InRange(When(FleetEventKind.Lift, "next") - When(FleetEventKind.Drop, "first"), 0, 2);
    }

    [Fact]
    public void IdleRobotsFillADeadEndFromTheBack()
    {
        var site = WithStations(SiteOf("a:0,0 b:3,0 c:6,0 d:3,3 e:3,6 f:3,9", "a-b b-c b-d d-e e-f"), "ac");
        var fleet = FleetOn(site, "abd", new TransportTask("late", "a", "c") { Release = 100 });
        while (fleet.Seconds < 90) fleet.Step();
        string[] places = [.. Enumerable.Range(0, 3).Select(robot => fleet.PositionOf(robot).Name!)];
        Assert.Contains("f", places);
        Assert.Contains("e", places);
    }

    [Theory]
    [InlineData(4, 0)]
    [InlineData(5, 0)]
    [InlineData(5, 0.003)]
    public void RobotsAreNeverLeftJammedByAnEnvelopeOrAOneDirectionBlock(int robots, double faultRate)
    {
        var scenario = new Scenario(LoopsWithAnEnvelope()) { RobotCount = robots, TaskCount = 30 };
        foreach (var replica in (scenario with { Options = new() { FaultRate = faultRate } }).Replicas(Seeds))
            Assert.Equal(30, Runs.ToEnd(replica.NewFleet(), context: $"seed {replica.Options.Seed}:").Summary.TasksDone);
    }
}
