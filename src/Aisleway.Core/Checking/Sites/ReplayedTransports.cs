using System.Globalization;
using Aisleway.Floors.Graphs;

namespace Aisleway.Checking.Sites;

/// <summary>What the rules of transports need of a replayed site.</summary>
internal interface ITransportFloor
{
    /// <summary>The robot whose work the event ends, and the earliest time at which it may have stopped.</summary>
    /// <exception cref="BrokenRuleException">There is none, or it is faulty, or it is not standing at the place.</exception>
    (WorkingRobot Robot, double Since) StandstillAt(TransportPlace place, TripEvent happening);
}

/// <summary>A station or a node, with the points at which a robot may lift and drop for it.</summary>
internal sealed record TransportPlace(string Id, Point[] Points);

/// <summary>The rules of a site's tasks, replayed: each load is lifted at one place and dropped at another.</summary>
internal sealed class ReplayedTransports(SiteTimelineHeader header, ITransportFloor floor)
{
    private readonly Dictionary<string, Transport> _tasks = [];
    private readonly Dictionary<WorkingRobot, Transport> _carried = [];

    public int TaskCount => _tasks.Count;

    /// <summary>For each task that is done, the time that it took.</summary>
    public List<double> TaskTimes { get; } = [];

    public long Lifts { get; private set; }

    /// <summary>Events of other types are passed over.</summary>
    public void Apply(TripEvent happening)
    {
        if (happening.Type == "add") Add(happening);
        else if (happening.Type == "lift") Lift(happening);
        else if (happening.Type == "drop") Drop(happening);
    }

    private void Add(TripEvent happening)
    {
        if (happening is not { Task: { } id, From: { } from, To: { } to }) throw happening.Offence("it needs a task, from and to");
        var task = new Transport(id, PlaceOf(from, happening), PlaceOf(to, happening), happening.Time);
        if (!_tasks.TryAdd(id, task)) throw happening.Offence("the id is taken");
    }

    private void Lift(TripEvent happening)
    {
        var task = TaskOf(happening);
        if (task.WasLifted) throw happening.Offence("its load has been lifted before");
        var (robot, since) = floor.StandstillAt(task.From, happening);
        if (_carried.TryGetValue(robot, out var other)) throw happening.Offence($"{robot} carries the load of task '{other.Id}'");
        Work(happening, robot, since);
        if (EndsTooSoon(happening, task.AddedAt)) throw happening.Offence($"{robot} began to lift before the task was added");
        _carried[robot] = task;
        task.WasLifted = true;
        Lifts++;
    }

    private void Drop(TripEvent happening)
    {
        var task = TaskOf(happening);
        var (robot, since) = floor.StandstillAt(task.To, happening);
        if (_carried.GetValueOrDefault(robot) != task) throw happening.Offence($"{robot} does not carry its load");
        Work(happening, robot, since);
        _carried.Remove(robot);
        TaskTimes.Add(happening.Time - task.AddedAt);
    }

    /// <summary>The event ends a lift or a drop, for which the robot must have stood and done nothing else.</summary>
    private void Work(TripEvent happening, WorkingRobot robot, double stoppedAt)
    {
        if (EndsTooSoon(happening, Math.Max(stoppedAt, robot.LastWorked)))
            throw happening.Offence($"{robot} has not stood for its {header.LiftTime.ToString(CultureInfo.InvariantCulture)} s");
        robot.LastWorked = happening.Time;
    }

    private bool EndsTooSoon(TripEvent happening, double start) =>
        happening.Time + TimelineTolerance.Seconds < start + header.LiftTime;

    private TransportPlace PlaceOf(string id, TripEvent happening) =>
        new(id, header.Site.PointsOf(id) ?? throw happening.Offence($"'{id}' is neither a station nor a node"));

    private Transport TaskOf(TripEvent happening)
    {
        if (happening.Task is not { } id) throw happening.Offence("it needs a task");
        return _tasks.GetValueOrDefault(id) ?? throw happening.Offence("no such task has been added");
    }

    private sealed record Transport(string Id, TransportPlace From, TransportPlace To, double AddedAt)
    {
        public bool WasLifted { get; set; }
    }
}
