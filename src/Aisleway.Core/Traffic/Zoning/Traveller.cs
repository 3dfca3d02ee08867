namespace Aisleway.Traffic.Zoning;

/// <summary>A robot as the zones see it.</summary>
internal sealed class Traveller
{
    public required int Cell { get; set; }

    /// <summary>The leg that it is driving; null if it is idle.</summary>
    public Leg? Leg { get; set; }

    public bool IsLoaded { get; set; }

    /// <summary>Who goes first: 3 delivering, 2 returning, 1 fetching, 0 idle.</summary>
    public int Priority { get; set; }

    public int LegStart { get; set; }

    /// <summary>Null until the scheme has been asked, after each new leg and each border.</summary>
    public Aim? Aim { get; set; }

    /// <summary>The least that has remained of its way by the scheme, since the leg began or an escort ended.</summary>
    public long Closest { get; set; }

    /// <summary>Whether it must stand, or follows an escort, so that its zone plans round it.</summary>
    public bool IsFrozen { get; set; }

    /// <summary>A cell that it makes for first, to let another robot by.</summary>
    public int? Aside { get; set; }

    /// <summary>The cell that pulls it in its zone's plan.</summary>
    public int Pull { get; set; }

    public bool IsOnDetour { get; set; }

    public bool IsTurnedAway { get; set; }

    /// <summary>Its path in its zone's plan, from the time at which that was made.</summary>
    public int[] Path { get; set; } = [];

    public int PathStart { get; set; }

    public int PlannedCell(int time) => time - PathStart < Path.Length ? Path[time - PathStart] : Cell;
}
