using Aisleway.Dispatch;
using Aisleway.Dispatch.Orders;
using Aisleway.Model;
using Aisleway.Simulation.State;

namespace Aisleway.Simulation.Phases;

/// <summary>Lets the policies turn orders and receipts into visits, and drops the visits that have lost their purpose.</summary>
internal sealed class CallShelves(
    VisitBook visits, OrderWindow window, OrderWeights weights, Backlog backlog, TripProgress progress, TripRules rules,
    RobotStates robots, HashSet<Shelf> outOfReach) : IPhase
{
    // Shelves that may be on their way to a replenishment station: before orders get their robots, and after.
    private const int StowsBeforeOrders = 1, StowsAfterOrders = 3;

    public required IOrderPolicy Policy { private get; init; }

    /// <summary>Tries every order in turn, for when the policy has found nothing at all.</summary>
    public required IOrderPolicy Fallback { private get; init; }

    public required IStowPolicy Stows { private get; init; }

    public required Func<bool> HasSpareRobot { private get; init; }

    public void Run(int now)
    {
        if (backlog.Blocked.Count > 0) WithdrawBlocked(now);
        window.Fill();
        if (!backlog.NeedsDispatch) return;
        DropEmpty(now);
        weights.Update(now);
        Stows.CallShelves(StowsBeforeOrders, visits);
        Policy.CallShelves(visits);
        Stows.CallShelves(StowsAfterOrders, visits);
        DropEmpty(now);
        if (visits.Count > 0 || !HasSpareRobot() || Array.Exists(robots.Trips, trip => trip is { IsBlocked: false })) return;
        window.AdmitAll();
        Fallback.CallShelves(visits);
        DropEmpty(now);
    }

    private void DropEmpty(int now)
    {
        foreach (var visit in visits.Settle()) Withdraw(visit, now);
    }

    /// <summary>Other shelves may have the same goods, and orders that are not open may go to another station.</summary>
    private void WithdrawBlocked(int now)
    {
        var blocked = backlog.Blocked.Where(demand => demand is { IsVisit: true, State: < TaskState.Returning });
        foreach (var visit in blocked.OrderBy(demand => demand.Serial).ToList())
        {
            if (visit.Shelf.Trip is null && rules.Serves(visit.Shelf.Slot, visit.Station)) outOfReach.Add(visit.Shelf);
            Withdraw(visit, now);
        }
    }

    private void Withdraw(Demand visit, int now)
    {
        // It then goes to its station, where there may be something to take after all.
        if (progress.MayBeLifting(visit)) return;
        visits.End(visit);
        progress.Cancel(visit, now);
    }
}
