namespace Aisleway.Cli;

/// <summary>Releases orders together, so that a run shows what a fleet can do, and not the pace at which they came.</summary>
internal static class Releases
{
    private const double Hour = 3600;

    public static Goods AllAtOnce(Goods goods) => goods.Orders.All(order => order.Release == 0) ? goods : Together(goods) with
    {
        Assumptions =
        [
            .. goods.Assumptions,
            "To show what a fleet can do, all orders are released at the start, whatever their dates (--all-at-once).",
            .. OnDemand(goods),
        ],
    };

    /// <summary>The orders and receipts of the sixty minutes in which most lines are released.</summary>
    public static Goods PeakHour(Goods goods, double stepTime, string source)
    {
        var orders = goods.Orders.OrderBy(order => order.Release).ToList();
        CheckTimed(goods, orders, source);
        double length = Hour / stepTime;
        double start = BusiestStart(orders, length);
        bool IsWithin(double release) => release >= start && release < start + length;
        var peak = goods with
        {
            StockedOrders = goods.Orders,
            Orders = [.. goods.Orders.Where(order => IsWithin(order.Release))],
            Receipts = [.. goods.Receipts.Where(receipt => IsWithin(receipt.Release))],
        };
        string from = goods.Dating is { } dating ? dating.Describe(dating.Start.AddSeconds(start * stepTime)) : $"step {start:N0}";
        var lines = peak.Orders.SelectMany(order => order.Lines).ToList();
        string finding = $"the peak hour begins at {from}, and has {peak.Orders.Count:N0} of the {orders.Count:N0} orders, "
            + $"with {lines.Count:N0} lines and {lines.Sum(line => (long)line.Units):N0} units";
        InputFile.Note(source, finding);
        string assumption = $"{Words.Capitalised(finding)}. They are released together.";
        return Together(peak) with { Assumptions = [.. goods.Assumptions, assumption] };
    }

    // Somebody who has only an export needs this to choose a target.
    private static string[] OnDemand(Goods goods) => goods.Dating is { HasTimes: false }
        ? [$"The busiest day has {MostOnOneDay(goods.Orders):N0} orders; divide that by its working hours for a true --target."]
        : [];

    private static int MostOnOneDay(IEnumerable<Order> orders) => orders.CountBy(order => order.Release).Max(day => day.Value);

    private static void CheckTimed(Goods goods, List<Order> orders, string source)
    {
        if (goods.Dating is { HasTimes: false })
        {
            throw new InputException(
                "the dates have no times, so there is no --peak-hour to find. "
                + $"The busiest day has {MostOnOneDay(orders):N0} orders: "
                + "divide that by its working hours, and give it to sweep as --target",
                source);
        }
        if (goods.Dating is null && orders.TrueForAll(order => order.Release == 0))
            throw new InputException("--peak-hour needs orders with dates and times; give sweep the orders an hour as --target");
    }

    private static double BusiestStart(List<Order> byRelease, double length)
    {
        double busiest = 0;
        int mostLines = 0, end = 0, lines = 0;
        foreach (var first in byRelease)
        {
            for (; end < byRelease.Count && byRelease[end].Release < first.Release + length; end++)
                lines += byRelease[end].Lines.Count;
            if (lines > mostLines) (busiest, mostLines) = (first.Release, lines);
            lines -= first.Lines.Count;
        }
        return busiest;
    }

    // A due time means nothing once its release has moved.
    private static Goods Together(Goods goods) => goods with
    {
        Orders = [.. goods.Orders.Select(Undated)],
        Receipts = [.. goods.Receipts.Select(receipt => receipt with { Release = 0 })],
    };

    private static Order Undated(Order order) => new(order.Id, order.Lines) { Priority = order.Priority, Origin = order.Origin };
}
