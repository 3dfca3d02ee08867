using Aisleway.Formats;
using Aisleway.Model;

namespace Aisleway.Tests;

/// <summary>Every run here has its timeline replayed by the validator, which refuses work that begins outside a shift.</summary>
public class ShiftTests
{
    private const double Hour = 3600;

    private static readonly Layout _floor = Layout.Blocks(2, 2);
    private static readonly DateTime _eight = new(2026, 3, 16, 8, 0, 0);

    private static Shift Of(string start, string end, Cell? station = null) =>
        new(TimeOnly.Parse(start, null), TimeOnly.Parse(end, null)) { Station = station };

    private static OpenHours HoursOf(params Shift[] shifts) => new WorkCalendar(_floor, shifts, _eight).Picking;

    private static Scenario Day(IReadOnlyList<Order> orders, params Shift[] shifts) =>
        new(_floor) { Orders = orders, RobotCount = 6, Options = new() { Shifts = shifts, Start = _eight, Threads = 1 } };

    [Fact]
    public void OpenHoursJoinShiftsAndLeaveOutBreaks()
    {
        var hours = HoursOf(Of("07:00", "12:00"), Of("11:00", "16:00"), Of("10:00", "10:30") with { IsBreak = true });
        Assert.Equal([(0, 2 * Hour), (2.5 * Hour, 8 * Hour), (23 * Hour, 26 * Hour)], hours.SpansFrom(0).Take(3));
        Assert.Equal((8.5 * Hour, (8 * Hour, 23 * Hour)), (hours.PerDay, hours.Night));
        Assert.Equal((1.5 * Hour, 24 * Hour), (hours.Between(Hour, 3 * Hour), hours.After(7 * Hour, 2 * Hour)));
        Assert.True(HoursOf(Of("06:00", "18:00"), Of("18:00", "06:00")).IsAlways);
    }

    [Fact]
    public void WorkWaitsForItsShiftAndRatesAreForTheOpenHours()
    {
        var run = Runs.ToEnd(Day(Order.AtRandom(_floor, 60), Of("08:20", "08:25"), Of("08:45", "12:00")).NewFleet());
        double[] takes = [.. run.Of(FleetEventKind.Take).Select(take => take.Seconds!.Value)];
        Assert.InRange(takes[0], 20 * 60, 21 * 60);
        Assert.DoesNotContain(takes, second => second is > 26 * 60 and < 45 * 60);
        Assert.Equal(run.Summary.Seconds!.Value - 40 * 60, run.Summary.OpenSeconds!.Value, 1e-6);
        Assert.Equal(60 * Hour / run.Summary.OpenSeconds.Value, run.Summary.Orders!.OrdersPerHour!.Value, 1e-6);
    }

    [Theory]
    [InlineData(OrderRules.Auto)]
    [InlineData(OrderRules.FirstCome)]
    public void NoOrderHangsOnAStationThatClosesWhileOthersWork(OrderRules rules)
    {
        for (int seed = 0; seed < 3; seed++)
        {
            var day = Day(Order.AtRandom(_floor, 900, seed), Of("08:00", "18:00"), Of("08:00", "08:30", _floor.Stations[1]));
            var run =
                Runs.ToEnd((day with { Options = day.Options with { Seed = seed, Orders = new() { Rules = rules } } }).NewFleet());
            Assert.InRange(run.Summary.Seconds!.Value, 35 * 60, 3 * Hour);
            Assert.InRange(run.Summary.Stations[1].Use, 0.4, 1);
        }
    }

