using Aisleway.Floors.Graphs;

namespace Aisleway.Execution;

/// <summary>
/// A robot's hold on a zone. It begins with one visit's claim, and ends with that visit or, on an edge, the one before.
/// </summary>
internal readonly record struct Hold(Visit Claimer, Visit Releaser)
{
    public int Robot => Claimer.Robot;
}

/// <summary>
/// For each of a site's conflict zones, its holds in order. A robot's own holds may overlap, and never keep it out.
/// </summary>
internal sealed class ZoneSchedule(ConflictZones zones)
{
    private readonly List<Hold>[] _holds = [.. Enumerable.Range(0, zones.Count).Select(_ => new List<Hold>())];

    public ConflictZones Zones => zones;

    public List<Hold> HoldsOn(int zone) => _holds[zone];

    public void Add(Visit visit, Visit? before)
    {
        foreach (int zone in ZonesOnTheWayTo(visit)) Insert(zone, new(visit, before!));
        foreach (int zone in ZonesAt(visit)) Insert(zone, new(visit, visit));
    }

    /// <summary>Takes away the holds of a visit that will not be made.</summary>
    public void Remove(Visit visit)
    {
        foreach (int zone in ZonesOnTheWayTo(visit)) _holds[zone].RemoveAll(hold => hold.Claimer == visit);
        foreach (int zone in ZonesAt(visit)) _holds[zone].Remove(new(visit, visit));
    }

    /// <summary>Ends the holds that end with a visit, and lists the robots whose turn that makes it.</summary>
    public void Release(Visit left, Visit reached, List<int> freed)
    {
        void End(int zone, Hold hold)
        {
            _holds[zone].Remove(hold);
            if (_holds[zone] is [var next, ..]) freed.Add(next.Robot);
        }
        foreach (int zone in ZonesAt(left)) End(zone, new(left, left));
        foreach (int zone in ZonesOnTheWayTo(reached)) End(zone, new(reached, left));
    }

    /// <summary>Whether no other robot comes before a visit in any zone that it needs.</summary>
    public bool IsTurnOf(Visit visit)
    {
        bool IsFirstIn(int zone) => _holds[zone].Find(hold => hold.Claimer == visit || hold.Robot != visit.Robot).Claimer == visit;
        return ZonesOnTheWayTo(visit).TrueForAll(IsFirstIn) && ZonesAt(visit).TrueForAll(IsFirstIn);
    }

    /// <summary>
    /// The other robots' visits that wait for one to end. The robot's next, if it has any, tells by which edge it leaves.
    /// </summary>
    public IEnumerable<Visit> WaitingFor(Visit visit, Visit? next)
    {
        foreach (int zone in ZonesAt(visit).Concat(next is null ? [] : ZonesOnTheWayTo(next)))
        {
            var holds = _holds[zone];
            int place = holds.FindIndex(holds.FindIndex(hold => hold.Releaser == visit), hold => hold.Robot != visit.Robot);
            if (place >= 0) yield return holds[place].Claimer;
        }
    }

    private List<int> ZonesAt(Visit visit) =>
        visit.Edge == MetricGraph.NoEdge ? zones.OfVertex(visit.Vertex) : zones.AtEndOf(visit.Edge);

    private List<int> ZonesOnTheWayTo(Visit visit) => visit.Edge == MetricGraph.NoEdge ? [] : zones.OfEdge(visit.Edge);

    private void Insert(int zone, Hold hold)
    {
        var holds = _holds[zone];
        int place = holds.Count;
        while (place > 0 && holds[place - 1].Claimer.Claim > hold.Claimer.Claim) place--;
        holds.Insert(place, hold);
    }
}
