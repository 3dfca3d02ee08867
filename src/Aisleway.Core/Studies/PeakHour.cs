using Aisleway.Model;

namespace Aisleway.Studies;

/// <summary>The sixty minutes in which most lines are released.</summary>
internal static class PeakHour
{
    /// <summary>Only that hour's orders and receipts, at their own times.</summary>
    public static Scenario Of(Scenario scenario)
    {
        var orders = scenario.Orders!;
        double length = TimeSpan.SecondsPerHour / scenario.StepTime, day = OpenHours.Day / scenario.StepTime;
        double start = StartOf(orders, scenario.StepTime);
        bool IsWithin(double release) => release >= start && release < start + length;
        Order Move(Order order) => order.At(order.Release - start, order.Due is { } due ? Math.Max(0, due - start) : null);

        var receipts = scenario.Receipts.Where(receipt => IsWithin(receipt.Release));
        return scenario with
        {
            Options = scenario.Options with { Start = scenario.Options.Start?.AddSeconds(start * scenario.StepTime) },
            Orders = [.. orders.Where(order => IsWithin(order.Release)).Select(Move)],
            Receipts = [.. receipts.Select(receipt => receipt with { Release = receipt.Release - start })],

            // Made-up stock is for the rest of the day too.
            StockedOrders = [.. orders.Where(order => !IsWithin(order.Release) && Math.Abs(order.Release - start) < day / 2)
                .Select(Move)],
        };
    }

    /// <summary>The step at which it begins.</summary>
    public static double StartOf(IEnumerable<Order> orders, double stepTime)
    {
        var byRelease = orders.OrderBy(order => order.Release).ToList();
        double length = TimeSpan.SecondsPerHour / stepTime, busiest = 0;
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
}
