namespace Aisleway.Tests;

/// <summary>
/// A clock that moves on by a fixed time whenever it is read, so that budgets can be tested without timing anything.
/// </summary>
public sealed class TickingClock(TimeSpan tick) : TimeProvider
{
    private long _now;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => Interlocked.Add(ref _now, tick.Ticks);
}
