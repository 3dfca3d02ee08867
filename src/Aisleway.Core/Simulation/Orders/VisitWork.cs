using Aisleway.Dispatch.Orders;
using Aisleway.Model;
using Aisleway.Simulation.State;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Simulation.Orders;

/// <summary>Carries out a visit's takes or stows one after another, while its shelf stands at the station.</summary>
internal sealed class VisitWork(
    OrderOptions options, VisitBook visits, IOrderPolicy policy, OrderProgress progress, OrderRegister register,
    PickTimes pickTimes, IWorkTimer timer, ITrafficPlanner planner) : IVisitWork
{
    // It is renewed in every step, and must not run out in between.
    private const int ConfirmationHold = 2;

    private readonly Dictionary<TrackedOrder, long> _unitsHere = [];

    /// <summary>The last step in which a robot stood for a picker's word, which is no stall however long it takes.</summary>
    public int LastWait { get; private set; }

    public int Prepare(Demand visit)
    {
        if (visits.PlanOf(visit.Station).IsForPicking)
        {
            policy.TopUp(visit, visits);
            FitIntoSlots(visit);
        }
        // What would outlast the longest hold of a robot is left for another visit.
        long steps = pickTimes.Actual(visit);
        foreach (var handling in visit.Handlings!.ToArray())
        {
            bool fits = steps + StepsFor(visit, handling) <= 2 * Limits.PickTime;
            if (fits) steps += StepsFor(visit, handling);
            else visits.Release(visit, handling);
        }
        return visit.Handlings!.Count == 0 ? 0 : (int)steps;
    }

    public void Begin(Demand visit, double? start, int now)
    {
        int steps = pickTimes.Actual(visit);
        foreach (var handling in visit.Handlings!)
        {
            handling.Start = timer.After(start, steps, now).Seconds;
            steps += StepsFor(visit, handling);
            handling.End = timer.After(start, steps, now);
        }
        if (visit.Handlings is [var first, ..]) first.Start = start;
    }

    public bool Advance(Demand visit, int now)
    {
        while (OpenNext(visit, now) is { } next)
        {
            if (next is Take && options.ConfirmsPicks) return AwaitPicker(visit, now);
            if (now < next.End.Step) return false;
            double? seconds = now == next.End.Step ? next.End.Seconds : null;
            if (next is Take take) progress.Pick(visit, take, take.Units, seconds);
            else Stow(visit, (Stow)next, seconds);
        }
        return true;
    }

    public void Finish(Demand visit) => visits.End(visit);

    /// <summary>The take that waits for a picker's word at a station, if one does.</summary>
    public (Demand Visit, Take Take)? Unconfirmed(int station, int now)
    {
        var visit = visits.PlanOf(station).Visits.Find(each => each.State == TaskState.Picking);
        if (!options.ConfirmsPicks || visit?.Handlings is not [Take take, ..]) return null;
        return take.Order.State == OrderState.Open && now >= take.End.Step ? (visit, take) : null;
    }

    /// <summary>Returns the handling that is to begin, with its order open; null if none is left.</summary>
    public Handling? OpenNext(Demand visit, int now)
    {
        while (visit.Handlings is [Take { Order: { State: OrderState.Waiting } order } take, ..])
        {
            bool isOnTime = !options.ConfirmsPicks && take.Start is { } start && timer.After(start, 0, now: 0).Step == now;
            // After a short pick, an order that was to free its slot still holds it.
            if (visits.PlanOf(visit.Station).OpenCount >= options.Slots) visits.ReturnToWindow(order);
            else progress.Open(order, isOnTime ? take.Start : null);
        }
        return visit.Handlings is [var next, ..] ? next : null;
    }

    private int StepsFor(Demand visit, Handling handling) =>
        options.ConfirmsPicks && visits.PlanOf(visit.Station).IsForPicking ? 0 : handling.Units * options.UnitTime;

    private bool AwaitPicker(Demand visit, int now)
    {
        LastWait = now;
        planner.Hold(visit.Robot, Math.Max(ConfirmationHold, visit.PickEnd.Step - now));
        return false;
    }

    private void Stow(Demand visit, Stow stow, double? seconds)
    {
        progress.Stow(visit, stow, seconds);
        if (stow.Receipt.Left == 0) register.Arrived.Remove(stow.Receipt);
    }

    /// <summary>
    /// Open orders go first, as they may free slots; then those that this visit fills whole; then those that stay open. Shelves
    /// do not always arrive as expected, so an order may find no slot, and goes back to be planned anew.
    /// </summary>
    private void FitIntoSlots(Demand visit)
    {
        var takes = visit.Handlings!.Cast<Take>().ToList();
        _unitsHere.Clear();
        foreach (var take in takes) _unitsHere[take.Order] = _unitsHere.GetValueOrDefault(take.Order) + take.Units;
        bool StaysOpen(TrackedOrder order) => _unitsHere[order] < order.UnitsLeft;
        var byOrder = takes.GroupBy(take => take.Order)
            .OrderBy(same => (same.Key.State != OrderState.Open, StaysOpen(same.Key), -same.Key.Weight)).ToList();
        visit.Handlings!.Clear();
        visit.Handlings.AddRange(byOrder.SelectMany(same => same));

        int open = visits.PlanOf(visit.Station).OpenCount;
        foreach (var order in byOrder.Select(same => same.Key))
        {
            if (order.State == OrderState.Open) open -= StaysOpen(order) ? 0 : 1;
            else if (open >= options.Slots) visits.ReturnToWindow(order);
            else open += StaysOpen(order) ? 1 : 0;
        }
    }
}
