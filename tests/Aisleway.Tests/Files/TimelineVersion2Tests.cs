using Aisleway.Checking;
using Aisleway.Formats;
using static Aisleway.Tests.MixedTimeline;

namespace Aisleway.Tests;

/// <summary>What version 1 does not have. Most cases change one thing in a legal timeline, with ' written for ".</summary>
public sealed class TimelineVersion2Tests
{
    private static TimelineVerdict Check(string text, params string[] changes)
    {
        foreach (string[] change in changes.Select(part => part.Replace('\'', '"')).Chunk(2))
        {
            Assert.Contains(change[0], text);
            text = text.Replace(change[0], change[1], StringComparison.Ordinal);
        }
        return new TimelineReader(new(new StringReader(text), "t.jsonl")).Check();
    }

    [Fact]
    public void AShelfIsFetchedFromUpstairs()
    {
        var verdict = Check(TwoLevels);
        Assert.Equal((null, 34, 1, 2), (verdict.BrokenRule, verdict.Seconds, verdict.OrdersDone, verdict.Work.UnitsPicked));
        Assert.Equal(6, verdict.Metres, tolerance: 0.001);
        Assert.Equal(5 / 34.0, verdict.StationUse);
        Assert.Equal((2, 1), (verdict.Rides, verdict.Work.FaceTurns));
        Assert.Equal(0.1, verdict.LeastCharge!.Value, tolerance: 0.001);
    }

    [Fact]
    public void StationUseIsOfTheOpenTime() => Assert.Equal(0.5, Check(TwoLevels, "[[0,600]]", "[[10,15],[16,21]]").StationUse);

    [Theory]
    [InlineData(Grid)]
    [InlineData(Nodes)]
    public void EveryKindOfWorkOccursTogetherOnAnyFloor(string floor)
    {
        var verdict = Check(On(floor));
        Assert.Equal((null, 2, 1), (verdict.BrokenRule, verdict.TasksDone, verdict.OrdersDone));
        Assert.Equal((1, 2, 1), (verdict.Work.Transports, verdict.Work.Lifts, verdict.Work.UnitsStowed));
    }

    [Theory]
    [InlineData("robot 'r1' drives too fast", "'speed':[2,1.5]", "'speed':[2,0.3]")]
    [InlineData("at 3.2 s: robot 'r1' turns too fast (90 degrees a second; the limit is 80)", "[180,90]", "[180,80]")]
    [InlineData("at 5.4 s: robot 'r1' changes speed too fast", "'acceleration':[1.2,0.3]", "'acceleration':[1.2,0.2]")]
    [InlineData("at 7.4 s: robot 'r1' changes speed too fast", "'braking':[1.2,0.3]", "'braking':[1.2,0.2]")]
    [InlineData("the edge from 'slot' to 'up', which is closed to loaded robots", "'to':'up'}", "'to':'up','loaded':false}")]
    [InlineData("the edge from 'up' to 'slot', which is closed to empty robots", "'to':'slot'}", "'to':'slot','empty':false}")]
    [InlineData("which is closed to the type 'small'", "'to':'slot'}", "'to':'slot','types':['big']}")]
    [InlineData("drives the edge from 'up' to 'slot' too fast", "'to':'slot'}", "'to':'slot','maxSpeed':0.5}")]
    [InlineData("does not face along its way", "{'from':'up','to':'slot'},", "")]
    [InlineData("robot 'r1' and robot 'r2' collide: both hold the node 'desk'", "[3.6,0,0,0]", "[2.4,0,0,0]")]
    [InlineData("robot 'r1' and robot 'r2' collide (their centres", "'radius':0.35", "'radius':0.7")]
    [InlineData("robot 'r1' changes its level without a ride", "'ride'", "'other'")]
    [InlineData("ride: robot 'r1' has not stood for its 3 s", "'seconds':2", "'seconds':3")]
    [InlineData("it names no elevator of the header", "'elevator':'E1'", "'elevator':'E2'")]
    [InlineData("is at 'up', which is not a stop of the elevator 'E1'", "['down','up']", "['down','slot']")]
    [InlineData("'to' must be a stop of the elevator 'E1'", "'E1','to':'down'", "'E1','to':'desk'")]
    [InlineData("face A of the shelf 'A-01' holds 0 of 'pen', not 2", "'type':'face'", "'type':'other'")]
    [InlineData("face: robot 'r1' has not stood for its 3 s", "'faceTime':2", "'faceTime':3")]
    [InlineData("face: the type of robot 'r1' has no 'faceTime'", "'faceTime':2,", "")]
    [InlineData("face: it needs a face", "'robot':0,'face':'B'", "'robot':0")]
    [InlineData("has not stood for its 5 s", "'lineTime':1", "'lineTime':2")]
    [InlineData("has not stood for its 5 s", "'putTime':1", "'putTime':0")]
    [InlineData("it begins at 17 s, when the station 'P1' is closed", "[[0,600]]", "[[0,16],[18,600]]")]
    [InlineData("'P1' is not a pick station", "'kind':'pick'", "'kind':'replenish'")]
    [InlineData("robot 'r1' has a flat battery", "'runHours':8", "'runHours':0.01")]
    [InlineData("robot 'r2' has a flat battery", "'standbyHours':40", "'standbyHours':0.05", "['plug']", "[]")]
    [InlineData("'slot' is not an empty slot", "'slots':['slot']", "'slots':[]")]
    public void NamesTheBrokenRule(string rule, params string[] changes) =>
        Assert.Contains(rule, Check(TwoLevels, changes).BrokenRule);

