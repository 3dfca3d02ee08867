using Aisleway.Formats;
using Aisleway.Formats.Sites;
using Aisleway.Viewer;
using static Aisleway.Cli.Words;

namespace Aisleway.Cli;

/// <summary>What <c>run</c> does with a fleet on a site.</summary>
internal sealed record SiteRun(SiteFleet Fleet, string Title, int LastStep, string? TimelinePath, string? ReportPath, bool AsJson)
{
    private static readonly (string, string, string)[] NoFigures = [];

    public int Execute(CancellationToken interruption)
    {
        using var timelineFile = OutputFile.IfWanted(TimelinePath);
        using var reportFile = OutputFile.IfWanted(ReportPath);
        // The report is drawn from a timeline, which can be too large to keep in memory.
        using var recording = reportFile is null ? null : File.Create(Path.GetTempFileName(), 1 << 16, FileOptions.DeleteOnClose);
        var status = Run([.. ((Stream?[])[timelineFile?.Stream, recording]).OfType<Stream>()], interruption);
        timelineFile?.Complete();
        reportFile?.Complete(stream => WriteReport(recording!, stream));

        if (AsJson) Console.WriteLine(SiteJson.Of(Fleet, status).ToJsonString());
        else PrintTable();
        if (status is RunStatus.Stalled or RunStatus.Blocked)
            Console.Error.WriteLine($"error: the run stalled at {Fleet.Seconds:N0} s:\n{Fleet.Stall}");
        if (Fleet.Summarise().LeastCharge < 0)
            Console.Error.WriteLine("warning: a battery would have run flat, so these figures are too good; try a larger one");
        if (status == RunStatus.Interrupted)
            Console.Error.WriteLine($"Interrupted at {Fleet.Seconds:N0} s. The outputs hold the run so far.");
        return status is RunStatus.Finished or RunStatus.StepLimit ? ExitStatus.Done : ExitStatus.NoAnswer;
    }

    private RunStatus Run(Stream[] outputs, CancellationToken interruption)
    {
        var writers = Array.ConvertAll(outputs, output => new SiteTimelineWriter(output, Fleet));
        RunStatus status = default;
        ProgressBar.Show("Tasks done", Fleet.Summarise().Tasks, isWanted: !AsJson, showProgress => status = Fleet.RunTo(
            LastStep,
            events =>
            {
                foreach (var writer in writers) writer.Write(events);
                showProgress(Fleet.TasksDone);
            },
            interruption));
        foreach (var writer in writers) writer.Dispose();
        return status;
    }

    private void WriteReport(Stream recording, Stream output)
    {
        recording.Position = 0;
        using var lines = new StreamReader(recording, leaveOpen: true);
        new TimelineReport(new TimelineReader(lines, Title)).Write(output, Title, Fleet.Stall);
    }

    private void PrintTable()
    {
        var run = Fleet.Summarise();
        FigureTable.Print(
        [
            ("Time", $"{run.Seconds:N0} s", $"{run.TasksDone:N0} of {run.Tasks:N0} tasks done by {Counted(run.Robots, "robot")}"),
            ("Tasks an hour", $"{run.TasksPerHour:N0}", ""),
            ("Task time", $"{run.TaskTimeMean:N0} s", $"from release to drop; 95% within {run.TaskTimeP95:N0} s"),
            ("Distance", $"{run.Metres:N0} m", "by all robots"),
            ("Robot use", $"{100 * run.RobotUse:N0}%", "of their time on a task, waits included"),
            ("Escorts", $"{run.Escorts:N0}", "times that robots were moved out of another's way"),
            .. run.LeastCharge is { } least ? [("Least charge", $"{100 * least:N0}%", "that any robot had")] : NoFigures,
        ]);
        if (TimelinePath is not null) Console.WriteLine($"Timeline: {Path.GetFullPath(TimelinePath)}");
        if (ReportPath is not null) Console.WriteLine($"Report: {Path.GetFullPath(ReportPath)}");
    }
}
