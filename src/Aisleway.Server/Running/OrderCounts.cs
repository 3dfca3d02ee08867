using Aisleway.Simulation;

namespace Aisleway.Server.Running;

/// <summary>The figures of a fleet's orders.</summary>
/// <param name="Waiting">Orders that are not yet open at a station, and do not wait for goods.</param>
/// <param name="AwaitingGoods">Orders for which the shelves lack something.</param>
/// <param name="Open">Orders that hold a slot at a station.</param>
/// <param name="Done">Orders done.</param>
/// <param name="Cancelled">Orders cancelled.</param>
/// <param name="Late">Orders that were done after they were due.</param>
/// <param name="LinesPicked">Lines picked in full.</param>
/// <param name="UnitsPicked">Units picked.</param>
/// <param name="UnitsStowed">Units stowed.</param>
/// <param name="ReceiptsOpen">Receipts with units still to stow.</param>
/// <param name="UnitsPerVisit">Units taken in a shelf's visit to a station, on average.</param>
/// <param name="OrderTimeMean">From release to the last unit, in steps or real time seconds, since the server started.</param>
/// <param name="OrdersPerHour">In real time, over the time for which the fleet has run and a pick station was open.</param>
internal sealed record OrderCounts(
    int Waiting, int AwaitingGoods, int Open, int Done, int Cancelled, int Late, long LinesPicked, long UnitsPicked,
    long UnitsStowed, int ReceiptsOpen, double UnitsPerVisit, double OrderTimeMean, double? OrdersPerHour)
{
    /// <summary>Orders that have ended with units missing.</summary>
    public int Short { get; private init; }

    public static OrderCounts Of(Warehouse warehouse)
    {
        var (register, progress) = (warehouse.Fulfilment!.Register, warehouse.Fulfilment.Progress);
        var totals = warehouse.Figures.Orders!.Save(register.Count);
        int open = progress.Known.Count - progress.Unopened;
        double seconds = warehouse.State.Clock.SecondsAt(warehouse.State.Now);
        double hours = warehouse.Setup.Calendar.Picking.Between(0, seconds) / TimeSpan.SecondsPerHour;
        return new(
            Waiting: register.Orders.Count - open - progress.AwaitingGoods,
            progress.AwaitingGoods,
            open,
            totals.Done,
            totals.Cancelled,
            totals.Late,
            totals.Lines,
            totals.Units,
            totals.Stowed,
            register.Receipts.Count,
            UnitsPerVisit: (double)totals.Units / Math.Max(1, totals.Visits),
            warehouse.Figures.Orders.OrderTimeMean,
            OrdersPerHour: warehouse.State.Clock.IsRealTime && hours > 0 ? totals.Done / hours : null)
        {
            Short = totals.Short,
        };
    }
}
