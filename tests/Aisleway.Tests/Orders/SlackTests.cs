namespace Aisleway.Tests;

public sealed class SlackTests
{
    private const int Count = 240, Gap = 15;

    private static readonly Layout _floor = Layout.Blocks(3, 3);

    /// <summary>Orders that come one by one, each due so long after its release.</summary>
    private static RunSummary Run(Func<int, double?> leadOf, OrderOptions options, int gap = Gap)
    {
        Order Timed(Order order, int index) =>
            new(order.Id, order.Lines) { Release = gap * index, Due = gap * index + leadOf(index) };
        Order[] book = [.. Order.AtRandom(_floor, Count, seed: 3).Select(Timed)];
        options = options with { Stock = StockEntry.For(_floor, book) };
        var fleet = new Fleet(_floor, Robot.AtRandom(_floor, 10), new() { Orders = options, Threads = 1 });
        fleet.Orders.Add(book);
        return Runs.ToEnd(fleet).Summary;
    }

    private static RunSummary Prompt(Func<int, double?> leadOf, int gap = Gap) => Run(leadOf, new() { HoldTime = 0 }, gap);

    [Fact]
    public void OrdersThatAreNotDueForHoursShareTheirTrips()
    {
        var (held, prompt) = (Run(_ => 20_000, new()), Prompt(_ => 20_000));
        Assert.InRange(held.Lifts, 1, 0.7 * prompt.Lifts);
        Assert.Equal(0, held.Orders!.Late);
        // Once no more orders come, there is nothing to wait for.
        Assert.InRange(held.Steps, 0, prompt.Steps + 1200);
    }

    [Fact]
    public void NoneIsHeldUntilItIsLate()
    {
        static double? Lead(int index) => index % 4 == 0 ? 400 : index % 4 == 1 ? 1000 : 20_000;
        var (held, prompt) = (Run(Lead, new()), Prompt(Lead));
        Assert.Equal(0, held.Orders!.Late);
        Assert.InRange(held.Lifts, 1, 0.9 * prompt.Lifts);
    }

    [Fact]
    public void NoneIsHeldForLongerThanTheHoldTime() =>
        Assert.InRange(Run(_ => 50_000, new() { HoldTime = 900 }, gap: 60).Orders!.OrderTimeP95, 300, 900 + 200);

    [Theory]
    [InlineData(Gap, null)]
    [InlineData(0, 20_000.0)]
    public void OrdersWithNoDueTimeOrNoCompanyToComeAreNotHeld(int gap, double? lead)
    {
        var (usual, prompt) = (Run(_ => lead, new(), gap), Prompt(_ => lead, gap));
        Assert.Equal((prompt.Steps, prompt.Lifts), (usual.Steps, usual.Lifts));
    }
}
