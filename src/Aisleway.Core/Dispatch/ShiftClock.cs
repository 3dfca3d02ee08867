using Aisleway.Model;

namespace Aisleway.Dispatch;

/// <summary>The calendar as policies need it: from now, and in steps and ticks.</summary>
internal sealed class ShiftClock(WorkCalendar calendar, RunClock clock, Func<Tick> now)
{
    // In seconds. A shift's first trips may begin even if they could outlast it, or a short one would get none.
    private const double FirstCall = 60;

    public bool HasShifts => calendar.HasShifts;

    /// <summary>The stations whose pickers have logged off.</summary>
    public HashSet<int> LoggedOff { get; } = [];

    /// <summary>Whether some station may refuse work.</summary>
    public bool MayRefuse => HasShifts || LoggedOff.Count > 0;

    /// <summary>Whether any pick station is open.</summary>
    public bool IsPicking => !HasShifts || calendar.Picking.IsOpenAt(Now);

    /// <summary>When the last pick station closes for the night.</summary>
    public Tick DayEnd => HasShifts ? clock.TickOfSeconds(calendar.DayEndAfter(Now)) : Tick.Never;

    private double Now => clock.SecondsAt(now());

    /// <summary>The ticks until some time in which any pick station is open; negative if that time is past.</summary>
    public int PickingTicksUntil(Tick time) =>
        HasShifts ? (int)(calendar.Picking.Between(Now, clock.SecondsAt(time)) / clock.TickSeconds) : time - now();

    /// <summary>0 if it is open.</summary>
    public double StepsUntilOpen(int station) => HasShifts ? (calendar.Of(station).NextOpening(Now) - Now) / clock.StepSeconds : 0;

    public double StepsUntilClosed(int station) =>
        HasShifts ? (calendar.Of(station).NextClosing(Now) - Now) / clock.StepSeconds : double.PositiveInfinity;

    /// <summary>Whether a station is open, and work that takes so many steps to begin may be sent there.</summary>
    public bool TakesWork(int station, double steps) => !MayRefuse || (!LoggedOff.Contains(station)
        && (!HasShifts || (StepsUntilOpen(station) == 0 && StepsUntilClosed(station) > steps) || HasJustOpened(station)));

    public bool HasJustOpened(int station) => StepsUntilOpen(station) == 0 && !calendar.Of(station).IsOpenAt(Now - FirstCall);

    /// <summary>The steps for which other pick stations will work while one is next closed.</summary>
    public double StepsRelieved(int station) => calendar.Of(station).NextClosing(Now) is var closing && double.IsFinite(closing)
        ? calendar.Picking.Between(closing, calendar.Of(station).NextOpening(closing)) / clock.StepSeconds
        : 0;
}
