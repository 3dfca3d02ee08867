namespace Aisleway.Tests;

public class OrderTests
{
    private static readonly Layout _blocks = Layout.Blocks(3, 3);

    private static Order Of(string id, params (string Sku, int Units)[] lines) =>
        new(id, lines.Select(line => new OrderLine(line.Sku, line.Units)));

    private static Fleet OneRobot(string rows, OrderOptions options, int pickTime = 0) =>
        Runs.NewFleet(rows, [(0, 0)], new() { Orders = options, PickTime = pickTime });

    private static CheckedRun Run(IReadOnlyList<Order> book, IReadOnlyList<StockEntry> stock, OrderOptions options, int robots = 8)
    {
        var fleet =
            new Fleet(_blocks, Robot.AtRandom(_blocks, robots), new() { Orders = options with { Stock = stock }, Threads = 1 });
        fleet.Orders.Add(book);
        return Runs.ToEnd(fleet);
    }

    private static CheckedRun Run(IReadOnlyList<Order> book, OrderOptions options) =>
        Run(book, StockEntry.For(_blocks, book), options);

    private static Dictionary<string, int> EndsOf(CheckedRun run) =>
        run.Events.Where(entry => entry.Event.Kind == FleetEventKind.Take)
        .AggregateBy(entry => entry.Event.OrderId!, 0, (_, entry) => entry.Step).ToDictionary();

    [Fact]
    public void OneVisitServesSeveralOrdersInTheTimeOfTheirUnits()
    {
        var fleet =
            OneRobot("S..P", new() { Stock = [new(new(0, 0), "mug", 5), new(new(0, 0), "pen", 1)], UnitTime = 4 }, pickTime: 2);
        fleet.Orders.Add(Of("a", ("mug", 2), ("pen", 1)), new Order("b", [new("mug", 1)]) { Due = 10 });
        var summary = Runs.ToEnd(fleet).Summary;
        Assert.Equal((3 + 2 + 4 * 4 + 3, 1L, 2, 4L), (summary.Steps, summary.Lifts, summary.OrdersDone, summary.UnitsPicked));
        Assert.Equal((3L, 4.0, 0), (summary.Orders!.LinesPicked, summary.Orders.UnitsPerVisit, summary.Orders.Late));
        Assert.Equal((9 + 21) / 2.0, summary.Orders.OrderTimeMean);
        Assert.Equal([new StockEntry(new(0, 0), "mug", 2)], fleet.Orders.Stock());
    }

    [Fact]
    public void LatenessIsReported()
    {
        var fleet = OneRobot("S..P", new() { Stock = [new(new(0, 0), "mug", 5)], UnitTime = 4 });
        fleet.Orders.Add(new Order("a", [new("mug", 2)]) { Due = 4 });
        var figures = Runs.ToEnd(fleet).Summary.Orders!;
        Assert.Equal((1, 3 + 8 - 4.0), (figures.Late, figures.LatenessMost));
    }

    [Fact]
    public void ALineThatCannotBeFilledIsReportedAndTakesNothingFromThoseThatCan()
    {
        var fleet = OneRobot("S.P", new() { Stock = [new(new(0, 0), "mug", 3), new(new(0, 0), "pen", 1)] });
        fleet.Orders.Add(Of("a", ("mug", 5), ("pen", 1)), Of("b", ("mug", 2)), Of("c", ("cap", 1)));
        var summary = Runs.ToEnd(fleet).Summary;
        Assert.Equal([new("a", "mug", 5), new("c", "cap", 1)], summary.Orders!.Shortages);
        Assert.Equal((1, 2, 3L), (summary.OrdersDone, summary.Orders.Short, summary.UnitsPicked));
        Assert.Equal(
            [OrderState.Short, OrderState.Done, OrderState.Unfillable], "abc".Select(id => fleet.Orders.StatusOf($"{id}")!.State));
    }

