using Aisleway.Dispatch;
using Aisleway.Dispatch.Orders;
using Aisleway.Model;

namespace Aisleway.Simulation.Orders;

/// <summary>
/// Tells the policies which stations take shelves. An order must end where it began, so a station that closes while others work
/// on begins only what it can finish. One that is closed gives back the orders that it has not begun.
/// </summary>
internal sealed class OpenAndCloseStations(Fulfilment orders, ShiftClock shifts, Backlog backlog)
{
    // Shelves are called this share of a trip before a station opens, and no later than that before its queue would end too late.
    private const float WayThere = 0.4f;

    // Finishing the open orders is given this many times what it should take.
    private const float Margin = 1.25f;

    // A shelf that an order needs may be tied up at other stations for so many lines. Where an order would hang only for a short
    // break, no more than this share of that is spent against it.
    private const float LinesOfLongVisits = 150, ShareOfHanging = 0.1f;

    private readonly UsualTrip _trip = UsualTrip.Of(orders.View.Fleet, orders.View.Options);

    /// <summary>Returns the visits that would find their stations closed.</summary>
    public List<Demand> Run()
    {
        List<Demand> tooLate = [];
        foreach (var plan in orders.Visits.Plans)
        {
            bool isClosed = shifts.StepsUntilOpen(plan.Station) > WayThere * _trip.Length;
            float spare = (float)shifts.StepsUntilClosed(plan.Station) - WayThere * _trip.Length;
            float queue = plan.Visits.Sum(orders.Visits.StepsOf);
            bool takesShelves = !isClosed && (spare > queue || shifts.HasJustOpened(plan.Station));
            backlog.NeedsDispatch |= takesShelves != plan.IsInShift;
            plan.IsInShift = takesShelves;
            plan.StepsToClosing = ReserveAt(plan) is { } reserve ? spare - reserve : float.PositiveInfinity;
            plan.StepsPerLine = Margin * _trip.PerLine * orders.View.PickStations.Length;
            if (isClosed) tooLate.AddRange(plan.Visits.Where(visit => visit.State < TaskState.Picking));
            if (isClosed && plan.Visits.Count == 0) GiveBackOrders(plan);
        }

        return tooLate;
    }

    /// <summary>What is kept in hand for the last shelves. Null where no order would hang, as nobody else could pick it.</summary>
    private float? ReserveAt(StationPlan plan)
    {
        float relieved = plan.IsForPicking ? (float)shifts.StepsRelieved(plan.Station) : 0;
        float tiedUp = LinesOfLongVisits * (float)orders.View.Options.StepsFor(units: 1);
        return relieved > 0 ? _trip.Length + Math.Min(tiedUp, ShareOfHanging * relieved) : null;
    }

    private void GiveBackOrders(StationPlan plan)
    {
        foreach (var order in plan.Orders.FindAll(order => order.State != OrderState.Open))
        {
            orders.Visits.ReturnToWindow(order);
            backlog.NeedsDispatch = true;
        }
    }
}
