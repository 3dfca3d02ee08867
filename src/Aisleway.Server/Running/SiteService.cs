using Aisleway.Execution;
using Aisleway.Server.Common;
using Aisleway.Server.Storage;
using Aisleway.Server.Vda5050;
using Aisleway.Simulation.Sites;

namespace Aisleway.Server.Running;

/// <summary>Serves a fleet on a site.</summary>
internal sealed class SiteService : FleetService
{
    // Tasks on a site are few and long, so the chart covers an hour or so.
    private const int StepsPerSample = 100;

    private SiteJournal _journal;

    /// <summary>Takes a fleet that is new or has been restored from the folder, and stores it with its site.</summary>
    public SiteService(Store store, StoredSite site, SiteFleet fleet, ServerOptions options)
        : base(store, options)
    {
        Fleet = fleet;
        Setup = fleet.Setup;
        RobotIds = fleet.Parts.RobotIds;
        History = new(StepsPerSample);
        _journal = new(store, fleet.Parts);
        // A fleet file that does not fit must be refused before the folder takes its robots.
        var map = options.Link is var (file, _) ? new SiteRobotMap(file, Setup) : null;
        _journal.Commit(site);
        Start(_ => map!, fleet.Parts);
    }

    public override SiteSnapshot Snapshot => (SiteSnapshot)base.Snapshot;

    public SiteFleet Fleet { get; private set; }

    /// <summary>Other threads may read its site and its options.</summary>
    public SiteSetup Setup { get; }

    public override TaskTable<TransportView> StoredTasks => Store.Reader.Transports;

    public override IReadOnlyList<string> RobotIds { get; }

    public override IReadOnlyList<BlockedTask> Blocked => Fleet.Blocked;

    protected override int Now => Parts.Now;

    protected override bool IsAtRest => Parts.Watch.IsAtRest;

    protected override bool HasChangesToStore => _journal.HasChanges;

    protected override string? Stall => Fleet.Stall;

    protected override IEnumerable<Stoppage> Stoppages => RobotIds.Index().Where(robot => Parts.IsStopped(robot.Index))
        .Select(robot => StoppageOf(robot.Item, Parts.Incidents.Faults.Until[robot.Index]));

    private SiteParts Parts => Fleet.Parts;

    /// <summary>Adds all the tasks or none. Returns how many were new: one that is sent again unchanged is left as it is.</summary>
    public int Add(IReadOnlyList<TransportTask> tasks)
    {
        ServerLimits.CheckBatch(tasks.Count, "tasks");
        var stored = StoredTasks.Find(tasks.Select(task => task.Id)).ToDictionary(task => task.Id, task => task.Request);
        TransportTask? Known(TransportTask task) => Parts.Register.Find(task.Id)?.Task ?? stored.GetValueOrDefault(task.Id);
        if (tasks.FirstOrDefault(task => Known(task) is { } known && known with { Origin = task.Origin } != task) is { } clash)
            throw RefusalException.Conflict($"the id '{clash.Id}' belongs to another task");
        TransportTask[] fresh = [.. tasks.Where(task => Known(task) is null)];
        if (fresh.Length > 0) ServerLimits.CheckOpenTasks(Parts.Register.OpenCount + fresh.Length);
        Fleet.Add(fresh);
        foreach (var task in fresh) _journal.Touch(Parts.Register.Find(task.Id)!);
        return fresh.Length;
    }

    public override TaskState? StateInFleet(string taskId) => Fleet.StateOf(taskId);

    public override void SetPriority(string taskId, int? priority)
    {
        _journal.Touch(Parts.Register.Find(taskId)!);
        Fleet.Reprioritise(taskId, priority);
    }

    // A load has no place of its own to go back to, so only a person can take it off.
    public override bool TryCancel(string taskId)
    {
        var transport = Parts.Register.Find(taskId)!;
        if (transport.Robot is { } robot)
        {
            var work = Parts.Robots[robot];
            if (Parts.Real.IsActing(robot) || work.Ending?.Transport == transport) return false;
            if (work.IsLoaded && !work.IsStopped && !work.IsObstacle)
            {
                throw RefusalException.Conflict(
                    $"the load of task '{taskId}' is on robot '{RobotIds[robot]}'; stop that, take the load off, and then cancel");
            }
        }
        Parts.Cancel(transport);
        if (transport.ReleasedAt is null) _journal.Record(transport);
        return true;
    }

    public override void BreakDown(int robot, int? steps) => Fleet.BreakDown(robot, steps);

    public override void Repair(int robot) => Fleet.Repair(robot);

    public override void Commit() => _journal.Commit();

    protected override void StepFleet()
    {
        Fleet.Step();
        History.Record(Now, Fleet.TasksDone);
    }

    protected override IDrivenFleet Relocate(int[] cells)
    {
        _journal.Commit();
        Fleet = SiteJournal.Restore(Store, Setup, SiteCheckpoints.Save(Parts, cells));
        _journal = new(Store, Parts);
        return Parts;
    }

    protected override SiteSnapshot NewSnapshot(ServiceStatus status) => new(Fleet, Link, status);

    private Stoppage StoppageOf(string robot, int until) => new(robot, until, Now) { UntilSeconds = Parts.Clock.SecondsAt(until) };
}
