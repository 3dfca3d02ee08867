using Aisleway.Model;
using Aisleway.Simulation.Phases;
using Aisleway.Simulation.State;
using Aisleway.Traffic.Sites;

namespace Aisleway.Simulation.Sites;

/// <summary>Stops the robots that break down, and shuts the edges that they, or closed nodes, make useless.</summary>
internal sealed class FollowSiteIncidents(
    RobotWork[] robots, FaultSchedule faults, SiteMap map, SitePlanner planner, SiteEventLog events, RunClock clock) : IPhase
{
    // Planning round a robot stops all the others, so for this long they rather wait for it.
    private const double PatienceSeconds = 10;

    // For each robot that stands broken down, since when.
    private readonly Dictionary<int, double> _downSince = [];
    private readonly HashSet<int> _closed = [], _stuck = [], _fencedVertices = [], _fencedZones = [];

    public FaultSchedule Faults => faults;

    public IReadOnlySet<int> Closed => _closed;

    /// <summary>Counts the changes in what is shut, and in which robots are obstacles.</summary>
    public int Changes { get; private set; }

    public void SetClosed(int vertex, bool isClosed)
    {
        if (isClosed ? _closed.Add(vertex) : _closed.Remove(vertex)) ShutEdges();
    }

    /// <summary>A robot was down before a restart.</summary>
    public void Restore(int robot, int until)
    {
        faults.Break(robot, until);
        _downSince[robot] = double.NegativeInfinity;
        robots[robot].IsStopped = robots[robot].IsObstacle = true;
    }

    /// <summary>A real robot cannot move until the fleet is made anew, and may be on any of some vertices and edges.</summary>
    public void MarkStuck(int robot, IEnumerable<int> vertices, IEnumerable<int> edges)
    {
        _stuck.Add(robot);
        robots[robot].IsObstacle = true;
        _fencedVertices.UnionWith(vertices);
        _fencedZones.UnionWith(edges.SelectMany(map.Zones.OfEdge));
    }

    public void ShutEdges()
    {
        var standing = Enumerable.Range(0, robots.Length).Where(robot => robots[robot].IsObstacle).Select(planner.NextVertexOf);
        HashSet<int> taken = [.. standing, .. _fencedVertices];
        bool IsShut(int edge) => _closed.Contains(map.Graph.Target(edge)) || Array.Exists(map.Zones.Footprint(edge), taken.Contains)
            || _fencedZones.Overlaps(map.Zones.OfEdge(edge).Concat(map.Zones.OfVertex(map.Graph.Target(edge))));
        map.Shut(IsShut);
        planner.NoteObstacles();
        Changes++;
    }

    public void Run(int now)
    {
        faults.BeginDue(now);
        bool hasChanged = false;
        foreach (var (robot, work) in robots.Index())
        {
            work.IsStopped = faults.Until[robot] > now;
            if (work.IsStopped) FollowFault(robot, now);
            else if (_downSince.Remove(robot)) events.Report(FleetEventKind.Recover, transport: null, robot);
            bool isObstacle = _stuck.Contains(robot)
                || (_downSince.TryGetValue(robot, out double since) && clock.SecondsAt(now) - since >= PatienceSeconds);
            hasChanged |= isObstacle != work.IsObstacle;
            work.IsObstacle = isObstacle;
        }
        if (hasChanged) ShutEdges();
    }

    // A fault counts from when its robot has braked, and has ended the lift or drop that it had begun.
    private void FollowFault(int robot, int now)
    {
        if (_downSince.ContainsKey(robot)) return;
        if (!planner.IsAtRest(robot) || robots[robot].Ending is not null)
        {
            faults.Postpone(robot);
            return;
        }
        _downSince[robot] = clock.SecondsAt(now);
        events.Report(FleetEventKind.Fault, transport: null, robot);
    }
}
