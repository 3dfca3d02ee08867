namespace Aisleway.Tests;

public class RobotTypeTests
{
    private static readonly RobotType _sheet = new("fast")
    {
        Speed = 2,
        Acceleration = 0.8,
        Braking = 1.6,
        TurnRate = 60,
        LoadedSpeed = 1.5,
        LoadedAcceleration = 0.5,
        LoadedBraking = 0.75,
        LoadedTurnRate = 30,
        LiftTime = 3,
    };

    private static Fleet OneRobot(Layout layout, FleetOptions? options = null, RobotType? type = null) =>
        Runs.NewFleet(layout, [(0, 0)], (options ?? new()) with { RobotTypes = [type ?? _sheet] });

    private static double[] SecondsOf(CheckedRun run, FleetEventKind kind) => [.. run.Of(kind).Select(each => each.Seconds!.Value)];

    private static double Cruise(double metres, double speed, double acceleration, double braking) =>
        metres / speed + speed / (2 * acceleration) + speed / (2 * braking);

    [Fact]
    public void RunsAndTurnsTakeTheTimesOfTheSheetEmptyAndLoaded()
    {
        var layout = Layout.Parse("..........S\n##########.\n##########.\n##########.\n##########P");
        var fleet = OneRobot(layout, new() { PickTime = 5, Kinematics = new() { CellSize = 1.1, CellSizeY = 1.35 } });
        fleet.Add(new PickTask("t", new(10, 0)));
        var run = Runs.ToEnd(fleet);

        double lift = SecondsOf(run, FleetEventKind.Lift)[0], pick = SecondsOf(run, FleetEventKind.Pick)[0];
        double loaded = Cruise(4 * 1.35, 1.5, 0.5, 0.75);
        Assert.Equal(Cruise(11, 2, 0.8, 1.6) + 3, lift, 1e-6);
        // The loaded path is planned in the tick after the lift.
        Assert.InRange(pick - lift - (90.0 / 30 + loaded + 5), -1e-6, 0.2);
        Assert.Equal(180.0 / 30 + loaded + 3, SecondsOf(run, FleetEventKind.Drop)[0] - pick, 1e-6);
        Assert.Equal(11 + 8 * 1.35, run.Summary.Metres!.Value, 1e-9);
    }

    [Fact]
    public void ARunTooShortForTheTopSpeedPeaksWhereBrakingMustBegin()
    {
        var fleet = OneRobot(Layout.Parse(".S.P"));
        fleet.Add(new PickTask("t", new(1, 0)));
        Assert.Equal(Math.Sqrt(2 * (0.8 + 1.6) / (0.8 * 1.6)) + 3, SecondsOf(Runs.ToEnd(fleet), FleetEventKind.Lift)[0], 1e-6);
    }

    [Fact]
    public void ARideTakesItsTimeForEachLevelAndNeedsNoTurn()
    {
        var layout = new Layout(["P....E#####", "#####E#####", "#####E....S"], refuse: null, levels: 3);
        var fleet = OneRobot(layout, new() { Kinematics = new() { ElevatorTime = 7 } });
        fleet.Add(new PickTask("t", new(10, 0) { Level = 2 }));
        var run = Runs.ToEnd(fleet);

        double[] rides = SecondsOf(run, FleetEventKind.Ride);
        double loaded = Cruise(5, 1.5, 0.5, 0.75);
        Assert.Equal(Cruise(5, 2, 0.8, 1.6) + 14, rides[0], 1e-4);
        Assert.Equal(Cruise(5, 2, 0.8, 1.6) + 3, SecondsOf(run, FleetEventKind.Lift)[0] - rides[0], 1e-4);
        Assert.Equal(loaded + 14 + loaded + 3, SecondsOf(run, FleetEventKind.Drop)[0] - rides[2] + 14 + loaded, 1e-4);
        Assert.Equal(3, run.Summary.Rides);
    }

