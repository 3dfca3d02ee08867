namespace Aisleway.Tests;

public sealed class AbsentPickerTests
{
    private const int Steps = 1800, StepsForAUnit = 6;

    private static readonly Floor _floor = new Scenario(Layout.Blocks(6, 6)) { Stations = 6 }.StaffedFloor;

    /// <summary>The units that the pickers take, if one never answers or has never logged on.</summary>
    private static long UnitsWithout(int absent, bool isLoggedOff, bool isRealTime)
    {
        var options = new FleetOptions
        {
            Seed = absent,
            Kinematics = isRealTime ? new() : null,
            Orders = new() { ConfirmsPicks = true, WaitsForStock = true, Backlog = 200 },
        };
        var fleet = new Scenario(_floor) { RobotCount = 16, OrderCount = 3000, Options = options }.NewFleet();
        if (isLoggedOff) fleet.Warehouse.SetLoggedOff(_floor.StationCells[absent], isOff: true);
        int ticks = fleet.Warehouse.State.Clock.TicksPerStep;
        var worked = _floor.Stations.Where((_, index) => index != absent).ToDictionary(station => station, _ => 0);
        while (fleet.Step().Number < Steps * ticks)
        {
            foreach (var station in worked.Keys)
            {
                if (fleet.Orders.PickAt(station) is not { } pick || ++worked[station] < pick.Units * StepsForAUnit * ticks)
                    continue;
                fleet.Orders.Confirm(station, pick.Units);
                worked[station] = 0;
            }
        }

        return fleet.Summarise().UnitsPicked;
    }

    [Fact]
    public void EveryOrderIsDoneThoughPickersKeepGoingAway()
    {
        var floor = Layout.Parse("..........\n.SS.SS...P\n.SS.SS....\n..........\n.SS.SS....\n.........P");
        for (int seed = 0; seed < 12; seed++)
        {
            var random = new Random(seed);
            var rules = new OrderOptions { ConfirmsPicks = true, Slots = 2, UnitTime = 1, PickerTimeout = 10 };
            var options = new FleetOptions { Seed = seed, Kinematics = seed % 2 == 0 ? null : new(), Orders = rules };
            var fleet = new Scenario(floor) { RobotCount = 4, OrderCount = 12, Options = options }.NewFleet();
            int ticks = fleet.Warehouse.State.Clock.TicksPerStep;
            while (fleet.Step().Number < 10_000 * ticks && !fleet.IsFinished)
            {
                foreach (var station in floor.Stations.Where(_ => random.Next(20 * ticks) == 0))
                    if (fleet.Orders.PickAt(station) is { } pick) fleet.Orders.Confirm(station, pick.Units);
            }

            Assert.Equal((seed, true, 12), (seed, fleet.IsFinished, fleet.Summarise().OrdersDone));
        }
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(2, true)]
    public void FiveStationsBesideASilentOneDoNearlyWhatFiveDoAlone(int absent, bool isRealTime)
    {
        var (beside, alone) =
            (UnitsWithout(absent, isLoggedOff: false, isRealTime), UnitsWithout(absent, isLoggedOff: true, isRealTime));
        Assert.True(alone > 300 && beside >= 0.9 * alone, $"{beside} units against {alone}");
    }
}
