using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Aisleway.Execution;
using Aisleway.Floors.Graphs;

namespace Aisleway.Traffic.Timed;

/// <summary>
/// When one robot cannot use a vertex or an edge, as visits in order that do not overlap. On a grid those are the visits to the
/// vertex. On a site they are merged with the other robots' holds on its zones, and an elevator's with their rides,
/// once for each search.
/// </summary>
internal sealed class BusyTimes(TimedMap map, VisitSchedule schedule)
{
    private readonly Dictionary<int, List<Visit>> _ofVertex = [], _ofEdge = [], _atEnd = [];
    private readonly List<(double Claim, double Release)> _spans = [];
    private readonly ConflictZones? _zones = map.Zones?.Count > 0 ? map.Zones : null;
    private readonly int[] _targets = map.Graph.Graph.Targets;
    private int _robot;

    /// <summary>Whether <see cref="OfEdge"/> can have anything to say.</summary>
    public bool CountsEdges { get; } = map.Zones?.Count > 0 || map.Elevators is not null;

    public void Begin(int robot)
    {
        _robot = robot;
        _ofVertex.Clear();
        _ofEdge.Clear();
        _atEnd.Clear();
    }

    public ReadOnlySpan<Visit> OfVertex(int vertex) => _zones?.OfVertex(vertex) is [_, ..] zones
        ? Merged(_ofVertex, vertex, zones, schedule.VisitsTo(vertex))
        : schedule.VisitsTo(vertex);

    /// <summary>Of an edge's last vertex, for a robot that comes by that edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Visit> AtEndOf(int edge) => _zones is null ? schedule.VisitsTo(_targets[edge]) : AmongZones(edge, _zones);

    /// <summary>Besides the times of its two ends.</summary>
    public ReadOnlySpan<Visit> OfEdge(int edge)
    {
        if (map.Graph.ElevatorOf(edge) is not null) return Merged(_ofEdge, edge, _zones?.OfEdge(edge) ?? [], [], ride: edge);
        return _zones?.OfEdge(edge) is [_, ..] zones ? Merged(_ofEdge, edge, zones, []) : [];
    }

    private ReadOnlySpan<Visit> AmongZones(int edge, ConflictZones zones) => zones.AtEndOf(edge) == zones.OfVertex(_targets[edge])
        ? OfVertex(_targets[edge])
        : Merged(_atEnd, edge, zones.AtEndOf(edge), schedule.VisitsTo(_targets[edge]));

    private ReadOnlySpan<Visit> Merged(
        Dictionary<int, List<Visit>> known, int key, List<int> zones, ReadOnlySpan<Visit> visits, int? ride = null)
    {
        if (known.TryGetValue(key, out var merged)) return CollectionsMarshal.AsSpan(merged);
        _spans.Clear();
        foreach (var visit in visits) _spans.Add((visit.Claim, visit.Release));
        foreach (int zone in zones)
        {
            foreach (var hold in schedule.Zones!.HoldsOn(zone))
                if (hold.Robot != _robot) _spans.Add((hold.Claimer.Claim, hold.Releaser.Release));
        }
        if (ride is not null) AddOtherRides(ride.Value);
        _spans.Sort();
        known[key] = merged = [];
        foreach (var (claim, release) in _spans)
        {
            if (merged is [.., var last] && claim <= last.Release) last.Release = Math.Max(last.Release, release);
            else merged.Add(new(_robot, key, key) { Claim = claim, Release = release });
        }
        return CollectionsMarshal.AsSpan(merged);
    }

    /// <summary>Each takes the car for its own time, and for the empty runs that a ride before or after it would need.</summary>
    private void AddOtherRides(int ride)
    {
        var cars = map.Elevators!;
        _spans.Add((0, cars.ReadyFor(ride)));
        foreach (int stop in map.StopsOf(map.Graph.ElevatorOf(ride)!.Value))
        {
            foreach (var visit in schedule.VisitsTo(stop))
            {
                if (visit.Edge == MetricGraph.NoEdge || map.Graph.ElevatorOf(visit.Edge) is null) continue;
                double ends = visit.Claim + visit.Times!.Run(map.Graph.Length(visit.Edge));
                _spans.Add((visit.Claim - cars.Between(ride, visit.Edge), ends + cars.Between(visit.Edge, ride)));
            }
        }
    }
}
