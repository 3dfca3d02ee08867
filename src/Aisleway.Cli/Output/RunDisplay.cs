namespace Aisleway.Cli;

/// <summary>What a person sees of a run in the terminal.</summary>
internal static class RunDisplay
{
    public static void PrintSummary(RunSummary run, string? tracePath, string? reportPath)
    {
        var rows = new List<(string, string, string)>();
        void Add(string figure, string value, string note) => rows.Add((figure, value, note));

        string robots = $"{run.Robots:N0} robot{(run.Robots == 1 ? "" : "s")}";
        Add("Steps", $"{run.Steps:N0}", $"{run.TasksDone:N0} of {run.Tasks:N0} tasks done by {robots}");
        Add("Throughput", $"{100 * run.Throughput:N1}", "tasks per 100 steps");
        if (run is { Seconds: { } seconds, PicksPerHour: { } rate })
            Add("Picks per hour", $"{rate:N0}", $"in {seconds:N0} s of real time");
        if (run.Blocked.Count > 0) Add("Blocked", $"{run.Blocked.Count:N0}", "tasks, by a broken robot or a closed cell");
        Add("Task time, mean", $"{run.TaskTimeMean:N1}", "steps from release to drop");
        Add("Task time, 95th percentile", $"{run.TaskTimeP95:N0}", "");
        Add("Distance", $"{run.TotalDistance:N0}", "cells, all robots together");
        Add("Robot use", $"{100 * run.RobotUse:N0}%", "of the time on a task");
        Add("Station use", $"{100 * run.StationUse:N0}%", "of the time on a pick");
        if (run.Charges > 0)
            Add("Charges", $"{run.Charges:N0}", $"{100 * run.ChargingShare:N0}% of the robots' time, with the way and the queue");
        if (run.Faults > 0) Add("Faults", $"{run.Faults:N0}", "breakdowns and delays");
        if (run.Reslots > 0) Add("Shelves re-slotted", $"{run.Reslots:N0}", "");
        string bound = $"{run.LowerBound:N0} steps, set by {Bottleneck(run)}";
        if (run.LowerBound > 0) Add("Ratio to lower bound", $"{(double)run.Steps / run.LowerBound:N2}", bound);
        Add("Planning time", $"{run.PlanningSeconds:N2} s", $"99% of steps within {run.StepMsP99:N1} ms");
        if (run.Overruns > 0) Add("Overruns", $"{run.Overruns:N0}", "steps that took longer than --step-ms");
        if (run.Rescues is { Traps: var traps, FullZones: var full, Deadlocks: var deadlocks, SolverLimits: var limits }
            && run.Rescues != default)
            Add(
                "Rescues", $"{traps + full + deadlocks + limits:N0}",
                $"traps {traps:N0}, full zones {full:N0}, deadlocks {deadlocks:N0}, solver limits {limits:N0}");

        FigureTable.Print(rows);
        if (tracePath is not null) Console.WriteLine($"Trace:  {Path.GetFullPath(tracePath)}");
        if (reportPath is not null) Console.WriteLine($"Report: {Path.GetFullPath(reportPath)}");
    }

    private static string Bottleneck(RunSummary run)
    {
        if (run.LowerBound == run.FleetBound) return "the fleet's size";
        return run.LowerBound == run.StationBound ? "the stations" : "one shelf's tasks";
    }
}
