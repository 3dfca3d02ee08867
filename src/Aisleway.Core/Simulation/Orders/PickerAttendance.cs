using Aisleway.Dispatch.Orders;
using Aisleway.Model;
using Aisleway.Simulation.Faults;
using Aisleway.Simulation.State;
using Aisleway.Simulation.Trips;

namespace Aisleway.Simulation.Orders;

/// <summary>
/// Keeps the fleet at work while some stations have no picker. One who has logged off has let the shelf go. One who only fails to
/// answer may have units in hand, so that shelf stays, and all others plan round it.
/// </summary>
internal sealed class PickerAttendance(
    Fulfilment orders, FloorState state, CallShelves calls, Obstructions obstructions, GoalSetter goals)
{
    private readonly Dictionary<int, (Handling Asked, Tick Deadline)> _unanswered = [];
    private readonly Dictionary<int, int> _keptRobots = [];

    /// <summary>The stations whose pickers have not answered in time.</summary>
    public IReadOnlyCollection<int> Silent => _keptRobots.Keys;

    public void Run(Tick now)
    {
        foreach (var plan in orders.Visits.Plans)
        {
            bool isLoggedOff = state.Shifts.LoggedOff.Contains(plan.Station);
            if (isLoggedOff) Vacate(plan, now);
            Keep(plan.Station, OverdueVisitAt(plan.Station, now)?.Robot, now);
            bool isAttended = !isLoggedOff && !_keptRobots.ContainsKey(plan.Station);
            state.Backlog.NeedsDispatch |= isAttended != plan.IsAttended;
            plan.IsAttended = isAttended;
        }

        if (_keptRobots.Count == 0) return;
        bool IsHeldUp(Demand visit) => !orders.Visits.PlanOf(visit.Station).IsAttended || orders.IsKept(visit.Shelf);
        var coming = orders.Visits.Plans.SelectMany(plan => plan.Visits).Where(visit => visit.State < TaskState.Picking);
        foreach (var visit in coming.Where(IsHeldUp).ToList()) calls.Withdraw(visit, now);
    }

    private Demand? OverdueVisitAt(int station, Tick now)
    {
        if (orders.Work.Unconfirmed(station, now) is not var (visit, asked)) return null;
        var options = orders.View.Options;
        if (_unanswered.GetValueOrDefault(station).Asked != asked)
            _unanswered[station] = (asked, state.Clock.After(now, options.PickerTimeout + options.StepsFor(asked.Units)));
        return now >= _unanswered[station].Deadline ? visit : null;
    }

    /// <summary>Has a station keep a robot, or with null let go of the one that it has.</summary>
    private void Keep(int station, int? robot, Tick now)
    {
        if (robot is { } kept && _keptRobots.TryAdd(station, kept)) state.Robots.Kept.Add(kept);
        else if (robot is null && _keptRobots.Remove(station, out kept)) state.Robots.Kept.Remove(kept);
        else return;
        obstructions.SetUnattended(station, robot is not null);
        goals.Update(kept, now);
    }

    /// <summary>An order with units in its tote waits here for the next picker. Any other may go elsewhere.</summary>
    private void Vacate(StationPlan plan, Tick now)
    {
        foreach (var visit in plan.Visits.ToArray())
        {
            if (visit.State < TaskState.Picking) calls.Withdraw(visit, now);
            while (visit.Handlings is [.., var last]) orders.Visits.Revoke(visit, last);
        }

        foreach (var order in plan.Orders.FindAll(order => order.Lines.TrueForAll(line => line.Picked == 0)))
            orders.Progress.GiveBack(order);
    }
}
