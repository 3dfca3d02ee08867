using Aisleway.Model;
using Aisleway.Model.Sites;
using Aisleway.Simulation.Phases;
using Aisleway.Traffic.Sites;

namespace Aisleway.Simulation.Sites;

/// <summary>
/// Finds the transports that closed nodes and broken robots make impossible, and frees those that are possible again.
/// </summary>
internal sealed class ReviewBlockedTransports(
    RobotWork[] robots, TransportProgress progress, FollowSiteIncidents incidents, SiteMap map, SitePlanner planner,
    RealSiteRobots real, RunClock clock) : IPhase
{
    private int _changesSeen;

    public bool IsUpToDate => incidents.Changes == _changesSeen;

    public void Run(int now)
    {
        bool isRestricted = map.HasShutEdges || Array.Exists(robots, robot => robot.IsObstacle);
        // Tasks come in and robots move, so a site that is restricted is looked at again and again.
        if (IsUpToDate && !(isRestricted && now % clock.TicksPerStep == 0)) return;
        _changesSeen = incidents.Changes;
        foreach (var (robot, work) in robots.Index())
        {
            if (work is not { Transport: { } transport, IsLoaded: false } || real.IsActing(robot)) continue;
            if (!CanFetch(robot, transport) || !map.Routes.Leads(transport.From, transport.To, loaded: true))
                progress.TakeBack(robot);
        }
        // Whether a robot can come for a waiting task depends on whether its own is blocked.
        foreach (var transport in progress.Released.OrderBy(task => task.Robot is null))
            progress.SetBlockage(transport, BlockageOf(transport));
    }

    private bool CanFetch(int robot, Transport transport) =>
        !robots[robot].IsObstacle && map.Routes.Leads(planner.NextVertexOf(robot), transport.From, loaded: false);

    private string? BlockageOf(Transport transport)
    {
        var task = transport.Task;
        if (transport.Robot is { } carrier)
        {
            if (robots[carrier].Transport != transport || !robots[carrier].IsLoaded) return null;
            if (robots[carrier].IsObstacle) return "its load is on a robot that cannot move";
            return map.Routes.Leads(planner.NextVertexOf(carrier), transport.To, loaded: true)
                ? null
                : $"a closed node or a stopped robot cuts its robot off from '{task.To}'";
        }
        if (!map.Routes.Leads(transport.From, transport.To, loaded: true))
            return $"a closed node or a stopped robot cuts the way from '{task.From}' to '{task.To}'";
        bool CanCome(int robot) => CanFetch(robot, transport) && robots[robot].Transport?.Blockage is null;
        return Enumerable.Range(0, robots.Length).Any(CanCome) ? null : $"no working robot can get to '{task.From}'";
    }
}
