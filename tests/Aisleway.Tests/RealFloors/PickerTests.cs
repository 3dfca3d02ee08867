using Aisleway.Common;
using Aisleway.Model;

namespace Aisleway.Tests;

public class PickerTests
{
    [Fact]
    public void ATasksTimeComesBeforeItsStationsAndThatBeforeADrawnOne()
    {
        var fleet =
            Runs.NewFleet("P.S.P", [(2, 0)], new() { PickTime = 1, Pickers = [new(new(0, 0), 7)], PickDistribution = "20..30" });
        fleet.Add(
            new PickTask("own", new(2, 0)) { Station = new(0, 0), PickTime = 3 },
            new PickTask("station", new(2, 0)) { Station = new(0, 0) },
            new PickTask("drawn", new(2, 0)) { Station = new(4, 0) });
        var run = Runs.ToEnd(fleet);
        int TimeOf(string task) => run.StepOf(FleetEventKind.Pick, task) - run.StepOf(FleetEventKind.Arrive, task);
        Assert.Equal((3, 7), (TimeOf("own"), TimeOf("station")));
        Assert.InRange(TimeOf("drawn"), 20, 30);
        Assert.Contains(
            "the fleet's own, 1",
            Assert.Throws<InputException>(() => fleet.Add(new PickTask("t", new(2, 0)) { PickTime = 0 })).Message);
    }

    [Theory]
    [InlineData("4..16", 3.7)]
    [InlineData("exp:10", 10)]
    [InlineData("lognormal:10:4", 4)]
    public void DrawsHaveTheMeanAndDeviationAskedFor(string text, double deviation)
    {
        var (distribution, random) = (Distribution.Parse(text, "", isWhole: true), new SeededRandom(1));
        double[] draws = [.. Enumerable.Range(0, 20_000).Select(_ => distribution.Draw(random))];
        Assert.Equal(10, draws.Average(), tolerance: 0.2);
        Assert.Equal(deviation, Math.Sqrt(draws.Average(draw => (draw - 10.0) * (draw - 10))), tolerance: 0.3);
    }

    [Fact]
    public void ASlowPickerGetsLessWorkAndNoLongQueue()
    {
        var stations = Runs.ToEnd(Runs.Batch(Layout.Blocks(4, 4), 30, 400, new() { PickTime = 5, Pickers = [new(new(22, 6), 50)] }))
            .Summary.Stations;
        var slow = stations.Single(station => station.Y == 6);
        Assert.Equal(400, stations.Sum(station => station.Picks));
        Assert.True(
            slow.Picks * 4 < stations.Where(station => station != slow).Min(station => station.Picks) && slow.QueueMost <= 3,
            slow.ToString());
    }

    [Fact]
    public void AQueueAtADeadEndLetsEachRobotOut()
    {
        var layout = Layout.Parse("S.S.S....##\n..........P\nS.S.S....##\n.........##");
        var events = Runs.ToEnd(Runs.Batch(layout, 6, 30, new() { PickTime = 40 })).Events;
        int[] StepsOf(FleetEventKind kind) => [.. events.Where(entry => entry.Event.Kind == kind).Select(entry => entry.Step)];
        int[] changeovers =
            [.. StepsOf(FleetEventKind.Pick).Zip(StepsOf(FleetEventKind.Arrive).Skip(1), (end, next) => next - end).Order()];
        // Five steps is the least, and an escort frees the picker's robot after twelve.
        Assert.InRange(changeovers[changeovers.Length / 3], 5, 6);
        Assert.InRange(changeovers[^1], 5, 20);
    }
}