    [Fact]
    public void AnOrderThatWaitsForGoodsHoldsNoSlotAndGoesOnOnceTheyAreStowed()
    {
        var fleet = OneRobot("S.P/R..", new() { Stock = [new(new(0, 0), "mug", 2)], Slots = 1, UnitTime = 1 });
        fleet.Orders.Receive(new Receipt("g", "cap", 1) { Release = 100 });
        fleet.Orders.Add(Of("waits", ("mug", 1), ("cap", 1)), Of("other", ("mug", 1)));
        OrderState? meanwhile = null;
        var ends = EndsOf(Runs.ToEnd(fleet, step => meanwhile = step == 50 ? fleet.Orders.StatusOf("waits")!.State : meanwhile));
        Assert.Equal(OrderState.AwaitingGoods, meanwhile);
        Assert.InRange(ends["other"], 0, 10);
        Assert.InRange(ends["waits"], 100, 120);
    }

    [Fact]
    public void GoodsWithNoRoomStopTheRunWithTheCause()
    {
        var fleet = OneRobot("S.P/R..", new() { Stock = [new(new(0, 0), "mug", 2)], ShelfCapacity = 3 });
        fleet.Orders.Receive(new Receipt("g", "cap", 4));
        fleet.Orders.Add(Of("a", ("cap", 2)));
        Runs.Record(fleet, 1000);
        Assert.Equal(RunStatus.Blocked, fleet.Outcome);
        Assert.Contains("receipt 'g' has 3 units for which no shelf within reach has room", fleet.Stall);
        Assert.Contains("order 'a' waits for goods: 2 of 'cap'", fleet.Stall);
    }

    [Fact]
    public void AnOrderMayWaitForStockThatNobodyHasAnnounced()
    {
        var fleet = OneRobot("S.P", new() { WaitsForStock = true });
        fleet.Orders.Add(Of("a", ("mug", 1)));
        fleet.Run();
        Assert.Equal(OrderState.AwaitingGoods, fleet.Orders.StatusOf("a")!.State);
        fleet.Orders.Correct(new(new(0, 0), "mug", 1));
        Assert.Equal(1, fleet.Run().OrdersDone);
    }

    [Fact]
    public void ALineWithALocationIsTakenFromThatShelf()
    {
        var fleet = OneRobot("S.S.P/.....", new() { Stock = [new(new(0, 0), "mug", 2), new(new(2, 0), "mug", 2)] });
        fleet.Orders.Add(new Order("a", [new("mug", 2) { Location = new(0, 0) }]), Of("b", ("mug", 1)));
        Runs.ToEnd(fleet);
        Assert.Equal([new StockEntry(new(2, 0), "mug", 1)], fleet.Orders.Stock());
    }

    [Fact]
    public void AShelfOnARobotThatIsDownForGoodIsReplacedByAnother()
    {
        StockEntry[] stock = [new(new(4, 0), "mug", 1), new(new(0, 0), "mug", 1)];
        var options = new FleetOptions { Orders = new() { Stock = stock }, Faults = [new("r0", 1, null)] };
        var fleet = Runs.NewFleet("S...S.../.......P/........", [(4, 0), (0, 2)], options);
        fleet.Orders.Add(Of("a", ("mug", 1)));
        Assert.Equal(1, Runs.Record(fleet, 1000).Summary.OrdersDone);
        Assert.Equal([stock[0]], fleet.Orders.Stock());
    }

    [Fact]
    public void BooksThatDifferOnlyBeyondTheBacklogRunAlikeUntilThatComesIntoView()
    {
        var book = Order.AtRandom(_blocks, 200, seed: 1);
        var other = Order.AtRandom(_blocks, 150, seed: 2)
            .Select(order => new Order($"x{order.Id}", order.Lines) { Priority = 0, Due = 5 });
        Order[] changed = [.. book.Take(120), .. other];
        var stock = StockEntry.For(_blocks, [.. book, .. other]);
        var (first, second) = (Run(book, stock, new() { Backlog = 30 }), Run(changed, stock, new() { Backlog = 30 }));
        int inView = first.Events.First(entry => entry.Event.OrderId == book[120].Id).Step;
        Assert.InRange(inView, 200, int.MaxValue);
        Assert.Equal(first.Trace.Split('\n')[..(inView + 1)], second.Trace.Split('\n')[..(inView + 1)]);
        Assert.NotEqual(first.Trace.Split('\n')[inView + 1], second.Trace.Split('\n')[inView + 1]);
    }

    [Fact]
    public void ChoosingShelvesAndOrdersTogetherSavesVisits()
    {
        var book = Order.AtRandom(_blocks, 300);
        long Lifts(OrderRules rules) => Run(book, new() { Rules = rules }).Summary.Lifts;
        Assert.InRange(Lifts(OrderRules.Auto), 0, 0.6 * Lifts(OrderRules.FirstCome));
    }

