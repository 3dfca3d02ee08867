namespace Aisleway.Simulation.Sites;

/// <summary>
/// What a fleet on a site needs, besides its open tasks, to carry on. It is stored as JSON, so names and meanings must stay. Nodes
/// go by their ids, so that the site may be edited in between.
/// </summary>
/// <param name="Step">The last step run.</param>
/// <param name="UserStep">The same in the units of releases and faults.</param>
/// <param name="Seconds">And in seconds.</param>
/// <param name="Robots">In the fleet's order.</param>
/// <param name="Closed">The closed nodes.</param>
/// <param name="Totals">The figures so far.</param>
internal sealed record SiteState(
    int Step, double UserStep, double Seconds, SavedSiteRobot[] Robots, string[] Closed, SiteTotals Totals);

/// <summary>A robot, on the last node that it had been given.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Node">That node.</param>
/// <param name="Heading">In degrees.</param>
/// <param name="Charge">From 0 to 1.</param>
/// <param name="DownUntil">The last step in which it cannot move, if it is down.</param>
internal sealed record SavedSiteRobot(string Id, string Node, double Heading, double Charge, int? DownUntil);

/// <summary>
/// A task that was open when its fleet stopped, with its present priority, and the id of its robot if it has one.
/// </summary>
internal sealed record OpenTransport(TransportTask Task, int? Priority, double? ReleasedAt, TaskState State, string? Robot);
