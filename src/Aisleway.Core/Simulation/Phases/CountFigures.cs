using Aisleway.Simulation.Figures;

namespace Aisleway.Simulation.Phases;

internal sealed class CountFigures(RunFigures figures) : IPhase
{
    public void Run(int now) => figures.CountStep(now);
}
