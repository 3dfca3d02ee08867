namespace Aisleway.Model;

/// <summary>
/// Turns the times that users give into ticks. In real time a tick is short, and what users call a step, in pick times, releases,
/// faults and charging, is a whole number of those. Otherwise the two are the same.
/// </summary>
/// <param name="TicksPerStep">Ticks in one of the user's.</param>
/// <param name="TickSeconds">What a tick lasts; 0 unless the run is in real time.</param>
internal sealed record RunClock(int TicksPerStep, double TickSeconds)
{
    /// <summary>No move or quarter turn is quicker than this, as each needs a step of its own.</summary>
    public const double ShortestTick = 0.02;

    /// <summary>The decimals to which seconds are reported.</summary>
    public const int Decimals = 6;

    public const double LongestTick = 0.2;

    private const double Rounding = 1e-6;

    public static RunClock InSteps { get; } = new(1, 0);

    public bool IsRealTime => TickSeconds > 0;

    /// <summary>What one of the user's steps lasts.</summary>
    public double StepSeconds => Math.Round(TicksPerStep * TickSeconds, 2 * Decimals);

    /// <summary>After a restart: the tick from which this clock counts, as a user's step and in seconds.</summary>
    public (Tick Tick, double Step, double Seconds) Start { get; init; }

    public static RunClock InRealTime(Kinematics limits, RobotSpec[] types)
    {
        double quickestAction = types.SelectMany(type => (DriveLimits[])[type.Empty, type.Loaded])
            .Min(drive => Math.Min(limits.ShortestSide / drive.TopSpeed, 90 / drive.TurnRate));
        int ticks = (int)Math.Ceiling(limits.StepTime / Math.Clamp(quickestAction, ShortestTick, LongestTick) - Rounding);
        return new(ticks, limits.StepTime / ticks);
    }

    public double SecondsAt(Tick time) => Start.Seconds + (time - Start.Tick) * TickSeconds;

    public double StepAt(Tick time) => Start.Step + (double)(time - Start.Tick) / TicksPerStep;

    public double SecondsOfStep(double step) => Start.Seconds + (step - Start.Step) * StepSeconds;

    /// <summary>The first tick at or after one of the user's steps.</summary>
    public Tick TickOfStep(double step) => After(Start.Tick, step - Start.Step);

    /// <summary>The first tick at or after a second.</summary>
    public Tick TickOfSeconds(double seconds) => Fit(Start.Tick.Number + (seconds - Start.Seconds) / TickSeconds);

    /// <summary>The tick that lies some of the user's steps after another.</summary>
    public Tick After(Tick time, double steps) => Fit(time.Number + steps * TicksPerStep);

    public int TicksIn(double steps) => After(Tick.Zero, steps).Number;

    /// <summary>Whether one of the user's steps ends with a tick.</summary>
    public bool EndsStep(Tick time) => time.Number % TicksPerStep == 0;

    /// <summary>Some ticks as figures give them: in seconds in real time, and else in steps.</summary>
    public double Reported(double ticks) => IsRealTime ? ticks * TickSeconds : ticks;

    private static Tick Fit(double tick) => new((int)Math.Clamp(Math.Ceiling(tick - Rounding), 0, int.MaxValue - 1));
}