    [Theory]
    [InlineData(OrderRules.Auto)]
    [InlineData(OrderRules.FirstCome)]
    public void OrdersWithAPriorityGoFirst(OrderRules rules)
    {
        Order[] book = [.. Order.AtRandom(_blocks, 300)
            .Select((order, at) => new Order(order.Id, order.Lines) { Priority = at % 10 == 9 ? 1 : null })];
        var run = Run(book, new() { Rules = rules });
        var ends = EndsOf(run);
        Assert.InRange(book.Where(order => order.Priority == 1).Max(order => ends[order.Id]), 0, 0.4 * run.Summary.Steps);
    }

    [Fact]
    public void FewOrdersAreLateThoughTheBookRunsAgainstTheirDueTimes()
    {
        var book = Order.AtRandom(_blocks, 300);
        var blind = Run(book, new());
        int length = blind.Summary.Steps;
        Order[] dated = [.. book
            .Select((order, at) => new Order(order.Id, order.Lines) { Due = (int)(length * (1.5 - 1.2 * at / 300)) })];
        var ends = EndsOf(blind);
        int lateIfIgnored = dated.Count(order => ends[order.Id] > order.Due);
        Assert.InRange(lateIfIgnored, 30, 300);
        Assert.InRange(Run(dated, new()).Summary.Orders!.Late, 0, lateIfIgnored / 5);
    }

    [Fact]
    public void AStreamOfUrgentOrdersStarvesNoOther()
    {
        StockEntry[] stock = [new(new(0, 0), "rare", 1), new(new(9, 0), "common", 100_000)];
        var fleet = OneRobot("S........S./..........P", new() { Stock = stock, UnitTime = 1, Backlog = 10 });
        fleet.Orders.Add(Of("old", ("rare", 1)));
        fleet.Orders.Add(Enumerable.Range(0, 5000).Select(number => new Order($"o{number}", [new("common", 1)]) { Priority = 0 }));
        while (fleet.Orders.StatusOf("old")!.State != OrderState.Done) fleet.Step();
        Assert.InRange(fleet.Summarise().OrdersDone, 10, 2500);
    }

    [Fact]
    public void SharedTripsLiftAShelfOnceForItsTasksAtTwoStations()
    {
        var fleet = Runs.NewFleet("S...P/....P", [(0, 0)], new() { ShareTrips = true, PickTime = 3 });
        fleet.Add("abc".Select((id, at) => new PickTask($"{id}", new(0, 0)) { Station = new(4, at % 2) }));
        var summary = Runs.ToEnd(fleet).Summary;
        Assert.Equal((1L, 4 + 1 + 5 + 3 * 3), (summary.Lifts, summary.Steps));
    }

    [Theory]
    [InlineData("a", "mug", 0, "order 'a' has 0 units of 'mug'")]
    [InlineData("a", " ", 1, "order 'a' has units with no SKU")]
    [InlineData("", "mug", 1, "an order has no id")]
    [InlineData("good", "mug", 1, "duplicate order id 'good'")]
    public void ABadOrderIsRefusedAndSoAreThoseWithIt(string id, string sku, int units, string cause)
    {
        var fleet = OneRobot("S.P", new());
        Assert.Contains(
            cause, Assert.Throws<InputException>(() => fleet.Orders.Add(Of("good", ("mug", 1)), Of(id, (sku, units)))).Message);
        Assert.Null(fleet.Orders.StatusOf("good"));
    }

    [Fact]
    public void StockAndReceiptsThatDoNotSuitTheFloorAreRefused()
    {
        string Refusal(Action act) => Assert.Throws<InputException>(act).Message;
        Assert.Contains("(1, 0) is floor", Refusal(() => OneRobot("S.P", new() { Stock = [new(new(1, 0), "mug", 1)] })));
        Assert.Contains(
            "capacity is 3", Refusal(() => OneRobot("S.P", new() { Stock = [new(new(0, 0), "mug", 4)], ShelfCapacity = 3 })));
        Assert.Contains(
            "replenishment station (R)", Refusal(() => OneRobot("S.P", new()).Orders.Receive(new Receipt("g", "mug", 1))));
    }
}