    [Fact]
    public void OfTwoIdleRobotsTheOneThatDeliversSoonerGoes()
    {
        var layout = Layout.Parse($"....S{new string('.', 40)}P\n{new string('.', 46)}");
        Robot[] robots = [new("near", new(3, 0)) { Type = "slow" }, new("far", new(0, 1)) { Type = "fast" }];
        var fleet = new Fleet(layout, robots, new() { RobotTypes = [_sheet, new("slow") { Speed = 0.5 }] });
        fleet.Add(new PickTask("t", new(4, 0)));
        var types = Runs.ToEnd(fleet).Summary.Types!;
        Assert.Equal([("fast", 1L), ("slow", 0L)], types.Select(type => (type.Name, type.Lifts)));
    }

    [Fact]
    public void AShelfLeavesWhileThePickerPutsTheLastLineAway()
    {
        StockEntry[] stock = [new(new(1, 0), "a", 9), new(new(1, 0), "b", 9)];
        var options = new FleetOptions { Orders = new() { Stock = stock, UnitTime = 4.5, LineTime = 3, PutTime = 2 } };
        var fleet = OneRobot(Layout.Parse(".S..P"), options);
        fleet.Orders.Add(new Order("o", [new("a", 2), new("b", 1)]));
        var run = Runs.ToEnd(fleet);

        double[] takes = SecondsOf(run, FleetEventKind.Take);
        double drive = Math.Sqrt(2 * 3 * (0.5 + 0.75) / (0.5 * 0.75));
        Assert.InRange(takes[0] - SecondsOf(run, FleetEventKind.Lift)[0] - drive - (3 + 9 - 2), -1e-6, 0.2);
        Assert.Equal(3 + 4.5, takes[1] - takes[0], 1e-6);
        Assert.Equal(180.0 / 30 + drive + 3, SecondsOf(run, FleetEventKind.Drop)[0] - takes[1], 1e-6);
    }

    [Fact]
    public void PicksAreOrderedSoThatAShelfTurnsOnceForEachFace()
    {
        var stock = "BABCAB".Select((face, index) => new StockEntry(new(1, 0), $"s{index}", 1) { Face = face }).ToList();
        var fleet = OneRobot(Layout.Parse(".S..P"), new() { Orders = new() { Stock = stock } }, _sheet with { FaceTime = 4 });
        var pairs = stock.Select(entry => new OrderLine(entry.Sku, 1)).Chunk(2);
        fleet.Orders.Add(pairs.Select((lines, index) => new Order($"o{index}", lines)));
        var run = Runs.ToEnd(fleet);
        Assert.Equal((1, 2), (run.Summary.Lifts, run.Summary.FaceTurns));
    }

    [Fact]
    public void OfTwoShelvesTheOneThatNeedNotTurnComes()
    {
        StockEntry[] stock = [new(new(2, 0), "a", 1) { Face = 'B' }, new(new(1, 0), "a", 1)];
        var layout = Layout.Parse(".SS..\n....P");
        var fleet = OneRobot(layout, new() { Orders = new() { Stock = stock } }, _sheet with { FaceTime = 8 });
        fleet.Orders.Add(new Order("o", [new("a", 1)]));
        Assert.Equal(0, Runs.ToEnd(fleet).Summary.FaceTurns);
    }

    [Fact]
    public void ABadSheetIsRefusedWithItsCause()
    {
        string Refusal(RobotType type) =>
            Assert.Throws<InputException>(() => OneRobot(Layout.Parse($".C{new string('.', 200)}SP"), type: type)).Message;

        Assert.Contains("'fast' has the loaded speed 0", Refusal(_sheet with { LoadedSpeed = 0 }));
        Assert.Contains("1.2 m across, too large for an aisle", Refusal(_sheet with { Radius = 0.6 }));
        Assert.Contains("how long that takes to charge", Refusal(_sheet with { RunHours = 8 }));
        Assert.Contains("the shelf at (202, 0) needs a battery of", Refusal(_sheet with { RunHours = 0.05, ChargeHours = 1 }));
        Assert.Contains("what they use in standby", Refusal(_sheet with { RunHours = 1, StandbyHours = 2, ChargeHours = 2 }));
    }
}
