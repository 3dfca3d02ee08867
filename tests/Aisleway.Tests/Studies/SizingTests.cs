using Aisleway.Formats.Orders;
using Aisleway.Studies;
using Aisleway.Studies.Designs;

namespace Aisleway.Tests;

public class SizingTests
{
    private const double Hour = 3600;

    private static readonly Layout _floor = Layout.Blocks(3, 3, chargers: 4);
    private static readonly Prices _prices = new(Years: 5, Days: 250) { Station = 25_000, Charger = 6000, PickerHour = 24 };

    private static readonly RobotType[] _types =
    [
        new("fast") { Speed = 2, RunHours = 8, ChargeHours = 1.5, Price = 32_000 },
        new("cheap") { Speed = 1, RunHours = 6, ChargeHours = 2, Price = 24_000 },
    ];

    /// <summary>Orders that come evenly in the first hour of a shift of two, and are due half an hour later.</summary>
    private static Scenario Morning(int orders) => new(_floor)
    {
        Orders = [.. Order.AtRandom(_floor, orders).Select((order, at) => order.At(Math.Floor(at * Hour / orders), 1.5 * Hour))],
        Options = new() { Shifts = [new(new(8, 0), new(10, 0))] },
    };

    [Fact]
    public void TheDesignIsOnTimeWhereOneRobotFewerIsNotAndItIsTheSameOnAnyNumberOfThreads()
    {
        var morning = Morning(200);
        SizingResult On(int threads) =>
            new Sizing(morning with { Options = morning.Options with { Threads = threads } }) { Seeds = 2 }.Run();
        var (result, other) = (On(1), On(3));
        Assert.Equal((other.Design, other.OnTime, other.Runs), (result.Design, result.OnTime, result.Runs));

        var design = result.Scenario!;
        Assert.InRange(design.Run().Summary.Orders!.Late, 0, 1);
        Assert.InRange((design with { RobotCount = design.RobotCount - 1 }).Run().Summary.Orders!.Late, 2, 200);
    }

    [Fact]
    public void ADaysWorkMustFitInItsDayThoughNothingIsDue()
    {
        var morning = Morning(500);
        var dueTomorrow = morning.Orders!.Select(order => order.At(order.Release, 30 * Hour));
        var result = new Sizing(morning with { Orders = [.. dueTomorrow] }) { Seeds = 1 }.Run();
        Assert.InRange(result.Design!.RobotCount, 2, 10);
        Assert.InRange(result.Scenario!.Run().Summary.OpenSeconds!.Value, Hour, 2 * Hour);
    }

    [Fact]
    public void LoadedOrdersKeepTheirTimesOfDayAgainstTheShifts()
    {
        var orders = OrderReader.Read(new("f", "order,sku,units,release\no1,mug,1,2026-03-02 05:00"), new()).Orders;
        var options = new FleetOptions { Shifts = [new(new(6, 0), new(14, 0))], Kinematics = new() };
        var summary = new Scenario(_floor) { Orders = orders, Options = options, RobotCount = 1 }.Run().Summary;
        Assert.InRange(summary.Seconds!.Value, Hour, 1.1 * Hour);
    }

    [Fact]
    public void WhereNothingIsEnoughTheTrialsSayWhatWouldHelp()
    {
        var result = new Sizing(Morning(700) with { Stations = 1 }).Run();
        Assert.Equal((SizingStatus.NothingIsEnough, null), (result.Status, result.Design));
        Assert.Equal(Equipment.Stations, result.WhatIfs.MinBy(whatIf => whatIf.Run.Late)!.Trial.Added);
    }

    [Fact]
    public void NothingIsRecommendedOnStockThatCannotFillTheOrders()
    {
        var morning = Morning(30);
        string absent = morning.Orders![0].Lines[0].Sku;
        morning = morning with { Stock = [.. StockEntry.For(_floor, morning.Orders).Where(entry => entry.Sku != absent)] };
        Assert.Equal(SizingStatus.ShortOfStock, new Sizing(morning).Run().Status);
        Assert.Equal(SizingStatus.Found, new Sizing(morning with { SkipsShortOrders = true }) { Seeds = 1 }.Run().Status);
    }

