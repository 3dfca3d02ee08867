using Aisleway.Dispatch;
using Aisleway.Simulation.State;

namespace Aisleway.Simulation.Phases;

/// <summary>Lets the tasks that are due join the backlog.</summary>
internal sealed class ReleaseTasks(TaskRegister tasks, Backlog backlog, BlockageReview blockages, EventLog events) : IPhase
{
    public void Run(int now)
    {
        while (tasks.TakeDue(now) is { } demand)
        {
            backlog.Release(demand);
            demand.Shelf.Uses++;
            events.Report(FleetEventKind.Add, demand, robot: null);
            blockages.Admit(demand);
        }
    }
}
