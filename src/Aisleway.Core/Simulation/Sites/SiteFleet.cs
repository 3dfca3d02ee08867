using Aisleway.Model;
using Aisleway.Simulation.Sites;
using Aisleway.Simulation.State;

namespace Aisleway;

/// <summary>
/// Robots at work on a site. Add tasks, then call <see cref="Step"/> in a loop or <see cref="Run"/>. Tasks may be added and
/// cancelled between steps. A fleet is for one thread at a time.
/// </summary>
public sealed class SiteFleet
{
    /// <summary>Puts robots on a site.</summary>
    /// <exception cref="InputException">A robot or an option is invalid.</exception>
    public SiteFleet(Site site, IReadOnlyList<SiteRobot> robots, SiteOptions? options = null)
        : this(new SiteSetup(site, options ?? new(), robots.Count), robots)
    {
    }

    internal SiteFleet(SiteSetup setup, IReadOnlyList<SiteRobot> robots)
        : this(new SiteParts(setup, [.. robots], saved: null))
    {
    }

    internal SiteFleet(SiteParts parts) => Parts = parts;

    /// <summary>The robots. Events refer to them by index in this list.</summary>
    public IReadOnlyList<SiteRobot> Robots => Parts.Roster;

    /// <summary>The time after the last step.</summary>
    public double Seconds => Parts.Seconds;

    /// <summary>Whether every task is done or cancelled, and a step has reported it.</summary>
    public bool IsFinished => Parts.Watch.IsFinished;

    /// <summary>Null while the work can advance. Otherwise which tasks are blocked or which robots stuck, a line each.</summary>
    public string? Stall => Parts.Watch.IsStalled ? Parts.Watch.Describe() : null;

    /// <summary>The tasks that a broken robot or a closed node makes impossible for now.</summary>
    public IReadOnlyList<BlockedTask> Blocked => Parts.BlockedTasks();

    internal SiteParts Parts { get; }

    internal SiteSetup Setup => Parts.Setup;

    /// <summary>The last step; -1 before the first.</summary>
    internal int Now => Parts.Loop.Now;

    internal int TasksDone => Parts.Figures.Done;

    /// <summary>When the last task is released.</summary>
    internal double LastRelease => Parts.Register.LastRelease * Parts.Clock.StepSeconds;

    /// <summary>How the run stands: finished, blocked if nothing else is left, stalled, or null while it can go on.</summary>
    internal RunStatus? Outcome => Parts.Watch switch
    {
        { IsFinished: true } => RunStatus.Finished,
        { IsBlocked: true } => RunStatus.Blocked,
        { IsStalled: true } => RunStatus.Stalled,
        _ => null,
    };

    /// <summary>Puts a number of robots, <c>r1</c>, <c>r2</c>, …, on a site's parking places, and then on other nodes.</summary>
    /// <exception cref="InputException">So many do not fit, or an option is invalid.</exception>
    public static SiteFleet WithRobots(Site site, int robots, SiteOptions? options = null)
    {
        var setup = new SiteSetup(site, options ?? new(), robots);
        return new(setup, setup.Place(robots));
    }

    /// <summary>
    /// Adds tasks, all of them or none. Each joins the queue at its release, or in the next step if that is later.
    /// </summary>
    /// <exception cref="InputException">A task is invalid or impossible, or its id is taken.</exception>
    public void Add(params IEnumerable<TransportTask> tasks)
    {
        var transports = Parts.Register.TransportsOf([.. tasks]);
        Setup.CheckRoom([.. Enumerable.Range(0, Robots.Count).Select(Parts.Planner.LastVertexOf)], transports);
        Parts.Batteries?.ReserveFor(transports);
        Parts.Register.Enter(transports);
        foreach (var transport in transports) Parts.Releases.Accept(transport);
    }

    /// <inheritdoc cref="Fleet.Reprioritise"/>
    public bool Reprioritise(string taskId, int? priority)
    {
        if (Parts.Register.Find(taskId) is not { State: TaskState.Waiting } transport) return false;
        Parts.Progress.Reprioritise(transport, priority);
        return true;
    }

