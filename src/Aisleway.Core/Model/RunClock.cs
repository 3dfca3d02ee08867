namespace Aisleway.Model;

/// <summary>When some work ends: the step that reports it and, in real time, the exact second.</summary>
internal readonly record struct WorkEnd(int Step, double? Seconds = null);

/// <summary>
/// Turns the times that users give into steps of the loop. In real time a step of the loop is a short tick, and what users
/// call a step, in pick times, releases, faults and charging, is a whole number of those. Otherwise the two are the same.
/// </summary>
/// <param name="TicksPerStep">Steps of the loop in one of the user's.</param>
/// <param name="Tick">The seconds of a step of the loop; 0 unless the run is in real time.</param>
internal sealed record RunClock(int TicksPerStep, double Tick)
{
    /// <summary>No move or quarter turn is quicker than this, as each needs a step of its own.</summary>
    public const double ShortestTick = 0.02;

    /// <summary>The decimals to which seconds are reported.</summary>
    public const int Decimals = 6;

    private const double LongestTick = 0.2, Rounding = 1e-6;

    public static RunClock InSteps { get; } = new(1, 0);

    public bool IsRealTime => Tick > 0;

    /// <summary>What one of the user's steps lasts.</summary>
    public double StepSeconds => Math.Round(TicksPerStep * Tick, 2 * Decimals);

    /// <summary>After a restart: the step of the loop from which this clock counts, as a user's step and in seconds.</summary>
    public (int Tick, double Step, double Seconds) Start { get; init; }

    public static RunClock InRealTime(Kinematics limits)
    {
        double quickestAction = Math.Min(limits.CellSize / limits.TopSpeed, 90 / limits.TurnRate);
        int ticks = (int)Math.Ceiling(limits.StepTime / Math.Clamp(quickestAction, ShortestTick, LongestTick) - Rounding);
        return new(ticks, limits.StepTime / ticks);
    }

    public double SecondsAt(int tick) => Start.Seconds + (tick - Start.Tick) * Tick;

    public double StepAt(int tick) => Start.Step + (double)(tick - Start.Tick) / TicksPerStep;

    /// <summary>The first tick at or after one of the user's steps.</summary>
    public int TickOfStep(long step) => Fit(Start.Tick + (step - Start.Step) * TicksPerStep);

    /// <summary>The first tick at or after a time.</summary>
    public int TickOfSeconds(double seconds) => Fit(Start.Tick + (seconds - Start.Seconds) / Tick);

    /// <summary>The tick that lies some of the user's steps after another.</summary>
    public int After(int tick, long steps) => Fit(tick + (double)steps * TicksPerStep);

    private static int Fit(double tick) => (int)Math.Clamp(Math.Ceiling(tick - Rounding), 0, int.MaxValue - 1);
}
