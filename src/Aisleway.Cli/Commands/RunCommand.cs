using System.CommandLine;
using Aisleway.Formats;
using Aisleway.Viewer;

namespace Aisleway.Cli;

internal sealed class RunCommand : Command
{
    private const string ExampleReport = "aisleway-report.html";

    private readonly FleetFlags _fleet = new();
    private readonly PolicyFlags _policies = new();
    private readonly Option<long> _steps = Flags.Steps("Stop after this many steps, even with tasks left.");
    private readonly Option<string> _trace = Flags.Output("--trace", "Write every move and event, as JSON Lines.");
    private readonly Option<string> _report = Flags.Output("--report", "Write a replay and charts, as one page.");
    private readonly Option<bool> _json = Flags.Json();

    public RunCommand()
        : base("run", "Run a warehouse until every task is done, and print how long it took.")
    {
        _fleet.AddTo(this);
        foreach (var option in (Option[])[.. _policies.All, _steps, _trace, _report, _json]) Add(option);
        SetAction(Execute);
    }

    private int Execute(ParseResult parsed)
    {
        bool asJson = parsed.GetValue(_json);
        string? tracePath = parsed.GetValue(_trace);
        string? reportPath = parsed.GetValue(_report) ?? (!_fleet.NamesFloor(parsed) && !asJson ? ExampleReport : null);
        int lastStep = parsed.LastStep(_steps);
        using var interruption = new Interruption();
        using var outside = _policies.Read(parsed, interruption.Token);
        var fleet = outside.Replace(_fleet.Read(parsed, _fleet.Seed(parsed))).NewFleet();
        OutputFile.CheckDistinct(_fleet.InputPaths(parsed), [tracePath, reportPath]);

        using var traceFile = OutputFile.IfWanted(tracePath);
        using var reportFile = OutputFile.IfWanted(reportPath);
        using var report = reportFile is null ? null : new RunReport(fleet);
        using (var trace = traceFile is null ? null : new TraceWriter(traceFile.Stream, fleet))
        {
            ProgressBar.Show("Tasks done", fleet.OpenTasks, isWanted: !asJson, showProgress => outside.Run(
                fleet,
                step =>
                {
                    trace?.Write(step);
                    report?.Record(step);
                    showProgress(fleet.TasksDone);
                },
                lastStep));
        }
        traceFile?.Complete();

        var summary = fleet.Summarise();
        // Ctrl-C reaches an outside program too, and its ending then is no failure.
        string? failure = interruption.Token.IsCancellationRequested ? null : fleet.Warehouse.PolicyFailure?.Message;
        string? outcome = fleet.Warehouse.PolicyFailure is null || failure is not null ? fleet.Outcome : null;
        string status = outcome ?? (summary.Steps == lastStep ? "step-limit" : "interrupted");
        var figures = SummaryJson.Of(summary, status);
        if (fleet.Stall is { } stall) figures["stall"] = stall;
        if (failure is not null) figures["reason"] = failure;
        reportFile?.Complete(stream => report!.Write(stream, _fleet.Title(parsed) ?? "Example depot", figures));

        if (asJson) Console.WriteLine(figures.ToJsonString());
        else RunDisplay.PrintSummary(summary, tracePath, reportPath);
        if (failure is not null) Console.Error.WriteLine($"error: {failure}");
        if (status == "stalled") Console.Error.WriteLine($"error: the run stalled at step {summary.Steps}:\n{fleet.Stall}");
        if (status == "blocked") Console.Error.WriteLine($"error: every task that is left is blocked:\n{fleet.Stall}");
        if (status == "interrupted")
            Console.Error.WriteLine($"Interrupted after step {summary.Steps}. The outputs hold the run so far.");
        return status is "finished" or "step-limit" ? ExitStatus.Done : ExitStatus.NoAnswer;
    }
}
