using Aisleway.Dispatch.Orders;
using Aisleway.Model;

namespace Aisleway.Dispatch.Policies.Orders;

/// <summary>
/// Plain rules. Each order in turn goes to the station with the fewest, and the nearest shelf comes for a station's oldest
/// line. A shelf serves all of that station's lines that it can, and then goes back.
/// </summary>
internal sealed class FirstComeOrders(OrderView view) : IOrderPolicy
{
    private readonly StationQueues _queues = new(view);

    public void CallShelves(IOrderDecisions decisions)
    {
        AssignOrders(decisions);
        while (view.HasSpareRobot && _queues.InNeed().FirstOrDefault(plan => TryCall(plan, decisions)) is not null) continue;
    }

    public void TopUp(Demand visit, IOrderDecisions decisions)
    {
        foreach (var line in Unpromised(view.PlanOf(visit.Station)))
            if (line.Article.BinOn(visit.Shelf) is { } bin) decisions.Promise(visit, line, bin);
    }

    public void Extend(Trip trip, IOrderDecisions decisions) { }

    private static IEnumerable<TrackedLine> Unpromised(StationPlan plan) =>
        plan.Orders.SelectMany(order => order.Lines).Where(line => line.Unpromised > 0);

    private void AssignOrders(IOrderDecisions decisions)
    {
        var withRoom = view.PickStations.Where(plan => plan.TakesShelves && plan.Orders.Count < view.Options.Slots).ToList();
        if (withRoom.Count == 0) return;
        foreach (var order in view.InTurn.ToList())
        {
            var plan = withRoom.OrderBy(each => each.Orders.Count)
                .FirstOrDefault(each => HasTimeFor(order, each) && view.CanFill(order, each.Station));
            if (plan is null) continue;
            decisions.Assign(order, plan.Station);
            if (plan.Orders.Count == view.Options.Slots) withRoom.Remove(plan);
            if (withRoom.Count == 0) return;
        }
    }

    // An order of one line is never left open.
    private bool HasTimeFor(TrackedOrder order, StationPlan plan) => order.LinesUnpromised <= Math.Max(1, view.LinesToSpare(plan));

    private bool TryCall(StationPlan plan, IOrderDecisions decisions)
    {
        foreach (var coming in plan.Visits.Where(visit => visit.State < TaskState.Picking)) TopUp(coming, decisions);
        foreach (var line in Unpromised(plan))
        {
            var nearest = line.Article.Bins.Where(bin => bin.Free > 0 && view.IsAvailable(bin.Shelf, plan.Station))
                .MinBy(bin => view.RoundTrip(bin.Shelf, plan.Station));
            if (nearest is null) continue;
            TopUp(decisions.Call(nearest.Shelf, plan.Station), decisions);
            return true;
        }
        return false;
    }
}
