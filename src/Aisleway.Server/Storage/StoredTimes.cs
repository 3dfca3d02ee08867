using Aisleway.Model;

namespace Aisleway.Server.Storage;

/// <summary>When work was released and closed, as that is stored: in ticks on a layout, and seconds on a site.</summary>
internal sealed class StoredTimes(Floor floor, RunClock clock)
{
    public double Of(Moment moment) =>
        floor is Site ? Math.Round(moment.Seconds ?? clock.SecondsAt(moment.Tick), RunClock.Decimals) : moment.Tick.Number;

    public Tick TickOf(double time) => floor is Site ? clock.TickOfSeconds(time) : new((int)time);
}
