using Aisleway.Simulation.State;

namespace Aisleway.Simulation.Phases;

internal sealed class StartStopwatch(StepStopwatch stopwatch) : IPhase
{
    public void Run(int now) => stopwatch.Start();
}

internal sealed class StopStopwatch(StepStopwatch stopwatch) : IPhase
{
    public void Run(int now) => stopwatch.Stop();
}
