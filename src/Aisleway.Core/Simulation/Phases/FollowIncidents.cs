using Aisleway.Simulation.State;

namespace Aisleway.Simulation.Phases;

/// <summary>Opens cells, breaks and repairs robots, and blocks or frees the demands that this affects.</summary>
internal sealed class FollowIncidents(Obstructions obstructions, Breakdowns breakdowns, BlockageReview blockages) : IPhase
{
    public void Run(int now)
    {
        obstructions.ReopenDue();
        breakdowns.Update(now);
        blockages.Review(now);
    }
}
