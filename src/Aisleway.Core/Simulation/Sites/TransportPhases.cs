using Aisleway.Dispatch.Sites;
using Aisleway.Model;
using Aisleway.Model.Sites;
using Aisleway.Simulation.Phases;
using Aisleway.Traffic.Sites;

namespace Aisleway.Simulation.Sites;

internal sealed class ReleaseTransports(TransportDispatcher dispatcher, TransportWork work, RunClock clock) : IPhase
{
    private readonly PriorityQueue<Transport, (int Tick, int Serial)> _unreleased = new();

    public void Accept(Transport transport) =>
        _unreleased.Enqueue(transport, (clock.TickOfStep(transport.Task.Release), transport.Serial));

    public void Run(int now)
    {
        while (_unreleased.TryPeek(out var transport, out var due) && due.Tick <= now)
        {
            dispatcher.Add(_unreleased.Dequeue());
            work.Events.Add(new(TransportEventKind.Add, clock.SecondsAt(now), transport));
        }
    }
}

/// <summary>Gives out transports. A robot is free once it has begun its drop, so that its next path is ready when that ends.</summary>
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

internal sealed class LiftAndDropLoads(
    TransportDispatcher dispatcher, SitePlanner planner, TransportWork work, RunClock clock, double liftTime) : IPhase
{
    private const double Instant = 1e-9;

    public void Run(int now)
    {
        for (int robot = 0; robot < work.Assigned.Length; robot++)
        {
            EndIfDue(robot, now);
            if (work.Ending[robot] is not null || !planner.IsAtGoal(robot)) continue;
            Begin(robot, work.Assigned[robot]!);
            EndIfDue(robot, now);
        }
    }

    private void Begin(int robot, Transport transport)
    {
        bool drops = work.IsLoaded[robot];
        double end = planner.BeginWork(robot, liftTime) + liftTime;
        work.Ending[robot] = new(drops ? TransportEventKind.Drop : TransportEventKind.Lift, end, transport, robot);
        work.IsLoaded[robot] = !drops;
        if (drops) work.Assigned[robot] = null;
        dispatcher.NoteLeft(drops ? transport.To : transport.From);
    }

    private void EndIfDue(int robot, int now)
    {
        if (work.Ending[robot] is not { } ending || ending.Seconds > clock.SecondsAt(now) + Instant) return;
        work.Events.Add(ending);
        work.Ending[robot] = null;
    }
}
