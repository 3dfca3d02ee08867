namespace Aisleway.Model.Sites;

/// <summary>A request to take a load from one place of a site to another. A place is a station's id, or else a node's.</summary>
internal sealed record TransportTask(string Id, string From, string To)
{
    /// <summary>The step before which the fleet does not see the task.</summary>
    public int Release { get; init; }

    /// <summary>Smaller goes first, and null last.</summary>
    public int? Priority { get; init; }

    public Origin Origin { get; init; }
}

/// <summary>A robot on a site, and the id of the node on which it starts.</summary>
internal sealed record SiteRobot(string Id, string Node)
{
    public Origin Origin { get; init; }
}

/// <summary>A task that a fleet has taken on, with the vertices at which it is done.</summary>
internal sealed record Transport(TransportTask Task, int From, int To, int Serial);

internal enum TransportEventKind { Add, Assign, Lift, Drop }

internal readonly record struct TransportEvent(TransportEventKind Kind, double Seconds, Transport Transport, int? Robot = null);
