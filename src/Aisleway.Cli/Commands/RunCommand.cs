using System.CommandLine;
using Aisleway.Formats;
using Aisleway.Model;
using Aisleway.Simulation;
using Aisleway.Viewer;

namespace Aisleway.Cli;

internal sealed class RunCommand : Command
{
    private const string ExampleReport = "aisleway-report.html";

    private readonly FleetFlags _fleet = new();
    private readonly SiteFlags _site = new();
    private readonly PolicyFlags _policies = new();
    private readonly Option<long> _steps = Flags.Steps("Stop after this many steps, even with work left.");
    private readonly Option<double?> _seconds =
        Flags.Number("--seconds", "Stop after this long, even with work left. It implies --real-time.", "S");

    private readonly Option<string> _trace = Flags.Output("--trace", "Write every move and event, as JSON Lines.");
    private readonly Option<string> _timeline =
        Flags.Output("--timeline", "Write the run in seconds and metres, as JSON Lines. It implies --real-time.");

    private readonly Option<string> _report = Flags.Output("--report", "Write a replay and charts, as one page.");
    private readonly Option<bool> _json = Flags.Json();

    public RunCommand()
        : base("run", "Run a warehouse until every order and task is done, and print how long it took.")
    {
        _fleet.AddTo(this);
        foreach (var option in (Option[])[.. _policies.All, .. _site.All, _steps, _seconds, _trace, _timeline, _report, _json])
            Add(option);
        SetAction(parsed => _site.PathOf(parsed) is { } site ? ExecuteOnSite(parsed, site) : Execute(parsed));
    }

    private int ExecuteOnSite(ParseResult parsed, string site)
    {
        string? timelinePath = parsed.GetValue(_timeline), reportPath = parsed.GetValue(_report);
        OutputFile.CheckDistinct(_fleet.InputPaths(parsed), [timelinePath, reportPath]);
        var fleet = _site.NewFleet(parsed, site, _fleet);
        int lastStep = LastStep(parsed, fleet.Setup.Clock);
        using var interruption = new Interruption();
        return new SiteRun(fleet, _fleet.Title(parsed)!, lastStep, timelinePath, reportPath, parsed.GetValue(_json))
            .Execute(interruption.Token);
    }

    private int Execute(ParseResult parsed)
    {
        bool asJson = parsed.GetValue(_json);
        string? tracePath = parsed.GetValue(_trace), timelinePath = parsed.GetValue(_timeline);
        string? reportPath = parsed.GetValue(_report) ?? (!_fleet.NamesFloor(parsed) && !asJson ? ExampleReport : null);
        using var interruption = new Interruption();
        using var outside = _policies.Read(parsed, interruption.Token);
        var setup = outside.Replace(SetupOf(parsed));
        var fleet = setup.NewFleet();
        int lastStep = LastStep(parsed, fleet.Warehouse.Clock);
        OutputFile.CheckDistinct(_fleet.InputPaths(parsed), [tracePath, timelinePath, reportPath]);

        using var traceFile = OutputFile.IfWanted(tracePath);
        using var timelineFile = OutputFile.IfWanted(timelinePath);
        using var reportFile = OutputFile.IfWanted(reportPath);
        using var report = reportFile is null ? null : new RunReport(fleet);
        using (var trace = traceFile is null ? null : new TraceWriter(traceFile.Stream, fleet))
        using (var timeline = timelineFile is null ? null : new TimelineWriter(timelineFile.Stream, fleet))
        {
            var orders = setup.Orders.Count > 0 ? fleet.Warehouse.OrderFigures : null;
            var (title, total) = orders is null ? ("Tasks done", fleet.OpenTasks) : ("Orders done", setup.Orders.Count);
            ProgressBar.Show(title, total, isWanted: !asJson, showProgress => outside.Run(
                fleet,
                step =>
                {
                    trace?.Write(step);
                    timeline?.Write(step);
                    report?.Record(step);
                    showProgress(orders?.Done ?? fleet.TasksDone);
                },
                lastStep));
        }
        traceFile?.Complete();
        timelineFile?.Complete();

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
        else RunDisplay.PrintSummary(summary, [("Trace", tracePath), ("Timeline", timelinePath), ("Report", reportPath)]);
        RunDisplay.PrintShortages(summary);
        if (failure is not null) Console.Error.WriteLine($"error: {failure}");
        if (status == "stalled") Console.Error.WriteLine($"error: the run stalled at step {summary.Steps}:\n{fleet.Stall}");
        if (status == "blocked") Console.Error.WriteLine($"error: every task that is left is blocked:\n{fleet.Stall}");
        if (status == "interrupted")
            Console.Error.WriteLine($"Interrupted after step {summary.Steps}. The outputs hold the run so far.");
        return status is "finished" or "step-limit" ? ExitStatus.Done : ExitStatus.NoAnswer;
    }

    private FleetSetup SetupOf(ParseResult parsed)
    {
        var setup = _fleet.Read(parsed, _fleet.Seed(parsed));
        if (!parsed.Has(_timeline) && !parsed.Has(_seconds)) return setup;
        return setup with { Options = setup.Options with { Kinematics = _fleet.Kinematics(parsed) } };
    }

    private int LastStep(ParseResult parsed, RunClock clock) => parsed.GetValue(_seconds) switch
    {
        null => parsed.LastStep(_steps),
        < 0 => throw new InputException("--seconds must be 0 or more"),
        var seconds => Math.Min(parsed.LastStep(_steps), clock.TickOfSeconds(seconds.Value)),
    };
}
