using Aisleway.Simulation.State;

namespace Aisleway.Simulation.Phases;

internal sealed class LiftPickAndDrop(TripProgress progress) : IPhase
{
    public void Run(int now) => progress.AdvanceAll(now);
}
