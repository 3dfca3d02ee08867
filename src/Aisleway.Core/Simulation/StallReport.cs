using Aisleway.Dispatch;

namespace Aisleway.Simulation;

/// <summary>Says who is stuck, and where.</summary>
internal static class StallReport
{
    private const int MostListed = 20;

    public static string Describe(IReadOnlyList<Robot> robots, Desk desk)
    {
        var grid = desk.Geography.Grid;
        var lines = new List<string>();
        foreach (var (index, job) in desk.Jobs.Index())
        {
            if (job is not { Blockage: null }) continue;
            int cell = desk.RobotCells[index];
            string goal = job.State == TaskState.Delivering ? "station" : job.State == TaskState.Fetching ? "shelf" : "slot";
            lines.Add($"robot '{robots[index].Id}' is stuck at {grid.Locate(cell)} with task '{job.Id}', "
                + $"bound for the {goal} at {grid.Locate(Workflow.GoalOf(job))}");
        }
        if (lines.Count == 0)
        {
            lines.AddRange(desk.Blocked.OrderBy(job => job.Serial).Select(job => $"task '{job.Id}' is blocked: {job.Blockage}"));
            foreach (int shelf in desk.Offers.Members)
                lines.Add($"no robot can get to the shelf at {grid.Locate(shelf)} for task '{desk.QueueOf(shelf).Waiting[0].Id}'");
        }
        else
        {
            var idle = desk.Idle.Members.ToArray().Order()
                .Select(robot => $"'{robots[robot].Id}' at {grid.Locate(desk.RobotCells[robot])}");
            if (desk.Idle.Count is > 0 and <= MostListed) lines.Add($"idle robots: {string.Join(", ", idle)}");
        }
        return string.Join('\n', lines.Count <= MostListed
            ? lines
            : [.. lines.Take(MostListed), $"and {lines.Count - MostListed} more"]);
    }
}
