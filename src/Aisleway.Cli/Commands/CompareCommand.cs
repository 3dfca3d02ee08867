using System.CommandLine;
using System.Text.Json.Nodes;
using Aisleway.Formats;
using Aisleway.Simulation;
using Aisleway.Viewer;

namespace Aisleway.Cli;

internal sealed class CompareCommand : Command
{
    private const int DefaultSeeds = 5, WarmUpSteps = 30;
    private const string DefaultDispatcher = "nearest";

    private static readonly (string Key, string Heading, string Format)[] _figures =
    [
        ("totalDistance", "Total path", "N0"), ("steps", "Steps", "N0"), ("solverCalls", "Solver calls", "N0"),
        ("planningSeconds", "Solver time, s", "N3"),
    ];

    private static readonly (string Key, string Heading)[] _rescues =
        [("traps", "Traps"), ("fullZones", "Full zones"), ("deadlocks", "Deadlocks"), ("solverLimits", "Solver limits")];

    private readonly FleetFlags _fleet = new();
    private readonly PolicyFlags _policies = new();
    private readonly Option<long> _seeds = Flags.Seeds(DefaultSeeds);
    private readonly Option<string> _csv = Flags.Output("--csv", "Write a row for each run.");
    private readonly Option<string> _report = Flags.Output("--report", "Write the table and charts, as one page.");
    private readonly Option<bool> _json = Flags.Json();

    public CompareCommand()
        : base("compare", "Run the same shelves, robots and work under each planner, and set the figures side by side.")
    {
        _fleet.AddTo(this, withPlanner: false);
        foreach (var option in (Option[])[.. _policies.All, _seeds, _csv, _report, _json]) Add(option);
        SetAction(Execute);
    }

    private int Execute(ParseResult parsed)
    {
        OutputFile.CheckDistinct(_fleet.InputPaths(parsed), [parsed.GetValue(_csv), parsed.GetValue(_report)]);
        using OutputFile? csv = OutputFile.IfWanted(parsed.GetValue(_csv)), report = OutputFile.IfWanted(parsed.GetValue(_report));

        int seeds = Flags.IfGiven(parsed.GetValue(_seeds)) ?? DefaultSeeds;
        List<Entrant> entrants = [.. Enum.GetValues<PlannerKind>().Select(planner => new Entrant(planner, IsOutside: false))];
        // A first round that is not counted, so that no planner's time includes compiling the code.
        foreach (var entrant in entrants) Run(parsed, entrant, _fleet.Seed(parsed), lastStep: WarmUpSteps);
        if (_policies.AreGiven(parsed)) entrants.Add(new(PlannerKind.Auto, IsOutside: true));
        List<JsonObject> runs = [.. Enumerable.Range(0, seeds).SelectMany(offset =>
            entrants.Select(entrant => Run(parsed, entrant, _fleet.Seed(parsed) + offset, int.MaxValue)))];
        var planners = runs.GroupBy(run => (string)run["planner"]!).Select(Means).ToList();

        csv?.Complete(stream => CsvWriter.Write(stream, runs));
        var result =
            new JsonObject { ["seeds"] = seeds, ["planners"] = new JsonArray([.. planners]), ["runs"] = new JsonArray([.. runs]) };
        result["verdict"] = CompareVerdict.Of(runs);
        string title = _fleet.Title(parsed) ?? "Example depot";
        report?.Complete(stream => ReportPage.Write(stream, "compare-report", title, result));
        if (parsed.GetValue(_json)) Console.WriteLine(result.ToJsonString());
        else Print(planners, seeds, parsed.GetValue(_report), (string)result["verdict"]!);
        var failed = runs.Find(run => (string?)run["status"] == "policy-failed");
        if (failed is not null) Console.Error.WriteLine($"error: with seed {failed["seed"]}, {failed["reason"]}");
        bool hasStalled = runs.Exists(run => (string?)run["status"] is "stalled" or "blocked");
        return hasStalled || failed is not null ? ExitStatus.NoAnswer : ExitStatus.Done;
    }

