namespace Aisleway.Tests;

/// <summary>Which orders a scenario runs.</summary>
public class WorkingDayTests
{
    private const double Hour = 3600;

    private static readonly Layout _floor = Layout.Blocks(2, 2);
    private static readonly FleetOptions _midnight = new() { Start = new(2026, 3, 16), Kinematics = new() };
    private static readonly FleetOptions _dayShift = _midnight with { Shifts = [new(new(6, 0), new(22, 0))] };

    private static Order At(string id, double hours, int units = 1) => new(id, [new("mug", units)]) { Release = hours * Hour };

    private static Scenario Of(FleetOptions options, params Order[] orders) => new(_floor) { Options = options, Orders = orders };

    private static string TimesOf(Scenario day) =>
        string.Join(", ", day.Orders!.Select(order => $"{order.Id} {day.Options.Start!.Value.AddSeconds(order.Release):d HH}"));

    [Fact]
    public void TheBusiestDayIsThatWithTheMostWorkEvenYearsOn()
    {
        var scenario = Of(_midnight, At("a", 9), At("b", 10), At("c", 24 * 1096 + 9, units: 50));
        Assert.Equal("c 16 09", TimesOf(scenario.OnDay()));
        Assert.Equal("a 16 09, b 16 10", TimesOf(scenario.OnDay(new(2026, 3, 16))));
        Assert.Contains(
            "from 2026-03-16 to 2029-03-16", Assert.Throws<InputException>(() => scenario.OnDay(new(2026, 3, 17))).Message);
    }

    [Fact]
    public void OrdersThatComeAfterClosingAreTheNextDaysWork()
    {
        var scenario = Of(_dayShift, At("a", 9), At("b", 23), At("c", 24 + 9), At("d", 24 + 23));
        Assert.Equal("b 16 23, c 17 09", TimesOf(scenario.OnDay()));
    }

    [Fact]
    public void ALoneDaysLateOrdersStandForThoseOfTheEveningBefore()
    {
        var day = Of(_dayShift, At("a", 9), At("b", 10), At("c", 23)).OnDay();
        Assert.Equal("a 16 09, b 16 10, c 15 23", TimesOf(day));
        Assert.Equal(TimesOf(day), TimesOf(day.OnDay()));
    }

    [Fact]
    public void ALeadTimeCountsOpenHoursAndLeavesGivenDueTimes()
    {
        var scenario =
            Of(_dayShift, At("night", 3), At("day", 9), At("own", 9).At(9 * Hour, 20 * Hour)) with { LeadTime = 2 * Hour };
        Assert.Equal([8, 11, 20], scenario.SetUp().Orders.Select(order => order.Due!.Value / Hour));
    }

    [Theory]
    [InlineData(30, 260)]
    [InlineData(-25, 150)]
    public void GrowthScalesTheOrdersAndLeavesNoneShort(double percent, int expected)
    {
        var orders = Order.AtRandom(_floor, 200);
        var exact = orders.SelectMany(order => order.Lines).Select(line => new StockEntry(_floor.Shelves[0], line.Sku, line.Units));
        var summary = new Scenario(_floor) { Orders = orders, Stock = [.. exact], Growth = percent }.Run().Summary;
        Assert.Equal((expected, 0), (summary.OrdersDone, summary.Orders!.Short));
    }

    [Fact]
    public void OrdersThatTheStockCannotFillMayBeLeftOut()
    {
        var scenario = Of(new(), At("a", 0, 3), At("b", 0, 3), At("c", 0, 2)) with { Stock = [new(_floor.Shelves[0], "mug", 5)] };
        Assert.Equal(["a", "c"], (scenario with { SkipsShortOrders = true }).SetUp().Orders.Select(order => order.Id));
    }

    [Fact]
    public void MadeUpStockHasARareArticleOnOneShelfAndAMuchWantedOneOnAFew()
    {
        Order[] orders = [new("rare", [new("pen", 1)]), .. Enumerable.Range(0, 500).Select(number => At($"o{number}", 0))];
        var places = StockEntry.For(_floor, orders).CountBy(entry => entry.Sku).ToDictionary();
        Assert.Equal((1, 8), (places["pen"], places["mug"]));
    }
}
