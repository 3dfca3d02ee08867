using Aisleway.Topology;

namespace Aisleway.Traffic.Zoning;

/// <summary>Where a robot makes for within its present zone, or on the roads.</summary>
/// <param name="Goal">Its real goal, or the cell on this side of a gate.</param>
/// <param name="Beyond">The cell on the other side of that gate, if there is one.</param>
/// <param name="Stage">Falls with each border crossed on the way to the real goal.</param>
internal readonly record struct Aim(int Goal, int? Beyond = null, int Stage = 0)
{
    /// <summary>For a robot that the scheme has no way for. It stands until it is escorted.</summary>
    public static Aim Lost(int cell) => new(cell, null, ushort.MaxValue);

    public static Aim Through(Gate gate, int stage) => new(gate.From, gate.To, stage);
}

/// <summary>A way of handing robots from zone to zone.</summary>
internal interface IScheme
{
    ZoneMap Map { get; }

    /// <summary>The floor, with any one-way roads laid.</summary>
    TrafficMap Roads { get; }

    /// <summary>The moves from road cell to road cell; null if the zones touch.</summary>
    OneWayRoads? OneWay { get; }

    /// <summary>The aim of a robot on a cell, which has a leg to drive or is idle.</summary>
    Aim Steer(int cell, Leg? leg);

    /// <summary>The gates by which a loaded robot leaves a slot straight over a border, or comes back.</summary>
    static IEnumerable<Gate> OwnGates(TrafficMap roads, ZoneMap map, int slot, bool outwards)
    {
        Directions sides = outwards ? roads.Grid.Exits[slot] : roads.Grid.Entries[slot];
        return roads.Grid.Neighbours(slot, sides)
            .Where(beyond => roads.ShelfHomes[slot] && map[beyond] != map[slot] && !roads.ShelfHomes[beyond])
            .Select(beyond => outwards ? new Gate(slot, beyond, true) : new Gate(beyond, slot, true));
    }
}
