using System.Text.Json.Nodes;
using Aisleway.Floors;
using Aisleway.Formats.Sites;
using static Aisleway.Tests.SmallSites;

namespace Aisleway.Tests;

/// <summary>Robots go 1 m/s and reach that in a second, so a run takes its metres and one second more.</summary>
public sealed class SiteDemandTests
{
    private const double Close = 0.01;

    private static readonly SiteAction _door = new("Open", true, "HARD", []) { IsPeripheral = true };

    private static Site Lane(Func<SiteEdge, SiteEdge>? change = null) => SiteOf("a:0,0 b:5,0 c:10,0", "a-b b-c", change);

    private static Site With(Site site, char id, Func<SiteNode, SiteNode> change) =>
        new(site.Plan with { Nodes = [.. site.Plan.Nodes.Select(node => node.Id[0] == id ? change(node) : node)] });

    private static FleetOptions Options(string? action = null, double seconds = 0) => new()
    {
        Kinematics = new()
        {
            TopSpeed = 1,
            LiftTime = 1,
            ActionTimes = action is null ? null : new Dictionary<string, double> { [action] = seconds },
        },
    };

    /// <summary>For each trip, by its letters: the seconds from the end of its lift to the end of its drop.</summary>
    private static Dictionary<string, double> Carrying(Site site, FleetOptions options, params (string Trip, string? Type)[] trips)
    {
        var fleet = new Fleet(site, trips.Select(each => new Robot(each.Trip, new(each.Trip[..1])) { Type = each.Type }), options);
        fleet.Add(trips.Select(each => new TransportTask(each.Trip, each.Trip[..1], each.Trip[1..])));
        var run = Runs.ToEnd(fleet);
        return run.Of(FleetEventKind.Drop).ToDictionary(
            drop => drop.TaskId!,
            drop => drop.Seconds!.Value - run.Of(FleetEventKind.Lift).Single(lift => lift.TaskId == drop.TaskId).Seconds!.Value);
    }

    private static double AlongLane(Site site, FleetOptions? options = null) =>
        Carrying(site, options ?? Options(), ("ac", null))["ac"];

    [Theory]
    [InlineData('c', 0, 11 + 1)]
    [InlineData('c', 90, 11 + 1 + 1)]
    [InlineData('c', -180, 11 + 2 + 1)]
    [InlineData('b', 0, 11 + 1)]
    [InlineData('b', -45, 6 + 0.5 + 0.5 + 6 + 1)]
    public void ARobotTurnsToANodesHeading(char id, double degrees, double seconds) =>
        Assert.Equal(seconds, AlongLane(With(Lane(), id, node => node with { Theta = double.DegreesToRadians(degrees) })), Close);

    [Theory]
    [InlineData("bc", false, 0, 6 + 6 + 1)]
    [InlineData("bc", false, 7.5, 6 + 7.5 + 6 + 1)]
    [InlineData("ab", false, 7.5, 7.5 + 11 + 1)]
    [InlineData("ab", true, 7.5, 6 + 7.5 + 6 + 1)]
    [InlineData("bc", true, 7.5, 11 + 7.5 + 1)]
    [InlineData("cb", false, 7.5, 11 + 1)]
    public void ARobotStopsAndWaitsForADoor(string id, bool isAtEnd, double wait, double seconds)
    {
        var site = Lane(edge => edge.Id == id ? edge with { Actions = [_door with { IsAtEnd = isAtEnd }] } : edge);
        Assert.Equal(seconds, AlongLane(site, Options("Open", wait)), Close);
    }

    [Theory]
    [InlineData("HARD")]
    [InlineData("SOFT")]
    public void ARobotWaitsForABlockingActionOnANode(string blocking)
    {
        var site = With(Lane(), 'b', node => node with { Actions = [new("scan", true, blocking, [])] });
        Assert.Equal(6 + 4 + 6 + 1, AlongLane(site, Options("scan", 4)), Close);
    }

    [Theory]
    [InlineData(false, 6, 11 + 6)]
    [InlineData(true, 6, 11 + 6)]
    [InlineData(false, 0.5, 11 + 1)]
    public void ADropActionsTimeReplacesAShorterLiftTime(bool isRequired, double time, double seconds)
    {
        SiteNode WithDrop(SiteNode node) => node with { Actions = [new("drop", isRequired, "HARD", [])] };
        Assert.Equal(seconds, AlongLane(With(With(Lane(), 'b', WithDrop), 'c', WithDrop), Options("drop", time)), Close);
    }

