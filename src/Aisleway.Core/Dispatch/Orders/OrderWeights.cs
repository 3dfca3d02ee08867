using Aisleway.Model;

namespace Aisleway.Dispatch.Orders;

/// <summary>
/// Says how much each order's lines count when shelves are chosen: more for a priority, a near due time, and age.
/// </summary>
internal sealed class OrderWeights(OrderWindow window, VisitBook visits, OrderSlack? slack, RunClock clock, ShiftClock shifts)
{
    /// <summary>An order is held up by none that counts for less than its own weight over this.</summary>
    public const float PressingWeight = 4;

    // The best priority counts this many times as much as the next, and that as much again as all others.
    private const float PriorityStep = 12;
    private const int PriorityLevels = 3;

    // The weight of the first of the orders that might be late, and what an order gains besides as it falls due.
    private const float DueWeight = 6, LastCallWeight = 10;

    // In steps: the time from choosing an order to its last unit, and what each further line adds, as it waits for a slot and a
    // shelf. Urgent orders leave less choice, so the pace is taken as this share of the past. Tuned on made-up days with vans at
    // set times, and with lead times of 45 and 90 minutes.
    private const int LeadTime = 600, LeadPerLine = 120;
    private const float SurePace = 0.6f;

    // In steps. No order that is due this much later than one at risk shares its turn, or a later van's would take all the slots.
    private const int LatestInTurn = 900;

    // For each station: the orders taken as done in the first lead time, and those left to choose from when some are at risk.
    private const int FirstOrders = 10, ChoicePerStation = 15;

    // An order that has seen a whole window of others done counts this much more. It grows with the square, so none starves.
    private const float AgeWeight = 0.06f;

    // A shelf that comes for an order while others are held back must serve that one.
    private const float UnheldWeight = 4;

    // The orders of a station that will soon close count for so much, from when it has time for only twice their lines.
    private const float ClosingWeight = 50;

    // Weights are renewed after this many steps, or once this share of the window has been done.
    private const int LongestInterval = 20, ChangesPerWindow = 32;

    private readonly List<TrackedOrder> _orders = [];
    private (Tick Step, long Done, long Urgent) _last = (new(int.MinValue / 2), 0, 0);
    private int _busySteps;

    /// <summary>The orders that others must not hold up, the weightiest first. Some may have left the window since.</summary>
    public List<TrackedOrder> Pressing { get; } = [];

    /// <summary>The next due time, still to come, of the orders that may be late.</summary>
    public Tick? CutOff { get; private set; }

    /// <summary>Whether the last orders that were weighed were all sure to be in time. Those with no due time never are.</summary>
    public bool HasSlack { get; private set; }

    private int Lead => clock.TicksIn(LeadTime);

    private float TicksPerOrder => (_busySteps + Lead) / (SurePace * (window.Done + FirstOrders * visits.Plans.Count));

    public bool IsOld(Tick now) => now >= clock.After(_last.Step, LongestInterval);

    public void Update(Tick now)
    {
        bool isStale = IsOld(now) || window.UrgentAdmitted != _last.Urgent
            || (window.Done - _last.Done) * ChangesPerWindow > window.Peak;
        if (!isStale) return;
        if (_orders.Count > 0 && shifts.IsPicking) _busySteps += Math.Min(now - _last.Step, Lead);
        _last = (now, window.Done, window.UrgentAdmitted);

        _orders.Clear();
        _orders.AddRange(window.Orders);
        foreach (var plan in visits.Plans) _orders.AddRange(plan.Orders.Where(order => order.LinesUnpromised > 0));
        if (_orders.Count > 0) HasSlack = _orders.TrueForAll(order => order.Due != Tick.Never);
        foreach (var order in _orders) order.Weight = WeightOfAge(order);
        if (window.UrgentAdmitted > 0) WeighPriorities();
        foreach (var order in _orders) order.Precedence = order.Weight;
        CutOff = null;
        if (window.UrgentAdmitted > 0) WeighDueTimes(now);
        if (shifts.HasShifts) WeighClosings();
        if (window.UrgentAdmitted > 0) slack?.Review(_orders, Lead, now);
        foreach (var order in slack?.Unheld ?? []) order.Weight *= UnheldWeight;
        Pressing.Clear();
        Pressing.AddRange(_orders.Where(order => order.Precedence > PressingWeight).OrderByDescending(order => order.Precedence));
    }

