using Aisleway.Model;
using Aisleway.Simulation.State;

namespace Aisleway.Simulation.Orders;

/// <summary>
/// Keeps the times that were given as dates true in a live fleet, whose ticks stand still while it has no work, is paused or is
/// down.
/// </summary>
internal sealed class WallClockTimes(OrderRegister register, OrderProgress progress, FloorState state)
{
    // In seconds on the wall. Moving every due time is too much work to do for less.
    private const double MostDrift = 10;

    private (DateTimeOffset Time, Tick Tick, double TicksPerSecond)? _anchor;

    /// <summary>Releases what is due at this moment, and moves due times to the ticks on which they now fall.</summary>
    public void Follow(DateTimeOffset now, double ticksPerSecond)
    {
        bool holds = _anchor is var (time, tick, pace) && pace == ticksPerSecond
            && Math.Abs((now - time).TotalSeconds - (state.Now - tick) / pace) < MostDrift;
        if (!holds)
        {
            _anchor = (now, state.Now, ticksPerSecond);
            register.TickOfDate = TickOf;
            foreach (var order in register.Orders.Where(order => order is { IsOver: false, Source.DueDate: not null }))
                progress.Reschedule(order, () => register.SetTerms(order, order.Source));
        }

        register.ReleaseDated(now, state.LastStep + 1);
    }

    private Tick TickOf(DateTimeOffset date)
    {
        var (time, tick, pace) = _anchor!.Value;
        return new((int)Math.Clamp(tick.Number + (date - time).TotalSeconds * pace, 0, int.MaxValue - 1));
    }
}