    private JsonObject Run(ParseResult parsed, Entrant entrant, long seed, int lastStep)
    {
        var setup = _fleet.Read(parsed, seed, entrant.Planner);
        // Left to themselves the planners take different dispatchers, and the figures would compare those as well.
        string dispatcher = setup.Options.DispatcherName ?? DefaultDispatcher;
        setup = setup with { Options = setup.Options with { DispatcherName = dispatcher } };
        if (entrant.Planner != PlannerKind.Auto) setup = setup with { Options = setup.Options with { StepBudget = null } };
        using var outside = entrant.IsOutside ? _policies.Read(parsed, CancellationToken.None) : OutsidePolicies.None();
        setup = outside.Replace(setup);
        var run = Figures(setup, outside, lastStep);
        run.Insert(0, "planner", entrant.IsOutside ? "outside" : entrant.Planner.ToString().ToLowerInvariant());
        run.Insert(1, "seed", seed);
        run.Insert(2, "dispatch", setup.Options.CustomDispatcher is null ? dispatcher : "outside");
        return run;
    }

    private static JsonObject Figures(FleetSetup setup, OutsidePolicies outside, int lastStep)
    {
        try
        {
            var fleet = setup.NewFleet();
            outside.Run(fleet, onStep: null, lastStep);
            var figures = SummaryJson.Of(fleet.Summarise(), fleet.Outcome ?? "step-limit");
            if (fleet.Warehouse.PolicyFailure is { } failure) figures["reason"] = failure.Message;
            return figures;
        }
        catch (InputException refusal) when (setup.Options.Planner != PlannerKind.Auto)
        {
            return SummaryJson.Of(refusal);
        }
    }

    private static JsonObject Means(IGrouping<string, JsonObject> runs)
    {
        var finished = runs.Where(run => (string?)run["status"] == "finished").ToList();
        var means = new JsonObject
        {
            ["planner"] = runs.Key,
            ["dispatch"] = (string)runs.First()["dispatch"]!,
            ["finished"] = finished.Count,
        };
        foreach (var (key, _, _) in _figures) means[key] = finished.Average(run => (double?)run[key]);
        means["provenShare"] = finished.Average(run => (double?)run["provenShare"]);
        var rescues = new JsonObject();
        foreach (var (key, _) in _rescues) rescues[key] = finished.Average(run => (double?)run["rescues"]![key]);
        means["rescues"] = rescues;
        if (finished.Count < runs.Count())
            means["note"] = runs.Select(run => (string?)run["reason"]).FirstOrDefault(reason => reason is not null)
                ?? $"{runs.Count() - finished.Count} of its runs did not finish, and are left out";
        return means;
    }

    private static void Print(List<JsonObject> planners, int seeds, string? reportPath, string verdict)
    {
        FigureTable.Print(
            ["Planner", .. _figures.Select(figure => figure.Heading)],
            planners.Select(means => (string[])[
                (string)means["planner"]!,
                .. _figures.Select(figure => ((double?)means[figure.Key])?.ToString(figure.Format, null) ?? "–")]));
        Console.WriteLine("Rescues, in which a planner went beyond its plain rules, and the zone plans that are proven optimal:");
        FigureTable.Print(
            ["Planner", .. _rescues.Select(rescue => rescue.Heading), "Proven"],
            planners.Select(means => (string[])[
                (string)means["planner"]!,
                .. _rescues.Select(rescue => ((double?)means["rescues"]![rescue.Key])?.ToString("N1", null) ?? "–"),
                (double?)means["provenShare"] is { } share ? FigureTable.ShareRoundedDown(share) : "–"]));
        string sample = seeds == 1 ? "One seed" : $"Means of {seeds} seeds";
        Console.WriteLine($"{sample}. The built-in planners all run with --dispatch {planners[0]["dispatch"]}.");
        foreach (var means in planners.Where(means => means["note"] is not null))
            Console.WriteLine($"{means["planner"]}: {means["note"]}");
        if (reportPath is not null) Console.WriteLine($"Report: {Path.GetFullPath(reportPath)}");
        Console.WriteLine($"Verdict: {verdict}");
    }

    private readonly record struct Entrant(PlannerKind Planner, bool IsOutside);
}
