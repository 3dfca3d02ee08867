using Aisleway.Traffic.Contracts;

namespace Aisleway.Traffic.Zones;

/// <summary>A way of handing robots from zone to zone.</summary>
internal interface IZoneScheme
{
    ZoneMap Map { get; }

    /// <summary>The floor, with any one-way roads laid.</summary>
    TrafficMap Roads { get; }

    /// <summary>The moves from road cell to road cell; null if the zones touch.</summary>
    OneWayRoads? OneWay { get; }

    /// <summary>The waypoint of a robot on a cell, which has a leg to drive or is idle.</summary>
    Waypoint NextWaypoint(int cell, Leg? leg);
}
