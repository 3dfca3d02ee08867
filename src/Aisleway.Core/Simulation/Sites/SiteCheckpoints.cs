namespace Aisleway.Simulation.Sites;

/// <summary>Saves a fleet on a site between two steps, and brings it back. Paths are not kept: all are planned anew.</summary>
internal static class SiteCheckpoints
{
    /// <summary>Given vertices, the robots are saved as standing on those.</summary>
    public static SiteState Save(SiteParts parts, int[]? vertices = null)
    {
        string IdOf(int vertex) => parts.Setup.Site.Nodes[vertex].Id;
        SavedSiteRobot Saved(SiteRobot robot, int index) => new(
            robot.Id,
            IdOf(vertices?[index] ?? parts.Planner.NextVertexOf(index)),
            parts.Planner.Drives.NextRest(index).Heading,
            parts.Batteries?.Shares[index] ?? 1,
            parts.Incidents.Faults.Until[index] > parts.Now ? parts.Incidents.Faults.Until[index] : null);
        return new(
            parts.Loop.Now, parts.Clock.StepAt(parts.Now), parts.Seconds, [.. parts.Roster.Select(Saved)],
            [.. parts.Incidents.Closed.Order().Select(IdOf)], parts.Figures.Totals);
    }

    /// <exception cref="InputException">The site no longer has a place that a robot or a task needs.</exception>
    public static SiteParts Restore(SiteSetup setup, SiteState state, IReadOnlyList<OpenTransport> tasks)
    {
        var parts = new SiteParts(setup, [.. state.Robots.Select(robot => new SiteRobot(robot.Id, robot.Node))], state);
        foreach (var (index, robot) in state.Robots.Index())
        {
            parts.Batteries?.Shares[index] = robot.Charge;
            if (robot.DownUntil is { } until) parts.Incidents.Restore(index, until);
        }
        RestoreTasks(parts, tasks);
        foreach (int vertex in state.Closed.Select(setup.Places.FindNode).OfType<int>()) parts.Incidents.SetClosed(vertex, true);
        parts.Incidents.ShutEdges();
        return parts;
    }

    private static void RestoreTasks(SiteParts parts, IReadOnlyList<OpenTransport> tasks)
    {
        var robots = parts.Roster.Index().ToDictionary(robot => robot.Item.Id, robot => robot.Index);
        var transports = parts.Register.TransportsOf([.. tasks.Select(task => task.Task)]);
        parts.Batteries?.ReserveFor(transports);
        parts.Register.Enter(transports);
        // A robot that was putting a load down had its next task too, which now waits again.
        foreach (var (task, transport) in tasks.Zip(transports).OrderBy(pair => pair.First.State != TaskState.Delivering))
        {
            transport.Priority = task.Priority;
            transport.ReleasedAt = task.ReleasedAt;
            if (task.ReleasedAt is null) parts.Releases.Accept(transport);
            else parts.Progress.Enqueue(transport);
            if (task.Robot is { } id && parts.Robots[robots[id]].Transport is null)
                parts.Progress.Resume(transport, robots[id], isLoaded: task.State == TaskState.Delivering);
        }
    }
}