    [Fact]
    public void AnOrderThatIsDueAfterClosingIsPickedBeforeItThoughOthersCouldWait()
    {
        var book = Order.AtRandom(_floor, 120).Select((order, at) => order.At(release: 15 * at, due: 20 * Hour));
        var summary = Runs.ToEnd(Day([.. book], Of("08:00", "08:45")).NewFleet()).Summary;
        Assert.InRange(summary.Seconds!.Value, 0, 46 * 60);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TasksKeepToShiftsToo(bool sharesTrips)
    {
        Shift[] shifts = [Of("08:00", "08:06"), Of("08:10", "09:00"), Of("08:30", "09:00", _floor.Stations[0])];
        var run = Runs.ToEnd(Runs.Batch(_floor, 5, 80, new() { Shifts = shifts, PickTime = 9, ShareTrips = sharesTrips }));
        Assert.Equal(0, run.Summary.Stations[0].Picks);
        Assert.Contains(run.Of(FleetEventKind.Pick), pick => pick.Seconds < 6 * 60);
        Assert.Contains(run.Of(FleetEventKind.Pick), pick => pick.Seconds > 10 * 60);
    }

    [Fact]
    public void EveryOrderIsDoneOnRandomFloorsWithRandomBreaks()
    {
        for (int seed = 0; seed < 25; seed++)
        {
            var (random, run) = (new Random(seed), RandomOrderCase.Make(seed));
            Shift Break(Cell? station) => new(new TimeOnly(0, 0).AddMinutes(random.Next(8)), new(0, random.Next(9, 20)))
            {
                Station = station,
                IsBreak = true,
            };

            var options = run.Floor.Options with { Shifts = [Break(null), Break(run.Floor.Layout.Stations[0])] };
            Runs.ToEnd((run with { Floor = run.Floor with { Options = options } }).NewFleet(), context: $"seed {seed}");
        }
    }

    [Fact]
    public void WorkThatCannotBeDoneEndsTheRunThoughSomeStationIsAlwaysClosed()
    {
        Shift[] shifts = [Of("08:00", "20:00"), Of("20:00", "08:00", _floor.Stations[0])];
        var scenario = new Scenario(_floor) { RobotCount = 1, Options = new() { Shifts = shifts, Faults = [new("r1", 5, null)] } };
        Assert.Equal(RunStatus.Blocked, scenario.Run().Status);
    }

    [Fact]
    public void TheShiftOfAStationThatIsNotUsedIsPassedOver()
    {
        Shift[] shifts = [.. _floor.Stations.Select(station => Of("08:00", "09:00", station))];
        Assert.Equal(5, (Day(Order.AtRandom(_floor, 5), shifts) with { Stations = 1 }).Run().Summary.OrdersDone);
        Assert.Contains(
            "a shift is at no station",
            Assert.Throws<InputException>(() => Day([], Of("08:00", "09:00", new(1, 1))).NewFleet()).Message);
    }

    [Fact]
    public void StationUseIsAllOfThePickersWorkOverTheirOpenTime()
    {
        var day = Day(Order.AtRandom(_floor, 80), Of("08:05", "18:00"), Of("08:10", "18:00", _floor.Stations[0]));
        var options = day.Options with { PickTime = 10, Orders = new() { UnitTime = 4, LineTime = 3, PutTime = 2 } };
        var run = Runs.ToEnd((day with { Options = options }).NewFleet());
        var summary = run.Summary;
        double work = 10 * summary.Orders!.Visits + run.Of(FleetEventKind.Take).Sum(take => 3 + 4 * take.Units);
        double[] open = [summary.Seconds!.Value - 600, summary.Seconds.Value - 300, summary.Seconds.Value - 300];
        Assert.Equal(work / open.Sum(), summary.StationUse, 0.001);
        Assert.Equal(work, summary.Stations.Zip(open, (station, seconds) => station.Use * seconds).Sum(), 1.0);
        Assert.Equal(
            summary.StationUse, new TimelineReader(new(new StringReader(run.Timeline!), null)).Check().StationUse!.Value, 0.001);
    }

    [Fact]
    public void AVansOrdersAreNotKeptFromTheSlotsByThoseOfALaterVan()
    {
        var floor = Layout.Blocks(4, 4);
        var book = Order.AtRandom(floor, 900)
            .Select((order, at) => order.At(release: 4 * at, due: at < 600 && at % 5 == 0 ? 1.2 * Hour : 9 * Hour));
        var run =
            new Scenario(floor) { Orders = [.. book], RobotCount = 5, Stations = 1, Options = new() { Kinematics = new() } }.Run();
        Assert.InRange(run.Summary.Seconds!.Value, 2 * Hour, 9 * Hour);
        Assert.Equal(0, run.Summary.Orders!.Late);
    }
}
