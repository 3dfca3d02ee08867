using Aisleway.Dispatch.Sites;
using Aisleway.Model.Sites;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Sites;

namespace Aisleway.Simulation.Sites;

/// <summary>Every change in the state of a transport, with what the dispatcher and the planner must hear of it.</summary>
internal sealed class TransportProgress(
    RobotWork[] robots, TransportDispatcher dispatcher, SitePlanner planner, SiteEventLog events)
{
    private readonly HashSet<Transport> _released = [];

    /// <summary>The transports that have been released and are not over.</summary>
    public IReadOnlyCollection<Transport> Released => _released;

    public int BlockedCount { get; private set; }

    public void Release(Transport transport)
    {
        transport.ReleasedAt = events.Seconds;
        Enqueue(transport);
        events.Report(FleetEventKind.Add, transport);
    }

    public void Enqueue(Transport transport)
    {
        _released.Add(transport);
        dispatcher.Add(transport);
    }

    public void Reprioritise(Transport transport, int? priority)
    {
        bool isQueued = dispatcher.Remove(transport);
        transport.Priority = priority;
        if (isQueued) dispatcher.Add(transport);
    }

    public void Assign(Transport transport, int robot)
    {
        Resume(transport, robot, isLoaded: false);
        events.Report(FleetEventKind.Assign, transport, robot);
    }

    /// <summary>Gives a robot a transport that waits, as it had it before a restart.</summary>
    public void Resume(Transport transport, int robot, bool isLoaded)
    {
        dispatcher.Remove(transport);
        transport.State = isLoaded ? TaskState.Delivering : TaskState.Fetching;
        transport.Robot = robot;
        robots[robot].Transport = transport;
        robots[robot].IsLoaded = isLoaded;
        Leg[] legs = LegsLeft(robot);
        foreach (var leg in legs) dispatcher.NoteBoundFor(leg.Goal);
        planner.SetLegs(robot, legs, home: -1, hold: 0);
    }

    /// <summary>Takes a transport from a robot that has not begun to lift its load.</summary>
    public void TakeBack(int robot)
    {
        var transport = Relieve(robot);
        transport.State = TaskState.Waiting;
        transport.Robot = null;
        if (transport.Blockage is null) dispatcher.Add(transport);
        events.Report(FleetEventKind.Unassign, transport, robot);
    }

    /// <summary>A robot is free once it has begun its drop, so that its next path is ready when that ends.</summary>
    public void BeginWork(int robot, double seconds)
    {
        var work = robots[robot];
        double end = planner.BeginWork(robot, seconds) + seconds;
        dispatcher.NoteLeft(work.Goal!.Value);
        work.Ending = new(work.IsLoaded ? FleetEventKind.Drop : FleetEventKind.Lift, end, work.Transport, robot);
        if (work.IsLoaded) work.Transport = null;
        work.IsLoaded = !work.IsLoaded;
    }

    public void EndWork(int robot)
    {
        var ending = robots[robot].Ending!.Value;
        robots[robot].Ending = null;
        if (ending.Kind == FleetEventKind.Drop) Close(ending.Transport!, TaskState.Done, ending.Seconds);
        else ending.Transport!.State = TaskState.Delivering;
        events.Report(ending);
    }

    /// <summary>If its load has been lifted, the robot is taken to be empty again.</summary>
    public void Cancel(Transport transport)
    {
        dispatcher.Remove(transport);
        if (transport.Robot is { } robot) Relieve(robot);
        Close(transport, TaskState.Cancelled, events.Seconds);
        if (transport.ReleasedAt is not null) events.Report(FleetEventKind.Cancel, transport);
    }

    public void SetBlockage(Transport transport, string? blockage)
    {
        bool wasBlocked = transport.Blockage is not null;
        transport.Blockage = blockage;
        if (wasBlocked == blockage is not null) return;
        BlockedCount += wasBlocked ? -1 : 1;
        if (transport.State == TaskState.Waiting && wasBlocked) dispatcher.Add(transport);
        else dispatcher.Remove(transport);
        events.Report(wasBlocked ? FleetEventKind.Unblock : FleetEventKind.Block, transport);
    }

    private Leg[] LegsLeft(int robot)
    {
        var transport = robots[robot].Transport!;
        Leg delivery = new(transport.To, Loaded: true);
        return robots[robot].IsLoaded ? [delivery] : [new(transport.From, Loaded: false), delivery];
    }

    private Transport Relieve(int robot)
    {
        var transport = robots[robot].Transport!;
        foreach (var leg in LegsLeft(robot)) dispatcher.NoteLeft(leg.Goal);
        robots[robot].Transport = null;
        robots[robot].IsLoaded = false;
        planner.SetLegs(robot, [], home: -1, hold: 0);
        return transport;
    }

    private void Close(Transport transport, TaskState state, double seconds)
    {
        if (transport.Blockage is not null) BlockedCount--;
        transport.Blockage = null;
        transport.State = state;
        transport.ClosedAt = seconds;
        _released.Remove(transport);
        dispatcher.Forget(transport);
    }
}