    [Theory]
    [InlineData("at 2.2 s: robot 'r0' moves on an empty battery", "'charges':[3]", "'charges':[0]")]
    [InlineData("robot 'r0' has a charge below 0", "'charges':[3]", "'charges':[-0.5]")]
    [InlineData("robot 'r0' has a flat battery", "'liftTime':0", "'liftTime':0,'runHours':0.0005,'chargeHours':1")]
    [InlineData("there are 2 charges for 1 robots", "'charges':[3]", "'charges':[3,3]")]
    [InlineData("lift of task 't': robot 'r0' is loaded", "{'type':'drop','robot'", "{'type':'other','robot'")]
    [InlineData("robot 'r0' is not standing at", "'to':'2,0,1','robot'", "'to':'2,0','robot'")]
    [InlineData("it needs a task, and a shelf or from and to", "'task':'a','shelf'", "'task':'a','rack'")]
    [InlineData("would begin before the picker is free", "'orderSlots'", "'lineTime':0.1,'putTime':0.1,'orderSlots'")]
    public void NamesTheBrokenRuleOnAnyFloor(string rule, params string[] changes) =>
        Assert.All([Grid, Nodes], floor => Assert.Contains(rule, Check(On(floor), changes).BrokenRule));

    [Theory]
    [InlineData(0.2, null)]
    [InlineData(0.3, "at 0.2 s: robot 'r0' carries a shelf into another shelf, at '2,0'")]
    public void ACarriedShelfKeepsClearOfStandingOnes(double radius, string? rule)
    {
        string shelves = $"'shelfRadius':{radius},'shelves':{{'x':'2,0',";
        string start = string.Join('\n', On(Nodes).Split('\n')[..4]);
        Assert.Equal(rule, Check(start, "'shelves':{", shelves).BrokenRule);
    }

    [Theory]
    [InlineData("true", "the elevator 'E1' cannot be there for robot 'r2' before 4 s")]
    [InlineData("false", null)]
    public void AnElevatorTakesOneRobotAndMayHaveToComeBack(string returnsEmpty, string? rule)
    {
        // Both robots start downstairs, on two stops of one elevator, and ride up one after the other.
        static string Ride(int robot, string to, int at) =>
            $",'events':[{{'type':'ride','robot':{robot},'elevator':'E1','to':'{to}','s':{at}}}]";
        static string Frame(int number)
        {
            string first = number < 10 ? "[1.2,0,0,0]" : "[1.2,0,0,1]";
            string second = number < 20 ? "[3.6,0,0,0]" : "[0,0,0,1]";
            string events = number switch { 10 => Ride(0, "up", 2), 20 => Ride(1, "slot", 4), _ => "" };
            return $"{{'s':{2 * number}e-1,'at':[{first},{second}]{events}}}";
        }
        var frames = Enumerable.Range(0, 21).Select(Frame);
        string text = string.Join('\n', frames.Prepend(TwoLevels.Split('\n')[0])).Replace('\'', '"');
        var verdict = Check(
            text, "['down','up']", "['down','up','plug','slot']", "'returnsEmpty':true", $"'returnsEmpty':{returnsEmpty}");
        Assert.Equal(rule is null ? null : $"at 4 s: ride: {rule}", verdict.BrokenRule);
    }

    [Theory]
    [InlineData("'types.small.speed' must be [empty, loaded]", "[2,1.5]", "2")]
    [InlineData("'types.small.speed[1]' must be a number above 0", "[2,1.5]", "[2,0]")]
    [InlineData("the header needs 'types.small.chargeHours'", "'chargeHours'", "'hours'")]
    [InlineData("'robots[0].type' must be one of the header's 'types'", "'type':'small'", "'type':'big'")]
    [InlineData("'robots[0].charge' must be a number from 0 to 1", "'charge':0.5", "'charge':5")]
    [InlineData("'edges[0]' joins two levels", "'from':'slot'", "'from':'down'")]
    [InlineData("'shelves.B' stands on 'slot', as does 'A-01'", "'A-01':'slot'", "'A-01':'slot','B':'slot'")]
    [InlineData("'stations.P1.kind' must be 'pick' or 'replenish'", "'kind':'pick'", "'kind':'pack'")]
    [InlineData("'open.P2' is not among the stations", "'open':{'P1'", "'open':{'P2'")]
    [InlineData("'elevators.E1.nodes[1]' names 'roof'", "['down','up']", "['down','roof']")]
    [InlineData("'stock[0]' needs shelf, sku and whole units", "'shelf':'A-01'", "'x':0,'y':0")]
    [InlineData("'levels' must be a list of 1 to 100 levels", "'holdNodes':true", "'levels':[],'cellSize':[1,1]")]
    [InlineData("the header needs 'cellSize', [x, y]", "'holdNodes':true", "'levels':[['.']]")]
    public void RefusesAMalformedHeaderWithTheCause(string cause, params string[] changes) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Check(TwoLevels, changes)).Message);
}