    [Fact]
    public void ChargersMustMakeUpForTheDayBeforeTheNext()
    {
        // The shift takes most of each battery, and a night on a charger fills only one.
        var slow = new RobotType("slow") { RunHours = 2, StandbyHours = 1000, ChargeHours = 22 };
        var day = new DesignDay(Morning(900) with { Options = Morning(1).Options with { RobotTypes = [slow] } });
        DayRun With(int chargers) => day.Run(new(new(new Dictionary<string, int> { ["slow"] = 4 }, 3, chargers), 0), default);
        Assert.Equal((true, false), (With(chargers: 1).RunsDown, With(chargers: 4).RunsDown));
    }

    [Fact]
    public void TheCostIsTheEquipmentOverItsYearsAndThePickersHours()
    {
        var costs = SpaceWith(_prices).Costs;
        var design = new Design(new Dictionary<string, int> { ["fast"] = 2, ["cheap"] = 1 }, Stations: 2, Chargers: 1);
        Assert.Equal((2 * 32_000 + 24_000 + 2 * 25_000 + 6000) / 5.0 + 24 * 2 * 2 * 250, costs.Yearly(design));
    }

    // The runs are stood in for by a rule, so that the search can be held against every design, for many demands and prices.
    [Fact]
    public void TheSearchComesWithinThreePercentOfTheCheapestInATenthOfTheTries()
    {
        var random = new Random(1);
        Prices[] lists = [_prices, _prices with { PickerHour = 0 }, _prices with { Station = 5000, PickerHour = 3 }];
        foreach (var prices in lists)
        {
            var space = SpaceWith(prices);
            for (int trial = 0; trial < 40; trial++)
            {
                var (demand, cheapRate) = (1 + 8 * random.NextDouble(), 0.6 + 0.3 * random.NextDouble());
                bool IsEnough(Design design)
                {
                    double robots = design.Robots.Sum(type => type.Value * (type.Key == "fast" ? 1 : cheapRate));
                    return Math.Min(robots, Math.Min(3.5 * design.Stations, 5 * design.Chargers)) >= demand;
                }

                var all = (from fast in Enumerable.Range(0, 12)
                           from cheap in Enumerable.Range(0, 16)
                           from stations in Enumerable.Range(1, _floor.Stations.Count)
                           from chargers in Enumerable.Range(1, 4)
                           let robots = new Dictionary<string, int> { ["fast"] = fast, ["cheap"] = cheap }
                           select new Design(robots, stations, chargers)).ToList();
                HashSet<Design> tried = [];
                int? LateWith(Design design)
                {
                    tried.Add(design);
                    return IsEnough(design) ? 0 : null;
                }

                var found = new DesignSearch(space, LateWith).Cheapest();
                var best = all.Where(IsEnough).MinBy(space.Costs.Yearly)!;
                Assert.True(
                    space.Costs.Yearly(found!) <= 1.03 * space.Costs.Yearly(best), $"{found!.Mix} {found}, not {best.Mix} {best}");
                Assert.InRange(tried.Count, 1, all.Count(design => design.Robots.Values.Contains(0)) / 10);
            }
        }
    }

    [Fact]
    public void AWinnerThatIsLateOnFreshSeedsGivesWayToTheNext()
    {
        var day = new DesignDay(Morning(200));
        DayRun Run(DayTrial trial) => new() { Late = trial.Design.RobotCount >= (trial.Seed == 0 ? 3 : 4) ? 0 : 9 };
        var result = new SizingCourse(day, new(day, prices: null, onTime: 99.5), seeds: 4, new(Run, _ => true)).Follow();
        Assert.Equal((4, 1), (result.Design!.RobotCount, result.Design.Stations));
    }

    private static DesignSpace SpaceWith(Prices prices) =>
        new(new(Morning(200) with { Options = Morning(1).Options with { RobotTypes = _types } }), prices, onTime: 99.5);
}
