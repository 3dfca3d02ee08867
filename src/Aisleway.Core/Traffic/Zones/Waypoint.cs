namespace Aisleway.Traffic.Zones;

/// <summary>Where a robot makes for within its present zone, or on the roads.</summary>
/// <param name="Goal">Its real goal, or the cell on this side of a gate.</param>
/// <param name="Beyond">The cell on the other side of that gate, if there is one.</param>
/// <param name="Stage">Falls with each border crossed on the way to the real goal.</param>
internal readonly record struct Waypoint(int Goal, int? Beyond = null, int Stage = 0)
{
    /// <summary>For a robot that the scheme has no way for. It stands until it is escorted.</summary>
    public static Waypoint Lost(int cell) => new(cell, null, ushort.MaxValue);

    public static Waypoint Through(Gate gate, int stage) => new(gate.From, gate.To, stage);
}
