using Aisleway.Traffic.Contracts;

namespace Aisleway.Traffic.Zones;

/// <summary>Who goes first at a border or on a road: a later member before an earlier one.</summary>
internal enum ZonePriority
{
    Idle,
    Fetching,
    Returning,
    Delivering,
}

/// <summary>A robot as the zones see it.</summary>
internal sealed class ZoneRobot
{
    public required int Cell { get; set; }

    /// <summary>The leg that it is driving; null if it is idle.</summary>
    public Leg? Leg { get; set; }

    public bool IsLoaded { get; set; }

    public ZonePriority Priority { get; set; }

    public int LegStart { get; set; }

    /// <summary>Null until the scheme has been asked, after each new leg and each border.</summary>
    public Waypoint? Waypoint { get; set; }

    /// <summary>The least that has remained of its way by the scheme, since the leg began or an escort ended.</summary>
    public (int Stage, int Steps) Closest { get; set; }

    /// <summary>Whether it must stand, or follows an escort, so that its zone plans round it.</summary>
    public bool IsFrozen { get; set; }

    /// <summary>A cell that it makes for first, to let another robot by.</summary>
    public int? Sidestep { get; set; }

    /// <summary>Its goal in its zone's approach problem.</summary>
    public int Target { get; set; }

    public bool IsOnDetour { get; set; }

    public bool IsTurnedAway { get; set; }

    /// <summary>Its path in its zone's plan, from the time at which that was made.</summary>
    public int[] Path { get; set; } = [];

    public int PathStart { get; set; }

    /// <summary>Where it is bound for in its zone: out of the way, to its waypoint, or nowhere.</summary>
    public int LocalGoal => Sidestep ?? (Leg is null ? Cell : Waypoint!.Value.Goal);

    public int PlannedCell(int time) => time - PathStart < Path.Length ? Path[time - PathStart] : Cell;
}