    private float WeightOfAge(TrackedOrder order)
    {
        float windows = (float)(window.Done - (order.DoneBefore ?? window.Done)) / Math.Max(1, window.Peak);
        return 1 + AgeWeight * windows * windows;
    }

    private void WeighPriorities()
    {
        long[] levels = [.. _orders.Select(order => order.Priority).Distinct().Order().Take(PriorityLevels)];
        foreach (var order in _orders)
        {
            int level = Array.IndexOf(levels, order.Priority);
            if (level >= 0) order.Weight *= MathF.Pow(PriorityStep, levels.Length - 1 - level);
        }
    }

    /// <summary>The end of the day is a cut-off too, if work might be left over.</summary>
    private void WeighClosings()
    {
        var dayEnd = shifts.DayEnd;
        if (_orders.Count > 0 && dayEnd != Tick.Never && _orders.Count * TicksPerOrder >= shifts.PickingTicksUntil(dayEnd) - Lead)
            (CutOff, HasSlack) = (CutOff ?? dayEnd, false);

        foreach (var plan in visits.Plans.Where(plan => visits.LinesToSpare(plan) < plan.LinesLacking + 1))
        {
            foreach (var order in plan.Orders.Where(order => order.LinesUnpromised > 0))
                (order.Weight, order.Precedence) = (ClosingWeight * order.Weight, ClosingWeight * order.Precedence);
        }
    }

    /// <summary>An order is at risk if it would be late even when all go by due time. Then all up to it count more.</summary>
    private void WeighDueTimes(Tick now)
    {
        var dated = _orders.Where(order => order.Due != Tick.Never).OrderBy(order => order.Due).ToList();
        var (lead, ticksPerOrder) = (Lead, TicksPerOrder);
        var ticksLeft = dated.ConvertAll(order => shifts.PickingTicksUntil(order.Due));
        float TicksFor(int rank) => lead + clock.TicksIn(LeadPerLine) * (dated[rank].LinesUnpromised - 1f) + rank * ticksPerOrder;
        var atRisk = Enumerable.Range(0, dated.Count).Where(rank => TicksFor(rank) >= ticksLeft[rank]).ToList();
        CutOff = atRisk.Select(rank => dated[rank].Due).Where(due => due > now).Cast<Tick?>().FirstOrDefault();
        if (atRisk.Count == 0) return;
        HasSlack = false;

        // Later orders must not take the pickers' time from the first at risk, but shelves need some orders to choose from.
        var lastInTurn = dated[Math.Min(dated.Count - 1, atRisk[0] + ChoicePerStation * visits.Plans.Count)].Due;
        lastInTurn = Tick.Earlier(lastInTurn, clock.After(Tick.Later(dated[atRisk[0]].Due, now), LatestInTurn));
        int rankOfDue = 0;
        foreach (var (rank, order) in dated.Index().Take(atRisk[^1] + 1))
        {
            if (order.Due > dated[rankOfDue].Due) rankOfDue = rank;
            float share = 1 - (float)rankOfDue / (atRisk[^1] + 1), past = Math.Max(0, (float)lead - ticksLeft[rank]) / lead;
            order.Weight *= (1 + DueWeight * share * share) * (1 + LastCallWeight * past * past);
        }
        foreach (var order in dated.TakeWhile(order => order.Due <= lastInTurn)) order.Precedence *= PressingWeight + 1;
    }
}
