using System.Diagnostics;

namespace Aisleway.Server.Running;

/// <summary>Says when the next step is due.</summary>
internal sealed class StepClock(double speed, bool isPaused)
{
    // A fleet that has fallen further behind than this does not race to catch up.
    private const double LongestLag = 0.1;

    // Keeps the wait at a very low speed within what a timer can take.
    private const double LongestWait = 3600;

    private double _lastDue = double.NegativeInfinity;

    /// <summary>Steps a second.</summary>
    public double Speed { get; set; } = speed;

    public bool IsPaused { get; set; } = isPaused;

    public TimeSpan UntilDue => TimeSpan.FromSeconds(Math.Clamp(NextDue - Now, 0, LongestWait));

    private static double Now => Stopwatch.GetElapsedTime(0).TotalSeconds;

    private double NextDue => _lastDue + 1 / Speed;

    public void NoteStep() => _lastDue = Now - NextDue > LongestLag ? Now : Math.Min(Now, NextDue);
}
