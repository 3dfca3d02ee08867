using Aisleway.Dispatch;
using Aisleway.Dispatch.Orders;
using Aisleway.Dispatch.Policies.Orders;
using Aisleway.Model;
using Aisleway.Simulation.State;
using Aisleway.Simulation.Trips;

namespace Aisleway.Simulation.Orders;

/// <summary>Lets the policies turn orders and receipts into visits, and drops the visits that have lost their purpose.</summary>
internal sealed class CallShelves(Fulfilment orders, FloorState state, TripProgress progress, Batteries? batteries)
{
    // Shelves that may be on their way to a replenishment station: before orders get their robots, and after.
    private const int StowsBeforeOrders = 1, StowsAfterOrders = 3;

    private readonly VisitBook _visits = orders.Visits;
    private readonly Backlog _backlog = state.Backlog;
    private readonly RoomiestShelfStows _stows = new(orders.View);

    // It tries every order in turn, for when the policy has found nothing at all.
    private readonly FirstComeOrders _fallback = new(orders.View);

    public void Run(Tick now)
    {
        if (_backlog.Blocked.Count > 0) WithdrawBlocked(now);
        if (batteries?.GoByHours == true) WithdrawFromLowRobots(now);
        orders.Window.Fill();
        _backlog.NeedsDispatch |= orders.IsHolding && orders.Weights.IsOld(now);
        if (!_backlog.NeedsDispatch) return;
        DropEmpty(now);
        orders.Weights.Update(now);
        _stows.CallShelves(StowsBeforeOrders, _visits);
        orders.Policy.CallShelves(_visits);
        _stows.CallShelves(StowsAfterOrders, _visits);
        DropEmpty(now);
        if (_visits.Count > 0 || !orders.View.HasSpareRobot || orders.View.Unheld?.Any() == false) return;
        if (Array.Exists(state.Robots.Trips, trip => trip is { IsBlocked: false, Load: Shelf })) return;
        if (!Array.Exists(orders.View.PickStations, plan => plan.TakesShelves)) return;
        orders.Window.AdmitAll();
        _fallback.CallShelves(_visits);
        DropEmpty(now);
    }

    private void DropEmpty(Tick now)
    {
        foreach (var visit in _visits.Settle()) Withdraw(visit, now);
    }

    /// <summary>Other shelves may have the same goods, and orders that are not open may go to another station.</summary>
    private void WithdrawBlocked(Tick now)
    {
        var blocked = _backlog.Blocked.Where(demand => demand is { IsVisit: true, State: < TaskState.Returning });
        foreach (var visit in blocked.OrderBy(demand => demand.Serial).ToList())
        {
            if (visit.Shelf.Trip is null && orders.View.Fleet.Rules.Serves(visit.Shelf.Slot, visit.Station))
                orders.OutOfReach.Add(visit.Shelf);
            Withdraw(visit, now);
        }
    }

    /// <summary>A robot that has queued under its shelf for too long takes that back, as it cannot charge under it.</summary>
    private void WithdrawFromLowRobots(Tick now)
    {
        foreach (var trip in state.Robots.Trips)
        {
            if (trip is { Stage: TripStage.Delivering, Current.IsVisit: true } && !batteries!.MayStand(trip, steps: 0))
                Withdraw(trip.Current, now);
        }
    }

    public void Withdraw(Demand visit, Tick now)
    {
        // It then goes to its station, where there may be something to take after all.
        if (progress.MayBeLifting(visit)) return;
        _visits.End(visit);
        progress.Cancel(visit, now);
    }
}
