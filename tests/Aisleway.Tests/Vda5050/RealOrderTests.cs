using Aisleway.Server.Running;

namespace Aisleway.Tests;

/// <summary>Orders and shared trips on real robots, whose fleet is made anew whenever they regroup.</summary>
[Trait("Category", "Vda5050")]
public sealed class RealOrderTests
{
    private static readonly Robot[] _robots = [new("a", new(1, 1)), new("b", new(11, 7))];
    private static readonly Cell[] _shelves = [.. Rig.Floor.Shelves.OrderBy(shelf => shelf.X + shelf.Y).Take(2)];
    private static readonly StockEntry[] _stock = [new(_shelves[0], "A", 5), new(_shelves[1], "B", 5)];

    private static FleetOptions WithStock(bool confirmsPicks = false) => new()
    {
        Orders = new() { Stock = _stock, UnitTime = 1, ConfirmsPicks = confirmsPicks },
    };

    private static Task<int> Order(Rig rig, params OrderLine[] lines) =>
        rig.Service.Do(() => rig.Service.AddOrders([new("o", lines)]));

    private static async Task Regroup(Rig rig)
    {
        await rig.Do(() => rig.Service.Link!.Halt());
        await rig.UntilRunning();
    }

    private static async Task AssertAllShelvesAreDown(Rig rig)
    {
        await rig.Until(() => rig.Service.Snapshot.Figures.RobotsBusy == 0, "the trips are over");
        Assert.DoesNotContain(rig.Demo.Robots, robot => robot.State.IsLoaded);
        Assert.Empty(rig.Service.Snapshot.Attention);
        Assert.Empty(rig.Mishaps);
    }

    [Fact]
    public async Task APickOutlastsARestartAndARegrouping()
    {
        using var rig = new Rig(_robots, WithStock(confirmsPicks: true));
        await Order(rig, new("A", 2), new("B", 1));
        for (int line = 0; line < 2; line++)
        {
            string? Waiting() =>
                rig.Service.Snapshot.Slots.Select(station => station.Pick?.Id).FirstOrDefault(id => id is not null);
            await rig.Until(() => Waiting() is not null, "a pick waits");
            string id = Waiting()!;
            if (line == 0) rig.Restart();
            await Regroup(rig);
            await rig.Service.Do(() => rig.Service.Confirm(id, units: null));
        }
        await AssertAllShelvesAreDown(rig);
        Assert.Equal((1, 3), (rig.Service.Snapshot.Figures.Orders!.Done, rig.Service.Snapshot.Figures.Orders.UnitsPicked));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task AShelfThatIsLiftedForACancelledOrderGoesBack(bool restarts)
    {
        using var rig = new Rig(_robots, WithStock());
        await rig.UntilRunning();
        rig.Demo.Robots[0].IsHeldUp = true;
        await Order(rig, new OrderLine("A", 1));
        await rig.UntilLiftIsOnOrder();
        await rig.Do(() => rig.Service.CancelOrder("o", force: false));
        await rig.Do(rig.Service.Step);
        if (restarts) rig.Restart();
        rig.Demo.Robots[0].IsHeldUp = false;
        await rig.Until(() => rig.Lifts == 1, "the shelf is lifted all the same");
        await AssertAllShelvesAreDown(rig);
    }

    [Fact]
    public async Task TasksShareOneLiftAcrossARegrouping()
    {
        using var rig = new Rig(_robots, new() { ShareTrips = true });
        await rig.Service.Add([new PickTask("t1", _shelves[0]), new PickTask("t2", _shelves[0])]);
        await rig.Until(() => rig.Lifts == 1, "the shelf is lifted");
        await rig.Service.Add([new PickTask("t3", _shelves[0])]);
        await Regroup(rig);
        await rig.Until(() => rig.Service.Snapshot.Figures.TasksDone == 3, "all are picked");
        await AssertAllShelvesAreDown(rig);
        Assert.Equal(1, rig.Lifts);
    }
}
