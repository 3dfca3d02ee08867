using Aisleway.Common;
using Aisleway.Dispatch.Sites;
using Aisleway.Execution;
using Aisleway.Model;
using Aisleway.Model.Sites;
using Aisleway.Simulation.Phases;
using Aisleway.Traffic.Sites;

namespace Aisleway.Simulation.Sites;

/// <summary>
/// Robots at work on a site. A step is a tick of the same loop that runs a warehouse, with phases for transports.
/// </summary>
internal sealed class SiteFleet
{
    private const int SecondsToStall = 600;

    private readonly SitePlanner _planner;
    private readonly TransportWork _work;
    private readonly ReleaseTransports _releases;
    private readonly Loop _loop;
    private readonly HashSet<string> _taskIds = [];
    private readonly Dictionary<Transport, double> _releasedAt = [];
    private readonly List<double> _taskTimes = [];
    private double _lastDrop;
    private long _busyTicks;

    /// <exception cref="InputException">A robot is invalid.</exception>
    public SiteFleet(SiteSetup setup, IReadOnlyList<SiteRobot> robots)
    {
        Setup = setup;
        Robots = robots;
        int[] starts = setup.StartsOf(robots);
        double liftTime = setup.Options.Kinematics.LiftTime;
        var dispatcher = new TransportDispatcher(setup.Map.Routes, starts.Length);
        _planner = new(setup.Map, setup.Clock, starts, liftTime, setup.Options.Seed);
        _work = new(starts.Length);
        _releases = new(dispatcher, _work, setup.Clock);
        _loop = new(
            lastStep: -1,
            new FromStepOne(
                new PlanMoves(_planner, new(starts)),
                new LiftAndDropLoads(dispatcher, _planner, _work, setup.Clock, liftTime)),
            _releases,
            new DispatchTransports(dispatcher, _planner, _work, setup.Clock));
    }

    public SiteSetup Setup { get; }

    public IReadOnlyList<SiteRobot> Robots { get; }

    /// <summary>The last step; -1 before the first.</summary>
    public int Now => _loop.Now;

    public double Seconds => Setup.Clock.SecondsAt(Math.Max(Now, 0));

    public int TasksDone => _taskTimes.Count;

    public bool IsFinished => Now >= 0 && TasksDone == _taskIds.Count;

    /// <summary>Null while the work can advance. Otherwise which robots are stuck, a line each.</summary>
    public string? Stall => _planner.StepsWithoutProgress < SecondsToStall ? null : string.Join('\n', _work.Assigned.Index()
        .Where(robot => robot.Item is not null).Select(robot => DescribeStuck(robot.Index, robot.Item!.Task)));

    /// <summary>When the last task is released.</summary>
    public double LastRelease { get; private set; }

    public Placement PlacementOf(int robot) => _planner.Drives.PlacementOf(robot);

    /// <summary>Adds tasks, all of them or none.</summary>
    /// <exception cref="InputException">A task is invalid or impossible, or its id is taken.</exception>
    public void Add(IReadOnlyList<TransportTask> tasks)
    {
        HashSet<string> ids = [];
        Transport[] transports = [.. tasks.Select((task, index) => TransportOf(task, _taskIds.Count + index, ids))];
        Setup.CheckRoom([.. Enumerable.Range(0, Robots.Count).Select(_planner.LastVertexOf)], transports);
        _taskIds.UnionWith(ids);
        LastRelease = tasks.Select(task => task.Release * Setup.Clock.StepSeconds).Append(LastRelease).Max();
        foreach (var transport in transports) _releases.Accept(transport);
    }

    /// <summary>
    /// Runs one step, and returns what happened in it, in order. In step 0 tasks are given out, and nobody moves yet.
    /// </summary>
    public TransportEvent[] Step()
    {
        _work.Events.Clear();
        for (int robot = 0; robot < Robots.Count; robot++)
            if (_work.Assigned[robot] is not null || _work.Ending[robot] is not null) _busyTicks++;
        _loop.Step();
        TransportEvent[] events = [.. _work.Events.OrderBy(happening => happening.Seconds)];
        foreach (var (kind, seconds, transport, _) in events)
        {
            if (kind == TransportEventKind.Add) _releasedAt[transport] = seconds;
            if (kind != TransportEventKind.Drop) continue;
            _releasedAt.Remove(transport, out double released);
            _taskTimes.Add(seconds - released);
            _lastDrop = seconds;
        }
        return events;
    }

    /// <summary>
    /// Steps until the fleet has finished, stalls or is told to stop. Returns how it ended, as a summary's status.
    /// </summary>
    public string Run(Action<TransportEvent[]> onStep, int lastStep = int.MaxValue, CancellationToken cancellation = default)
    {
        do onStep(Step());
        while (!IsFinished && Stall is null && Now < lastStep && !cancellation.IsCancellationRequested);
        if (IsFinished) return "finished";
        if (Stall is not null) return "stalled";
        return Now == lastStep ? "step-limit" : "interrupted";
    }

    public SiteSummary Summarise()
    {
        double[] times = [.. _taskTimes.Order()];
        return new(
            Math.Round(IsFinished ? _lastDrop : Seconds, RunClock.Decimals), Robots.Count, _taskIds.Count, TasksDone,
            times.DefaultIfEmpty().Average(), Percentile.Of(times, 0.95),
            Enumerable.Range(0, Robots.Count).Sum(_planner.Drives.MetresOf), (double)_busyTicks / Math.Max(1, Now) / Robots.Count,
            _planner.Rescues.Deadlocks);
    }

    private Transport TransportOf(TransportTask task, int serial, HashSet<string> ids)
    {
        if (task.Id.Length is 0 or > Limits.IdLength)
            throw task.Origin.Refuse($"a task's id has 1 to {Limits.IdLength} characters");
        if (_taskIds.Contains(task.Id) || !ids.Add(task.Id))
            throw task.Origin.Refuse($"the task id '{Quote.Shorten(task.Id)}' is used twice");
        if (task.Release is < 0 or > Limits.Release) throw task.Origin.Refuse($"a release must be from 0 to {Limits.Release}");
        var (from, to) = Setup.Places.NodesOf(task, Setup.Map.Routes);
        return new(task, from, to, serial);
    }

    private string DescribeStuck(int robot, TransportTask task)
    {
        string node = Setup.Site.Nodes[_planner.NextVertexOf(robot)].Id;
        return $"robot '{Robots[robot].Id}' on '{node}' finds no way to do '{task.Id}', from '{task.From}' to '{task.To}'";
    }
}
