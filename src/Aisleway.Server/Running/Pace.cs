using System.Diagnostics;

namespace Aisleway.Server.Running;

/// <summary>Says when the next step is due.</summary>
internal sealed class Pace(double speed, bool isPaused)
{
    // A fleet that has fallen further behind than this does not race to catch up.
    private const double LongestLag = 0.1;

    private double _lastDue = double.NegativeInfinity;

    /// <summary>Steps a second.</summary>
    public double Speed { get; set; } = speed;

    public bool IsPaused { get; set; } = isPaused;

    public TimeSpan UntilDue => TimeSpan.FromSeconds(Math.Clamp(_lastDue + 1 / Speed - Now, 0, 3600));

    private static double Now => Stopwatch.GetElapsedTime(0).TotalSeconds;

    public void NoteStep() => _lastDue = Now - (_lastDue + 1 / Speed) > LongestLag ? Now : Math.Min(Now, _lastDue + 1 / Speed);
}
