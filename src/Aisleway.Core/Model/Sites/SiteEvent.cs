using Aisleway.Model.Sites;

namespace Aisleway;

/// <summary>Something that happened on a site.</summary>
public readonly record struct SiteEvent
{
    internal SiteEvent(FleetEventKind kind, double seconds, Transport? transport, int? robot)
    {
        Kind = kind;
        Seconds = seconds;
        Transport = transport;
        Robot = robot;
    }

    /// <summary>What happened. A lift or a drop is reported at its end, and the drop ends the task.</summary>
    public FleetEventKind Kind { get; }

    /// <summary>When, since the run began.</summary>
    public double Seconds { get; }

    /// <summary>The task's id, if it is about a task.</summary>
    public string? TaskId => Transport?.Task.Id;

    /// <summary>The robot's index in its fleet, if it is about a robot.</summary>
    public int? Robot { get; }

    internal Transport? Transport { get; }
}
