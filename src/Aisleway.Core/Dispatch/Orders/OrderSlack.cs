using Aisleway.Model;

namespace Aisleway.Dispatch.Orders;

/// <summary>
/// Lets orders that are not due for a long time wait for company, so that one visit of a shelf serves more of them. It holds
/// back only what the fleet could soon make up for, and only while orders keep coming.
/// </summary>
internal sealed class OrderSlack(DispatchView fleet, OrderOptions options)
{
    // What is held back may take this share of the time until it is due, and of the hold time. The rest is for orders to come.
    private const float ShareOfTime = 0.25f;

    // Orders keep coming if there have been a few releases, and the last is no longer ago than so many usual gaps.
    private const int FewReleases = 5, LongestPause = 4;

    // Each gap between releases counts for this share of the usual one.
    private const float Smoothing = 0.1f;

    private readonly List<TrackedOrder> _unheld = [];
    private readonly RunClock _clock = fleet.Clock;
    private Tick _lastRelease;
    private int _releases;
    private float _usualGap;

    /// <summary>The orders that cannot wait, while all others do; null while none is held back.</summary>
    public List<TrackedOrder>? Unheld { get; private set; }

    /// <summary>The last step in which any was held back.</summary>
    public Tick LastHold { get; private set; }

    /// <summary>The ticks that the fleet would take for a line that needs a trip of its own.</summary>
    private float TicksPerLine => field > 0 ? field : field = _clock.TicksPerStep * UsualTrip.Of(fleet, options).PerLine;

    /// <summary>Takes the orders that have lines for which no shelf has been called, and a lead time in ticks.</summary>
    public void Review(List<TrackedOrder> orders, int lead, Tick now)
    {
        Unheld = null;
        NoteReleases(orders);
        int longest = _clock.TicksIn(options.HoldTime);
        bool isCompanyComing = _releases > FewReleases && now - _lastRelease < LongestPause * _usualGap
            && LongestPause * _usualGap < longest;
        bool isBacklogHalfFull = 2 * orders.Count > options.Backlog;
        if (!isCompanyComing || isBacklogHalfFull) return;
        if (TicksPerLine * orders.Sum(order => order.LinesUnpromised) > ShareOfTime * longest) return;

        _unheld.Clear();
        Tick? lastPressed = LastPressed(orders, lead);
        bool CannotWait(TrackedOrder order) => order.Due == Tick.Never || order.Due <= lastPressed
            || order.Precedence > OrderWeights.PressingWeight || now - order.Release >= longest;
        _unheld.AddRange(orders.Where(CannotWait));
        if (_unheld.Count == orders.Count) return;
        Unheld = _unheld;
        LastHold = now;
    }

    /// <summary>The latest due time by which more is due than may be held back. No work is held back overnight.</summary>
    private Tick? LastPressed(List<TrackedOrder> orders, int lead)
    {
        Tick? last = null;
        float work = 0;
        var dayEnd = fleet.Shifts.DayEnd;
        foreach (var order in orders.Where(order => order.Due != Tick.Never).OrderBy(order => order.Due))
        {
            work += TicksPerLine * order.LinesUnpromised;
            int ticksLeft = fleet.Shifts.PickingTicksUntil(Tick.Earlier(order.Due, dayEnd)) - lead;
            if (work > ShareOfTime * ticksLeft) last = order.Due;
        }
        return last;
    }

    private void NoteReleases(List<TrackedOrder> orders)
    {
        foreach (var release in orders.Select(order => order.Release).Where(release => release > _lastRelease).Distinct().Order())
        {
            if (_releases > 0) _usualGap += Math.Max(Smoothing, 1f / _releases) * (release - _lastRelease - _usualGap);
            _lastRelease = release;
            _releases++;
        }
    }
}
