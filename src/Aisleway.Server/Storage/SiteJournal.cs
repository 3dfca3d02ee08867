using Aisleway.Model;
using Aisleway.Model.Sites;
using Aisleway.Simulation.Sites;

namespace Aisleway.Server.Storage;

/// <summary>
/// Collects what a fleet on a site does, and puts it on disk together with a checkpoint. What fails to go stays for the next try.
/// </summary>
internal sealed class SiteJournal
{
    private readonly Store _store;
    private readonly SiteParts _fleet;
    private readonly HashSet<Transport> _changed = [];
    private readonly List<TaskEvent> _events = [];

    /// <summary>
    /// It begins with all open tasks as changed, as a fleet that has been restored may have taken some from their robots.
    /// </summary>
    public SiteJournal(Store store, SiteParts fleet)
    {
        _store = store;
        _fleet = fleet;
        fleet.Events.Happened += Record;
        _changed.UnionWith(fleet.Register.All);
    }

    public bool HasChanges => _changed.Count > 0;

    public static SiteFleet Restore(Store store, SiteSetup setup, SiteState state)
    {
        var tasks = store.Reader.Transports.Open()
            .Select(task => new OpenTransport(task.Request, task.Priority, task.ReleasedAt, task.State, task.Robot));
        return new(SiteCheckpoints.Restore(setup, state, [.. tasks]));
    }

    public void Touch(Transport transport) => _changed.Add(transport);

    /// <summary>For a change that the fleet reports no event for.</summary>
    public void Record(Transport transport)
    {
        Touch(transport);
        _events.Add(new(0, _fleet.Now, transport.Task.Id, transport.State, RobotOf(transport), transport.Blockage));
    }

    /// <exception cref="IOException">Nothing could be stored.</exception>
    public void Commit(StoredSite? site = null)
    {
        _store.Save(site, SiteCheckpoints.Save(_fleet), _changed.OrderBy(task => task.Serial).Select(ViewOf), _events);
        foreach (var transport in _changed.Where(task => task.ClosedAt is not null)) _fleet.Register.Forget(transport);
        _changed.Clear();
        _events.Clear();
    }

    private static double? Rounded(double? seconds) => seconds is { } exact ? Math.Round(exact, RunClock.Decimals) : null;

    private void Record(SiteEvent happening)
    {
        if (happening.Transport is { } transport) Record(transport);
    }

    private string? RobotOf(Transport transport) => transport.Robot is { } robot ? _fleet.Roster[robot].Id : null;

    private TransportView ViewOf(Transport transport) => new(
        transport.Task.Id, transport.Task.From, transport.Task.To, transport.State, transport.Priority, RobotOf(transport),
        transport.Task.Release, Rounded(transport.ReleasedAt), Rounded(transport.ClosedAt), transport.Blockage)
    {
        Request = transport.Task,
    };
}
