namespace Aisleway.Traffic.Contracts;

/// <summary>What a planner may spend.</summary>
/// <param name="Seed">Fixes every random choice.</param>
/// <param name="Threads">The most threads to use. It changes how long planning takes, never the plan.</param>
/// <param name="Timer">Says how long the step may go on improving. Without it, effort is counted in work.</param>
internal sealed record PlanningEffort(long Seed, int Threads, StepTimer? Timer = null)
{
    /// <summary>Above this many robots each gets little search in a step, which the window and the guidance make up for.</summary>
    public const int LargeFleet = 2000;

    private const double MicrosecondsForThoroughSearch = 40;

    /// <summary>Whether a step has time to sort out the meetings of so many robots, so that they need little guidance.</summary>
    public bool IsThoroughFor(int robots) =>
        robots <= LargeFleet && Timer?.Budget.TotalMicroseconds >= MicrosecondsForThoroughSearch * robots;
}
