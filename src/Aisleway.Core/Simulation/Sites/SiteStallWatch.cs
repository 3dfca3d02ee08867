using Aisleway.Model.Sites;
using Aisleway.Simulation.Phases;
using Aisleway.Simulation.State;

namespace Aisleway.Simulation.Sites;

/// <summary>Tells whether a fleet on a site has finished, can do nothing more, or has stalled.</summary>
internal sealed class SiteStallWatch(SiteParts parts) : IPhase
{
    private const int SecondsToStall = 600, MostLines = 20;

    private double _lastProgress = parts.Seconds;

    public bool IsFinished => parts.Loop.Now >= 0 && parts.Register.OpenCount == 0 && parts.Events.IsEmpty;

    /// <summary>Whether all that is left is blocked, by something that will not pass by itself.</summary>
    public bool IsBlocked => parts.Register.OpenCount > 0 && parts.Progress.BlockedCount == parts.Register.OpenCount
        && parts.Blockages.IsUpToDate && !AwaitsRepair;

    public bool IsStalled => IsBlocked || parts.Seconds - _lastProgress >= SecondsToStall;

    /// <summary>Whether further steps would change nothing but the time.</summary>
    public bool IsAtRest => (IsFinished || (IsBlocked && parts.Events.IsEmpty)) && !AwaitsRepair
        && Robots.All(robot => parts.Planner.IsAtEndOfPath(robot) && IsSettled(robot));

    private IEnumerable<int> Robots => Enumerable.Range(0, parts.Robots.Length);

    private bool AwaitsRepair => Robots.Any(robot => parts.Incidents.Faults.Until[robot] is var until
        && (parts.Robots[robot].IsStopped || until > parts.Now)
        && (until != FaultSchedule.ForGood || !parts.Robots[robot].IsObstacle));

    public void Run(int now)
    {
        bool IsGettingOn(int robot) => parts.Planner.HasPathToGoal(robot) || parts.Robots[robot].IsPluggedIn;
        bool hasWork = parts.Progress.Released.Count > parts.Progress.BlockedCount;
        bool isHeldUp = AwaitsRepair && Array.Exists(parts.Robots, robot => robot.IsObstacle);
        if (!hasWork || Robots.Any(IsGettingOn) || isHeldUp) _lastProgress = parts.Seconds;
    }

    /// <summary>Which tasks are blocked, or which robots stuck, a line each.</summary>
    public string Describe()
    {
        var lines = parts.BlockedTasks().Select(blocked => $"task '{blocked.Task}' is blocked: {blocked.Reason}")
            .Concat(Robots.Select(DescribeStuck).OfType<string>());
        return string.Join('\n', lines.Take(MostLines).DefaultIfEmpty("no robot can take the tasks that wait"));
    }

    private bool IsSettled(int robot) => parts.Robots[robot] is { Charger: null, Ending: null } or { IsObstacle: true };

    private string? DescribeStuck(int robot)
    {
        string who = $"robot '{parts.Roster[robot].Id}' on '{parts.Setup.Site.Nodes[parts.Planner.NextVertexOf(robot)].Id}'";
        if (parts.Robots[robot].Transport is Transport { Blockage: null, Task: var task })
            return $"{who} finds no way to do '{task.Id}', from '{task.From}' to '{task.To}'";
        return parts.Batteries?.IsLow(robot) == true ? $"{who} is low, and finds no way to a charger" : null;
    }
}