    /// <summary>Cancels a task.</summary>
    /// <returns>False if there is no such task, or it is over, or a robot has begun to lift its load.</returns>
    public bool Cancel(string taskId)
    {
        if (Parts.Register.Find(taskId) is not { State: TaskState.Waiting or TaskState.Fetching } transport) return false;
        if (transport.Robot is { } robot && (Parts.IsLoaded(robot) || Parts.Real.IsActing(robot))) return false;
        Parts.Cancel(transport);
        return true;
    }

    /// <summary>How far a task has got: waiting, fetching, delivering, done or cancelled; null if there is no such task.</summary>
    public TaskState? StateOf(string taskId) => Parts.Register.Find(taskId)?.State;

    /// <summary>Where the robot with this index is, in metres, and where it faces, in degrees from +x towards +y.</summary>
    public (double X, double Y, double Heading) PositionOf(int robot)
    {
        var (x, y, heading) = Parts.Planner.Drives.PlacementOf(robot);
        return (x, y, heading);
    }

    /// <summary>The share of a full charge that the robot with this index has; null without batteries.</summary>
    public double? ChargeOf(int robot) => Parts.Batteries?.Shares[robot];

    /// <summary>Stops the robot with this index on the next node that it can, for a time or until <see cref="Repair"/>.</summary>
    /// <param name="robot">Its index.</param>
    /// <param name="steps">For how long, in the units of <see cref="TransportTask.Release"/>.</param>
    /// <exception cref="InputException">The time is out of range.</exception>
    public void BreakDown(int robot, int? steps = null)
    {
        if (steps is < 1 or > Limits.Release) throw new InputException($"a fault's duration must be from 1 to {Limits.Release}");
        Parts.Incidents.Faults.Break(robot, steps is null ? FaultSchedule.ForGood : Parts.Clock.After(Parts.Now, steps.Value));
        Parts.Robots[robot].IsStopped = true;
    }

    /// <inheritdoc cref="Fleet.Repair"/>
    public void Repair(int robot) => Parts.Incidents.Faults.Repair(robot, Parts.Loop.Now + 1);

    /// <summary>Closes a node. A robot that can no longer stop before it still gets there, and may leave.</summary>
    /// <exception cref="InputException">The site has no such node.</exception>
    public void Close(string nodeId) => Parts.Incidents.SetClosed(Setup.Places.NodeOf(nodeId), isClosed: true);

    /// <summary>Opens a closed node again.</summary>
    /// <exception cref="InputException">The site has no such node.</exception>
    public void Reopen(string nodeId) => Parts.Incidents.SetClosed(Setup.Places.NodeOf(nodeId), isClosed: false);

    /// <summary>
    /// Runs one step, of at most a fifth of a second, and returns what happened in it, in order. In the first, tasks are given out
    /// and nobody moves yet.
    /// </summary>
    public IReadOnlyList<SiteEvent> Step()
    {
        Parts.Loop.Step();
        return Parts.Events.Take();
    }

    /// <summary>Steps until the fleet <see cref="IsFinished"/>, has a <see cref="Stall"/> or is told to stop.</summary>
    /// <param name="onStep">Sees each step; for example a timeline's writer. It may add and cancel tasks.</param>
    /// <param name="seconds">The time at which to stop.</param>
    /// <param name="cancellation">Ends the run after the present step, without an exception.</param>
    public SiteSummary Run(
        Action<IReadOnlyList<SiteEvent>>? onStep = null, double seconds = double.PositiveInfinity,
        CancellationToken cancellation = default)
    {
        RunTo(Parts.Clock.TickOfSeconds(seconds), onStep, cancellation);
        return Summarise();
    }

    /// <summary>The figures so far.</summary>
    public SiteSummary Summarise() => Parts.Figures.Summarise(
        Math.Round(IsFinished ? Parts.Figures.LastDrop : Seconds, RunClock.Decimals), Parts.Register.OpenCount);

    /// <summary>The same as <see cref="Run"/>, up to a step. Returns how it ended, as a summary's status.</summary>
    internal RunStatus RunTo(int lastStep, Action<IReadOnlyList<SiteEvent>>? onStep, CancellationToken cancellation = default)
    {
        while (Now < 0 || (Now < lastStep && Outcome is null && !cancellation.IsCancellationRequested))
        {
            var events = Step();
            onStep?.Invoke(events);
        }
        return Outcome ?? (Now >= lastStep ? RunStatus.StepLimit : RunStatus.Interrupted);
    }
}
