using Aisleway.Model;
using Aisleway.Model.Orders;

namespace Aisleway.Dispatch.Orders;

/// <summary>Says how much each order's lines count when shelves are chosen: more for a priority, a near due time, and age.</summary>
internal sealed class OrderWeights(OrderWindow window, VisitBook visits, RunClock clock)
{
    /// <summary>An order is held up by none that counts for less than its own weight over this.</summary>
    public const float PressingWeight = 4;

    // The best priority counts this many times as much as the next, and that as much again as all others.
    private const float PriorityStep = 12;
    private const int PriorityLevels = 3;

    // The weight of the first of the orders that might be late, and what an order gains besides as it falls due.
    private const float DueWeight = 6, LastCallWeight = 10;

    // In steps: the time from choosing an order to its last unit, with a margin. The pace is taken as this share of the past.
    private const int LeadTime = 300;
    private const float SurePace = 0.7f;

    // An order that has seen a whole window of others done counts this much more. It grows with the square, so none starves.
    private static readonly float AgeWeight = (float)Tune.Of("AW", 0.1);

    // Weights are renewed after this many steps, or once this share of the window has been done.
    private const int LongestInterval = 20, ChangesPerWindow = 32;

    private readonly List<TrackedOrder> _orders = [];
    private (int Step, long Done, long Urgent) _last = (int.MinValue / 2, 0, 0);
    private int _busySteps;

    /// <summary>The orders that others must not hold up, the weightiest first. Some may have left the window since.</summary>
    public List<TrackedOrder> Pressing { get; } = [];

    public void Update(int now)
    {
        bool isStale = now >= clock.After(_last.Step, LongestInterval) || window.UrgentAdmitted != _last.Urgent
            || (window.Done - _last.Done) * ChangesPerWindow > window.Peak;
        if (!isStale) return;
        if (_orders.Count > 0) _busySteps += Math.Min(now - _last.Step, clock.After(0, LeadTime));
        _last = (now, window.Done, window.UrgentAdmitted);

        _orders.Clear();
        _orders.AddRange(window.Orders);
        foreach (var plan in visits.Plans) _orders.AddRange(plan.Orders.Where(order => order.LinesUnpromised > 0));
        foreach (var order in _orders) order.Weight = WeightOfAge(order);
        if (window.UrgentAdmitted > 0)
        {
            WeighPriorities();
            WeighDueTimes(now);
        }
        Pressing.Clear();
        Pressing.AddRange(_orders.Where(order => order.Weight > PressingWeight).OrderByDescending(order => order.Weight));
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

    /// <summary>If an order would be late even when all go by due time, it and those before it cannot wait.</summary>
    private void WeighDueTimes(int now)
    {
        var dated = _orders.Where(order => order.Due != TrackedOrder.NeverDue).OrderBy(order => order.Due).ToList();
        float stepsPerOrder = (_busySteps + clock.After(0, LeadTime)) / (SurePace * (window.Done + visits.Plans.Count));
        foreach (var order in dated)
        {
            float past = Math.Max(0, (float)clock.After(now, LeadTime) - order.Due) / clock.After(0, LeadTime);
            order.Weight *= 1 + LastCallWeight * past * past;
        }
        int pressing = dated.Count;
        while (pressing > 0 && clock.After(now, LeadTime) + pressing * stepsPerOrder < dated[pressing - 1].Due) pressing--;
        for (int rank = 0; rank < pressing; rank++)
        {
            int equals = rank;
            while (rank + 1 < pressing && dated[rank + 1].Due == dated[equals].Due) rank++;
            float share = 1 - (float)equals / pressing;
            for (int index = equals; index <= rank; index++) dated[index].Weight *= 1 + DueWeight * share * share;
        }
    }
}
