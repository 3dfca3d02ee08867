namespace Aisleway.Cli;

/// <summary>What a person sees of a run in the terminal.</summary>
internal static class RunDisplay
{
    private const double LeastShareShown = 0.005;

    public static void PrintSummary(RunSummary run, (string Name, string? Path)[] outputs)
    {
        var rows = new List<(string, string, string)>();
        void Add(string figure, string value, string note) => rows.Add((figure, value, note));

        string robots = $"{run.Robots:N0} robot{(run.Robots == 1 ? "" : "s")}";
        string done = $"{run.TasksDone:N0} of {run.Tasks:N0} tasks done by {robots}";
        string unit = run.Seconds is null ? "steps" : "seconds";
        if (run is { Seconds: { } seconds, PicksPerHour: { } rate })
        {
            Add("Time", $"{seconds:N0} s", done);
            Add("Picks per hour", $"{rate:N0}", "");
        }
        else
        {
            Add("Steps", $"{run.Steps:N0}", done);
            Add("Throughput", $"{100 * run.Throughput:N1}", "tasks per 100 steps");
        }
        Add("Limited by", run.LimitedBy, AdviceOn(run.LimitedBy));
        if (run.Blocked.Count > 0) Add("Blocked", $"{run.Blocked.Count:N0}", "tasks, by a broken robot or a closed cell");
        Add("Task time, mean", $"{run.TaskTimeMean:N1}", $"{unit} from release to drop");
        Add("Task time, 95th percentile", $"{run.TaskTimeP95:N0}", "");
        string length = run.Metres is null ? "cells" : "metres";
        Add("Distance", $"{run.Metres ?? run.TotalDistance:N0}", $"{length}, all robots together");
        Add("Robot use", $"{100 * run.RobotUse:N0}%", "of the time on a task");
        foreach (var (activity, share) in SharesOf(run.RobotTime).Where(entry => entry.Share >= LeastShareShown))
            Add($"  {activity}", $"{100 * share:N0}%", "");
        Add("Station use", $"{100 * run.StationUse:N0}%", "of the time the pickers work");
        if (run.Charges > 0)
            Add("Charges", $"{run.Charges:N0}", $"{100 * run.ChargingShare:N0}% of the robots' time, with the way and the queue");
        if (run.Faults > 0) Add("Faults", $"{run.Faults:N0}", "breakdowns and delays");
        if (run.Reslots > 0) Add("Shelves re-slotted", $"{run.Reslots:N0}", "");
        string bound = $"{run.LowerBound:N0} {unit}, set by {Bottleneck(run)}";
        if (run.LowerBound > 0) Add("Ratio to lower bound", $"{(run.Seconds ?? run.Steps) / run.LowerBound:N2}", bound);
        Add("Planning time", $"{run.PlanningSeconds:N2} s", $"99% of steps within {run.StepMsP99:N1} ms");
        if (run.Overruns > 0) Add("Overruns", $"{run.Overruns:N0}", "steps that took longer than --step-ms");
        if (run.Rescues is { Traps: var traps, FullZones: var full, Deadlocks: var deadlocks, SolverLimits: var limits }
            && run.Rescues != default)
            Add(
                "Rescues", $"{traps + full + deadlocks + limits:N0}",
                $"traps {traps:N0}, full zones {full:N0}, deadlocks {deadlocks:N0}, solver limits {limits:N0}");

        FigureTable.Print(rows);
        foreach (var (name, path) in outputs)
            if (path is not null) Console.WriteLine($"{name + ":",-7} {Path.GetFullPath(path)}");
    }

    private static (string Activity, double Share)[] SharesOf(RobotTime time) =>
    [
        ("driving empty", time.DrivingEmpty), ("driving loaded", time.DrivingLoaded), ("lifting", time.Lifting),
        ("queueing", time.Queueing), ("blocked", time.Blocked), ("being picked from", time.PickedFrom),
        ("charging", time.Charging), ("broken down", time.Down), ("idle", time.Idle),
    ];

    private static string AdviceOn(string limit) => limit switch
    {
        "robots" => "they lose little time, so more would do more",
        "pickers" => "robots wait for their turn at the stations",
        "traffic" => "robots wait for one another in the aisles",
        "chargers" => "robots wait for a free charger",
        _ => "robots stand idle with no task that they could begin",
    };

    private static string Bottleneck(RunSummary run)
    {
        if (run.LowerBound == run.FleetBound) return "the fleet's size";
        return run.LowerBound == run.StationBound ? "the stations" : "one shelf's tasks";
    }
}
