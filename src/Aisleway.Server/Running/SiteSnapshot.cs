using Aisleway.Server.Vda5050;

namespace Aisleway.Server.Running;

/// <summary>A robot on a site.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Node">The node on which it stands, or else one at an end of its edge.</param>
/// <param name="X">In metres.</param>
/// <param name="Y">In metres.</param>
/// <param name="Heading">In degrees, from +x towards +y.</param>
/// <param name="State">What it is doing: idle, fetching or delivering.</param>
/// <param name="Task">The id of its task.</param>
/// <param name="Goal">The station or node at which it lifts or drops next.</param>
internal sealed record SiteRobotView(
    string Id, string Node, double X, double Y, double Heading, RobotState State, string? Task, string? Goal)
{
    /// <summary>Whether it is broken down or stopped.</summary>
    public bool Down { get; init; }

    /// <summary>Its charge in per cent, if that is known.</summary>
    public double? Charge { get; init; }

    /// <summary>Whether it is being charged.</summary>
    public bool Charging { get; init; }

    /// <summary>Whether it is driving to a charger, or waiting for one.</summary>
    public bool SeeksCharger { get; init; }

    /// <summary>The points, as x and y, over which it is expected to drive next. Only given for a single robot.</summary>
    public List<double[]>? Route { get; init; }
}

internal sealed class SiteSnapshot : FleetSnapshot
{
    private const int Decimals = 3;

    private readonly bool _isReal;

    public SiteSnapshot(SiteFleet fleet, RobotLink? link, ServiceStatus status)
        : base(status)
    {
        var parts = fleet.Parts;
        var totals = parts.Figures.Totals;
        _isReal = link is not null;
        Robots = [.. Enumerable.Range(0, parts.Robots.Length).Select(robot => ViewOf(fleet, link, robot))];
        Closed = [.. parts.Incidents.Closed.Order().Select(node => parts.Setup.Site.Nodes[node].Id)];
        int underWay = parts.Robots.SelectMany(work => new[] { work.Transport, work.Ending?.Transport }).Distinct()
            .Count(task => task is not null);
        Figures = new(
            parts.Now, status.IsPaused, status.Speed, Robots.Length, parts.Robots.Count(work => work.IsBusy),
            parts.Register.OpenCount - underWay, totals.Done, totals.Cancelled, (long)totals.Metres,
            totals.TaskSeconds / Math.Max(1, totals.Done), Overruns: 0, parts.Progress.BlockedCount,
            parts.Seconds > 0 ? 3600 * totals.Done / parts.Seconds : 0, status.Trouble)
        {
            Broker = link?.Broker,
            Seconds = Math.Round(parts.Seconds, Decimals),
        };
    }

    public override Figures Figures { get; }

    public SiteRobotView[] Robots { get; }

    public string[] Closed { get; }

    public static double[] PointOf(double x, double y) => [Math.Round(x, Decimals), Math.Round(y, Decimals)];

    protected override object Frame() => new { Floor = 0, Figures, Robots, Closed, Attention, IsReal = _isReal };

    private static SiteRobotView ViewOf(SiteFleet fleet, RobotLink? link, int robot)
    {
        var parts = fleet.Parts;
        var work = parts.Robots[robot];
        var node = parts.Setup.Site.Nodes[link?.CellOf(robot) ?? parts.Planner.VertexOf(robot)];
        var (x, y, heading) = link?.PositionOf(robot) is { } at
            ? (at.X, at.Y, (double.RadiansToDegrees(at.Theta) % 360 + 360) % 360)
            : link is null ? fleet.PositionOf(robot) : (node.At.X, node.At.Y, 0);
        var transport = work.Ending?.Transport ?? work.Transport;
        var state = transport?.State switch
        {
            null => RobotState.Idle,
            TaskState.Fetching => RobotState.Fetching,
            _ => RobotState.Delivering,
        };
        bool isCharging = link?.ReportsCharging(robot) ?? work.IsPluggedIn;
        string? goal = state == RobotState.Fetching ? transport?.Task.From : transport?.Task.To;
        return new(
            parts.Roster[robot].Id, node.Id, Math.Round(x, Decimals), Math.Round(y, Decimals), Math.Round(heading, 1), state,
            transport?.Task.Id, goal)
        {
            Down = work.IsStopped || work.IsObstacle,
            Charge = (link?.ChargeOf(robot).Share ?? fleet.ChargeOf(robot)) is { } share ? Math.Round(100 * share, 1) : null,
            Charging = isCharging,
            SeeksCharger = !isCharging && (work.Charger is not null || (work.IsFree && parts.Batteries?.IsLow(robot) == true)),
        };
    }
}
