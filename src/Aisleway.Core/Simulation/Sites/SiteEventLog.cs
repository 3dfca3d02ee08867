using Aisleway.Model.Sites;

namespace Aisleway.Simulation.Sites;

/// <summary>What has happened on a site since the last step was reported.</summary>
internal sealed class SiteEventLog(Func<double> seconds)
{
    private readonly List<SiteEvent> _events = [];

    /// <summary>Tells of each event at once, after the transport's state has changed.</summary>
    public event Action<SiteEvent>? Happened;

    public double Seconds => seconds();

    public bool IsEmpty => _events.Count == 0;

    public void Report(FleetEventKind kind, Transport? transport, int? robot = null) =>
        Report(new(kind, Seconds, transport, robot));

    public void Report(SiteEvent happening)
    {
        _events.Add(happening);
        Happened?.Invoke(happening);
    }

    public SiteEvent[] Take()
    {
        SiteEvent[] inOrder = [.. _events.OrderBy(happening => happening.Seconds)];
        _events.Clear();
        return inOrder;
    }
}
