using Aisleway.Dispatch.Sites;
using Aisleway.Model;
using Aisleway.Model.Sites;
using Aisleway.Simulation.Phases;
using Aisleway.Traffic.Sites;

namespace Aisleway.Simulation.Sites;

/// <summary>
/// Gives out transports. A robot is free once it has begun its drop, so that its next path is ready when that ends.
/// </summary>
internal sealed class DispatchTransports(TransportDispatcher dispatcher, SitePlanner planner, TransportWork work, RunClock clock)
    : IPhase
{
    private const int FailuresBeforeAnotherRobot = 2;

    public void Run(int now)
    {
        List<(int Robot, int Vertex)> free = [];
        foreach (var (robot, transport) in work.Assigned.Index())
        {
            if (transport is not null && planner.FailuresOf(robot) >= FailuresBeforeAnotherRobot) TakeBack(robot, transport);
            if (work.Assigned[robot] is null && dispatcher.Waiting > 0) free.Add((robot, planner.NextVertexOf(robot)));
        }
        while (free.Count > 0 && dispatcher.Waiting > 0)
        {
            var (robot, transport) = dispatcher.Choose(free);
            free.RemoveAll(other => other.Robot == robot);
            work.Assigned[robot] = transport;
            work.Events.Add(new(TransportEventKind.Assign, clock.SecondsAt(now), transport, robot));
            planner.SetLegs(robot, [new(transport.From, Loaded: false), new(transport.To, Loaded: true)], home: -1, hold: 0);
        }
    }

    private void TakeBack(int robot, Transport transport)
    {
        dispatcher.TakeBack(transport, robot);
        work.Assigned[robot] = null;
        planner.SetLegs(robot, [], home: -1, hold: 0);
    }
}
