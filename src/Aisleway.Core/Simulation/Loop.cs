using Aisleway.Simulation.Phases;

namespace Aisleway.Simulation;

/// <summary>The one loop: a step is its phases, in order. Warehouses and the League differ only in their lists.</summary>
/// <param name="lastStep">The step before its first.</param>
/// <param name="phases">Null stands for a phase that is switched off.</param>
internal sealed class Loop(int lastStep, params IPhase?[] phases)
{
    /// <summary>The step that is running, or ran last.</summary>
    public int Now { get; private set; } = lastStep;

    public void Step()
    {
        Now++;
        foreach (var phase in phases) phase?.Run(Now);
    }
}
