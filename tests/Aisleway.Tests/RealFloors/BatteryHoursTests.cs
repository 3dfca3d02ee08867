namespace Aisleway.Tests;

public class BatteryHoursTests
{
    private const double RunHours = 1, ChargeHours = 0.25, QuarterHour = 900;

    private static readonly Layout _floor = Layout.Blocks(4, 4, chargers: 4);
    private static readonly RobotType _type = new("robot") { RunHours = RunHours, ChargeHours = ChargeHours };

    private static Fleet NewFleet(int robots, double? charge = null, RobotType? type = null, OrderOptions? orders = null) => new(
        _floor, Robot.AtRandom(_floor, robots).Select(robot => new Robot(robot.Id, robot.Start) { Charge = charge }),
        new() { RobotTypes = [type ?? _type], Orders = orders });

    private static int TicksIn(double hours) => (int)(hours * 3600 / 0.2);

    /// <summary>The tasks done in each quarter of an hour.</summary>
    private static int[] WorkSteadily(Fleet fleet, double hours)
    {
        var done = new int[(int)(hours * 4)];
        int added = 0;
        fleet.Run(
            step =>
            {
                for (; fleet.OpenTasks < 40; added++)
                    fleet.Add(new PickTask($"t{added}", _floor.Shelves[added * 37 % _floor.Shelves.Count]));
                int quarter = (int)Math.Min(done.Length - 1, fleet.Seconds / QuarterHour);
                done[quarter] += step.Events.ToArray().Count(happening => happening.Kind == FleetEventKind.Drop);
            },
            TicksIn(hours));
        return done;
    }

    [Theory]
    [InlineData(null)]
    [InlineData(1.0)]
    public void SteadyWorkPaysOnlyItsShareOfChargingAndPaysItEvenly(double? charge)
    {
        var fleet = NewFleet(5, charge);
        int[] quarters = WorkSteadily(fleet, 3 * RunHours);
        double without = WorkSteadily(NewFleet(5, type: new("robot")), hours: 1).Average();

        Assert.InRange(quarters.Min(), 0.7 * quarters.Average(), double.MaxValue);
        Assert.InRange(quarters.Average() / without, 0.95 * RunHours / (RunHours + ChargeHours), 0.95);
        Assert.InRange(fleet.Summarise().LeastCharge!.Value, 0.1, 1);
    }

    [Fact]
    public void AShortRunPaysItsShareToo()
    {
        var fleet = NewFleet(10);
        WorkSteadily(fleet, hours: 0.25);
        Assert.InRange(fleet.Summarise().ChargingShare, 0.15, 0.25);
    }

    [Fact]
    public void RobotsFillUpInALull()
    {
        var fleet = NewFleet(8, charge: 0.4);
        fleet.Add(new PickTask("later", _floor.Shelves[0]) { Release = 1300 });
        Runs.ToEnd(fleet);
        Assert.All(Enumerable.Range(0, 8), robot => Assert.InRange(fleet.ChargeShareOf(robot)!.Value, 0.85, 1));
    }

    [Fact]
    public void RobotsStayAtWorkAheadOfACutOff()
    {
        const int CutOff = 900;
        RunSummary UntilCutOff(int? due)
        {
            var orders = Order.AtRandom(_floor, 400).Select(order => new Order(order.Id, order.Lines) { Due = due }).ToList();
            var fleet = NewFleet(5, charge: 0.55, orders: new() { Stock = StockEntry.For(_floor, orders), UnitTime = 2 });
            fleet.Orders.Add(orders);
            return fleet.Run(lastStep: TicksIn(CutOff / 3600.0));
        }

        Assert.InRange(UntilCutOff(due: null).ChargingShare, 0.1, 0.25);
        Assert.InRange(UntilCutOff(CutOff).ChargingShare, 0, 0.02);
    }

    [Fact]
    public void WithTooFewChargersWorkSlowsAndNoBatteryRunsFlat()
    {
        var floor = Layout.Blocks(3, 3, chargers: 1);
        var type = _type with { RunHours = 0.5, StandbyHours = 4, ChargeHours = 0.2 };
        var fleet = Runs.Batch(floor, 12, 900, new() { RobotTypes = [type] });
        var summary = Runs.ToEnd(fleet).Summary;
        Assert.InRange(summary.LeastCharge!.Value, 0.02, 0.3);
        Assert.InRange(summary.ChargerUse, 0.6, 1);
    }
}
