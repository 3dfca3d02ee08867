using Aisleway.Dispatch.Sites;
using Aisleway.Simulation.Phases;
using Aisleway.Traffic.Sites;

namespace Aisleway.Simulation.Sites;

/// <summary>Gives out transports, and takes back those for which their robots find no path.</summary>
internal sealed class DispatchTransports(
    RobotWork[] robots, TransportDispatcher dispatcher, TransportProgress progress, SitePlanner planner, SiteBatteries? batteries)
    : IPhase
{
    private const int FailuresBeforeAnotherRobot = 2;

    public void Run(int now)
    {
        List<(int Robot, int Vertex)> free = [];
        foreach (var (robot, work) in robots.Index())
        {
            if (work is { Transport: { } transport, IsLoaded: false } && planner.FailuresOf(robot) >= FailuresBeforeAnotherRobot)
            {
                dispatcher.NoteFailure(transport, robot);
                progress.TakeBack(robot);
            }
            if (work.IsFree && dispatcher.Waiting > 0 && batteries?.IsLow(robot) != true)
                free.Add((robot, planner.NextVertexOf(robot)));
        }
        while (free.Count > 0 && dispatcher.Choose(free) is var (robot, transport))
        {
            free.RemoveAll(other => other.Robot == robot);
            progress.Assign(transport, robot);
        }
    }
}
