using Aisleway.Model.Sites;

namespace Aisleway.Simulation.Sites;

/// <summary>What one robot on a site is doing.</summary>
internal sealed class RobotWork
{
    /// <summary>The transport for which it has yet to begin a lift or a drop.</summary>
    public Transport? Transport { get; set; }

    /// <summary>Whether it has begun the lift for that transport.</summary>
    public bool IsLoaded { get; set; }

    /// <summary>The event with which the lift or drop that is under way will end.</summary>
    public SiteEvent? Ending { get; set; }

    /// <summary>The charger that it drives to, or stands on.</summary>
    public int? Charger { get; set; }

    public bool IsPluggedIn { get; set; }

    /// <summary>Whether it has broken down or been stopped, though it may still be braking.</summary>
    public bool IsStopped { get; set; }

    /// <summary>Whether it stands broken down, and the others are planned round it.</summary>
    public bool IsObstacle { get; set; }

    public int? Goal => Charger ?? (IsLoaded ? Transport?.To : Transport?.From);

    public bool IsBusy => Transport is not null || Ending is not null;

    public bool IsFree => Transport is null && Charger is null && !IsStopped && !IsObstacle;
}
