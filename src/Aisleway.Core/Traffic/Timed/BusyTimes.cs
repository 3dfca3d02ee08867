using System.Runtime.InteropServices;
using Aisleway.Execution;

namespace Aisleway.Traffic.Timed;

/// <summary>
/// When one robot cannot use a vertex or an edge, as visits in order that do not overlap. On a grid those are the visits to the
/// vertex. On a site they are merged with the other robots' holds on its zones, once for each search.
/// </summary>
internal sealed class BusyTimes(VisitSchedule schedule)
{
    private readonly Dictionary<int, List<Visit>> _ofVertex = [], _ofEdge = [];
    private readonly List<(double Claim, double Release)> _spans = [];
    private int _robot;

    public void Begin(int robot)
    {
        _robot = robot;
        _ofVertex.Clear();
        _ofEdge.Clear();
    }

    public ReadOnlySpan<Visit> OfVertex(int vertex) => schedule.Zones?.Zones.OfVertex(vertex) is [_, ..] zones
        ? Merged(_ofVertex, vertex, zones, schedule.VisitsTo(vertex))
        : schedule.VisitsTo(vertex);

    /// <summary>Besides the times of its two ends.</summary>
    public ReadOnlySpan<Visit> OfEdge(int edge) =>
        schedule.Zones?.Zones.OfEdge(edge) is [_, ..] zones ? Merged(_ofEdge, edge, zones, []) : [];

    private ReadOnlySpan<Visit> Merged(Dictionary<int, List<Visit>> known, int key, List<int> zones, ReadOnlySpan<Visit> visits)
    {
        if (known.TryGetValue(key, out var merged)) return CollectionsMarshal.AsSpan(merged);
        _spans.Clear();
        foreach (var visit in visits) _spans.Add((visit.Claim, visit.Release));
        foreach (int zone in zones)
        {
            foreach (var hold in schedule.Zones!.HoldsOn(zone))
                if (hold.Robot != _robot) _spans.Add((hold.Claimer.Claim, hold.Releaser.Release));
        }
        _spans.Sort();
        known[key] = merged = [];
        foreach (var (claim, release) in _spans)
        {
            if (merged is [.., var last] && claim <= last.Release) last.Release = Math.Max(last.Release, release);
            else merged.Add(new(_robot, key, key) { Claim = claim, Release = release });
        }
        return CollectionsMarshal.AsSpan(merged);
    }
}
