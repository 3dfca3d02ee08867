namespace Aisleway.Tests;

public sealed class StationUseTests
{
    private static RunSummary Run(Layout floor, int robots, int orders, OrderOptions options, int seed = 0)
    {
        var book = Order.AtRandom(floor, orders, seed);
        options = options with { Stock = StockEntry.For(floor, book) };
        var fleet =
            new Fleet(floor, Robot.AtRandom(floor, robots, seed), new() { Orders = options, Kinematics = new(), Seed = seed });
        fleet.Orders.Add(book);
        return Runs.ToEnd(fleet).Summary;
    }

    [Fact]
    public void StationsInARowShareTheWork()
    {
        var floor = Layout.Parse("""
            .............
            .SSSS.SSSS..P
            .SSSS.SSSS..P
            ............P
            .SSSS.SSSS..P
            .SSSS.SSSS...
            .............
            """);
        var stations = Run(floor, robots: 7, orders: 300, new()).Stations;
        Assert.InRange(stations.Max(station => station.IdleShare) - stations.Min(station => station.IdleShare), 0, 0.2);
    }

    [Fact]
    public void TheNextShelfArrivesWhileThePickerPutsUnitsAway()
    {
        var summary = Run(Layout.Blocks(3, 3), robots: 16, orders: 250, new() { UnitTime = 12, PutTime = 8, Backlog = 60 });
        Assert.InRange(summary.StationUse, 0.88, 1);
    }
}
