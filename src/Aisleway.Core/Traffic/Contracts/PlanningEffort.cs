namespace Aisleway.Traffic.Contracts;

/// <summary>What a planner may spend.</summary>
/// <param name="Seed">Fixes every random choice.</param>
/// <param name="Threads">The most threads to use. It changes how long planning takes, never the plan.</param>
/// <param name="Timer">Says how long the step may go on improving. Without it, effort is counted in work.</param>
internal sealed record PlanningEffort(long Seed, int Threads, StepTimer? Timer = null)
{
    /// <summary>Above this many robots each gets little search in a step, which the guidance makes up for.</summary>
    public const int LargeFleet = 2000;

    // For each robot in a step. With the second, the search has found nearly all that a usual window holds.
    private const double MicrosecondsForThoroughSearch = 5, MicrosecondsForUsualWindow = 250;

    /// <summary>Whether a step has time to sort out the meetings of so many robots, so that they need little guidance.</summary>
    public bool IsThoroughFor(int robots) => MicrosecondsForEach(robots) >= MicrosecondsForThoroughSearch;

    /// <summary>How many times further ahead than usual a step has time to look: twice as far for 16 times the time.</summary>
    public double ForesightFor(int robots) => Math.Max(1, Math.Pow(MicrosecondsForEach(robots) / MicrosecondsForUsualWindow, 0.25));

    private double MicrosecondsForEach(int robots) => Timer?.Budget.TotalMicroseconds / robots ?? 0;
}
