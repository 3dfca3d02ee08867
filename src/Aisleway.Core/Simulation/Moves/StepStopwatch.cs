using Aisleway.Common;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Simulation.Moves;

/// <summary>Times the steps, if there is a clock, and runs the planner's budget, if there is one.</summary>
internal sealed class StepStopwatch(TimeProvider? clock, TimeSpan? budget)
{
    private long _began;

    public StepTimer? Timer { get; } = budget is null ? null : new(clock!, budget.Value);

    public TimeSpan LastStep { get; private set; }

    public PercentileHistogram Microseconds { get; } = new();

    public int Overruns => Timer?.Overruns ?? 0;

    public void Start()
    {
        _began = clock?.GetTimestamp() ?? 0;
        Timer?.BeginStep();
    }

    public void Stop()
    {
        if (clock is null) return;
        LastStep = Timer?.EndStep() ?? clock.GetElapsedTime(_began);
        Microseconds.Add((int)Math.Clamp(LastStep.TotalMicroseconds, 0, int.MaxValue));
    }
}