    [Theory]
    [InlineData(0.9, false)]
    [InlineData(2.7, true)]
    public void AnEnvelopeKeepsRobotsOnTheNextLaneAway(double metres, bool takeTurns)
    {
        var site = SiteOf(
            "a:-9,0 b:0,0 c:8,0 d:17,0 e:-9,3 f:0,3 g:8,3 h:17,3", "a-b b-c c-d e-f f-g g-h",
            edge => edge with { Envelope = edge.Id is "bc" or "cb" ? metres : 0 });
        double[] seconds = [.. Carrying(site, Options(), ("ad", null), ("eh", null)).Values.Order()];
        Assert.Equal(27 + 1, seconds[0], Close);
        Assert.InRange(seconds[1], takeTurns ? 28 + 8 : 28 - Close, takeTurns ? 2 * 28 : 28 + Close);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void RobotsFollowEachOtherThroughAOneDirectionBlockWhileAnOppositeOneWaits(bool takesOneDirection)
    {
        // The block is the lane from d to j, and the one back from p to q, which lies well clear of it.
        var site = SiteOf(
            "a:-6,0 b:-4,0 c:-2,0 d:0,0 e:2,0 f:4,0 g:6,0 h:8,0 i:10,0 j:12,0 k:14,0 l:16,0 m:18,0 n:20,0 "
            + "o:24,5 p:12,5 q:0,5 r:-2,5",
            "a>b b>c c>d d>e e>f f>g g>h h>i i>j j>k k>l l>m m>n n>o o>p p>q q>r r>a");
        int[] nodes = [.. "defghijpq".Select(id => site.FindNode($"{id}")!.Value)];
        site = new(site.Plan with { Blocks = [new("aisle", nodes, []) { TakesOneDirection = takesOneDirection }] });
        var fleet = FleetOn(site, "cao", new("cn", "c", "n"), new("al", "a", "l"), new("or", "o", "r") { Release = 8 });
        var frames = Runs.ToEnd(fleet).Timeline!.Split('\n').Where(line => line.Contains("\"at\":", StringComparison.Ordinal))
            .Select(line => JsonNode.Parse(line)!["at"]!.AsArray().Select(at => (double)at![0]! is >= 0 and <= 12).ToArray())
            .ToList();
        Assert.Equal(takesOneDirection, frames.Exists(isIn => isIn[0] && isIn[1]));
        Assert.DoesNotContain(frames, isIn => isIn[2] && (isIn[0] || isIn[1]));
    }

    [Fact]
    public void EachTypeKeepsToItsOwnEdgesAndLimits()
    {
        // The tug may take the straight lane, at half speed. The fork must go round three sides.
        var site = SiteOf("a:0,0 b:8,0 c:0,3 d:8,3", "a-b a-c c-d d-b", edge =>
            edge.Id is "ab" or "ba" ? edge with { Types = ["tug"], MaxSpeed = 0.5 } : edge with { Types = ["fork"] });
        var options = Options() with { RobotTypes = [new("fork"), new("tug")] };
        Assert.Equal(16 + 0.5 + 1, Carrying(site, options, ("ab", "tug"))["ab"], Close);
        Assert.Equal(1 + 4 + 1 + 9 + 1 + 4 + 1, Carrying(site, options, ("ab", "fork"))["ab"], Close);
    }

    [Fact]
    public void ATransportGoesToTheTypeThatCanDoIt()
    {
        var site = SiteOf("a:0,0 b:4,0 c:8,0 d:30,0 e:4,4", "a-b b-c c-d b-e", edge =>
            edge with { Types = edge.Id.Contains('e', StringComparison.Ordinal) ? ["tug"] : null });
        Robot[] robots = [new("near", new("a")) { Type = "fork" }, new("far", new("d")) { Type = "tug" }];
        var fleet = new Fleet(site, robots, Options() with { RobotTypes = [new("fork"), new("tug")] });
        fleet.Add([new TransportTask("t", "b", "e")]);
        Assert.Equal(1, Assert.Single(EventsOf(FleetEventKind.Drop, fleet)).Robot);
    }

    [Fact]
    public void ARawSimOInstanceRunsOrdersWithItsOwnRobotsAndTimes()
    {
        var site = SiteReader.Read(new("site", SiteFiles.RawSimO));
        StockEntry[] stock =
            [.. Enumerable.Range(0, 3).Select(pod => new StockEntry(site.Locate($"pod-{pod}")!.Value, $"s{pod}", 5))];
        var options = FleetOptions.For(site) with { Orders = OrderOptions.For(site) with { Stock = stock } };
        var fleet = new Fleet(site, Robot.AtRandom(site, 2), options);
        fleet.Orders.Add(stock.Select(entry => new Order(entry.Sku, [new(entry.Sku, 2)])));
        var run = Runs.ToEnd(fleet);
        Assert.Equal((3, 6), (run.Summary.OrdersDone, run.Summary.UnitsPicked));
    }
}
