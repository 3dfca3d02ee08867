using Aisleway.Dispatch;
using Aisleway.Dispatch.Orders;
using Aisleway.Model;
using Aisleway.Simulation.Moves;
using Aisleway.Simulation.Setup;
using Aisleway.Simulation.Trips;

namespace Aisleway.Simulation.Orders;

/// <summary>Carries out a visit's takes or stows one after another, while its shelf stands at the station.</summary>
internal sealed class VisitWork(
    FloorSetup setup, VisitBook visits, IOrderPolicy policy, OrderProgress progress, OrderRegister register, Movement movement)
    : IVisitWork
{
    // In steps. A shelf that comes sooner than this before its station opens is taken back.
    private const int LongestWaitForShift = 120;

    // In steps. The picker may have a hand in the shelf when a pick is taken back, and has units to put back.
    private const int PutBackTime = 30;

    private readonly OrderOptions _options = setup.Options.Orders!;
    private readonly WorkTimer _timer = movement.Timer;
    private readonly FaceTurns? _faceTurns = setup.TurnsShelves ? new(visits, setup.Options.Orders!.Slots) : null;
    private readonly Dictionary<TrackedOrder, long> _unitsHere = [];

    /// <summary>The last step in which a robot stood for a picker's word, which is no stall however long it takes.</summary>
    public Tick LastWait { get; private set; }

    public required Batteries? Batteries { private get; init; }

    public double Begin(Demand visit, double? start, Tick now)
    {
        double untilOpen = _timer.StepsUntilOpen(visit.Station, start, 0);
        if (untilOpen > LongestWaitForShift) LeaveForAnotherVisit(visit, from: 0);
        else if (visits.PlanOf(visit.Station).IsForPicking) ChooseTakes(visit, start);

        double steps = untilOpen + setup.PickTimes.Actual(visit), pickerFree = WaitForPicker(visit.Station, start);
        (char Face, Moment? Since) shown = (visit.Shelf.Facing, null);
        foreach (var (index, handling) in visit.Handlings!.ToArray().Index())
        {
            bool turns = handling.Face is { } face && face != shown.Face && !AsksAt(visit.Station);
            double turned = steps + (turns ? StepsToTurn(visit) : 0), begins = Math.Max(turned, pickerFree);
            double ends = begins + StepsFor(visit, handling) - PutTimeOf(handling);
            if ((index > 0 && !MayStay(visit, ends)) || _timer.StepsUntilOpen(visit.Station, start, begins) > 0)
            {
                LeaveForAnotherVisit(visit, from: index);
                break;
            }
            if (turns) shown = (handling.Face!.Value, _timer.After(start, turned, now));
            handling.TurnEnd = shown.Since;
            handling.Start = index == 0 ? start : _timer.After(start, steps, now).Seconds;
            handling.End = _timer.After(start, ends, now);
            (steps, pickerFree) = (ends, ends + PutTimeOf(handling));
        }
        return visit.Handlings!.Count == 0 ? 0 : steps;
    }

    public double WaitForPicker(int station, double? start) =>
        start is null ? 0 : Math.Max(0, visits.PlanOf(station).PickerFree - start.Value) / setup.Clock.StepSeconds;

    public bool Advance(Demand visit, Tick now)
    {
        while (OpenNext(visit, now) is { } next)
        {
            bool showsFace = TryTurnFor(visit, next, now);
            if (AsksAt(visit.Station)) return AwaitPicker(visit, now);
            if (!showsFace || now < next.End.Tick) return false;
            double? seconds = now == next.End.Tick ? next.End.Seconds : null;
            if (next is Take take) Pick(visit, take, seconds, now);
            else Stow(visit, (Stow)next, next.Units, seconds);
        }
        bool isPuttingBack =
            visits.PlanOf(visit.Station).LastWithdrawal is { } since && now < setup.Clock.After(since, PutBackTime);
        return !isPuttingBack || AwaitPicker(visit, now);
    }

    public void Finish(Demand visit) => visits.End(visit);

    public void Extend(Trip trip)
    {
        policy.Extend(trip, visits);
        foreach (var waiting in trip.Shelf.Waiting.ToArray())
            if (waiting.IsVisit) visits.Resize(waiting);
    }

    /// <summary>The take or stow that waits for a picker's word at a station, if one does.</summary>
    public (Demand Visit, Handling Asked)? Unconfirmed(int station, Tick now)
    {
        if (!AsksAt(station)) return null;
        var visit = visits.PlanOf(station).Visits.Find(each => each.State == TaskState.Picking);
        if (visit?.Handlings is not [var next and (Model.Stow or Take { Order.State: OrderState.Open }), ..]) return null;
        return now >= next.End.Tick && (next.Face ?? visit.Shelf.Facing) == visit.Shelf.Facing ? (visit, next) : null;
    }

    public void Stow(Demand visit, Stow stow, int units, double? seconds)
    {
        progress.Stow(visit, stow, units, seconds);
        if (stow.Receipt.Left == 0) register.Arrived.Remove(stow.Receipt);
    }

    /// <summary>Returns the handling that is to begin, with its order open; null if none is left.</summary>
    public Handling? OpenNext(Demand visit, Tick now)
    {
        while (visit.Handlings is [Take { Order: { State: OrderState.Waiting } order } take, ..])
        {
            bool isOnTime = !_options.ConfirmsPicks && take.Start is { } start && _timer.After(start, 0, Tick.Zero).Tick == now;
            // After a short pick, an order that was to free its slot still holds it.
            if (visits.PlanOf(visit.Station).OpenCount >= _options.Slots) visits.ReturnToWindow(order);
            else progress.Open(order, isOnTime ? take.Start : null);
        }
        return visit.Handlings is [var next, ..] ? next : null;
    }

    private void ChooseTakes(Demand visit, double? start)
    {
        policy.TopUp(visit, visits);
        FitIntoSlots(visit);
        if (setup.Calendar.HasShifts) FitIntoShift(visit, start!.Value);
        _faceTurns?.Arrange(visit);
    }

    /// <summary>No order is opened whose takes from this shelf the end of the shift would cut off.</summary>
    private void FitIntoShift(Demand visit, double start)
    {
        var hours = setup.Calendar.Of(visit.Station);
        double left = (hours.NextClosing(start) - hours.NextOpening(start)) / setup.Clock.StepSeconds - StepsToTurn(visit);
        while (visit.Handlings is [_, .., Take { Order: { State: OrderState.Waiting } last }] && visits.StepsOf(visit) > left)
            visits.ReturnToWindow(last);
    }

    private double StepsFor(Demand visit, Handling handling) =>
        AsksAt(visit.Station) ? 0 : _options.StepsFor(handling.Units);

    private bool AsksAt(int station) => visits.PlanOf(station).IsForPicking ? _options.ConfirmsPicks : _options.ConfirmsStows;

    private double PutTimeOf(Handling handling) => handling is Take && !_options.ConfirmsPicks ? _options.PutTime : 0;

    private double StepsToTurn(Demand visit) => (setup.Specs[visit.Robot].FaceTime ?? 0) / setup.Clock.StepSeconds;

    // No robot is held for longer than that.
    private bool MayStay(Demand visit, double steps) =>
        steps <= 2 * Limits.PickTime && Batteries?.MayStand(visit.Shelf.Trip!, steps) != false;

    private void LeaveForAnotherVisit(Demand visit, int from)
    {
        while (visit.Handlings!.Count > from) visits.Release(visit, visit.Handlings[^1]);
    }

    /// <summary>Says whether the shelf shows a handling's face. Where picks are confirmed, a turn is timed only when due.</summary>
    private bool TryTurnFor(Demand visit, Handling next, Tick now)
    {
        if (next.Face is not { } face || face == visit.Shelf.Facing) return true;
        var end = next.TurnEnd ??= _timer.FromNow(StepsToTurn(visit), now);
        if (now < end.Tick) return false;
        progress.Turn(visit, face, now == end.Tick ? end.Seconds : null);
        return true;
    }

    private void Pick(Demand visit, Take take, double? seconds, Tick now)
    {
        double taken = seconds ?? _timer.SecondsAt(now);
        if (_options.PutTime > 0) visits.PlanOf(visit.Station).PickerFree = taken + _options.PutTime * setup.Clock.StepSeconds;
        progress.Pick(visit, take, take.Units, seconds);
    }

    private bool AwaitPicker(Demand visit, Tick now)
    {
        LastWait = now;
        visit.AwaitsPicker = true;
        movement.Planner.Hold(visit.Robot, Math.Max(GoalSetter.ConfirmationHold, visit.PickEnd.Tick - now));
        return false;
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
            else if (open >= _options.Slots) visits.ReturnToWindow(order);
            else open += StaysOpen(order) ? 1 : 0;
        }
    }
}
