using System.CommandLine;
using System.Text.Json.Nodes;
using Aisleway.Formats;
using Aisleway.Viewer;

namespace Aisleway.Cli;

internal sealed class CompareCommand : Command
{
    private const string Outside = "outside";

    private static readonly Figure[] _figures =
    [
        new("totalDistance", "Total path", "N0", run => run.TotalDistance),
        new("steps", "Steps", "N0", run => run.Steps),
        new("solverCalls", "Solver calls", "N0", run => run.SolverCalls),
        new("planningSeconds", "Solver time, s", "N3", run => run.PlanningSeconds),
    ];

    private static readonly Figure[] _rescues =
    [
        new("traps", "Traps", "N1", run => run.Rescues.Traps),
        new("fullZones", "Full zones", "N1", run => run.Rescues.FullZones),
        new("deadlocks", "Deadlocks", "N1", run => run.Rescues.Deadlocks),
        new("solverLimits", "Solver limits", "N1", run => run.Rescues.SolverLimits),
    ];

    private readonly FleetFlags _fleet = new();
    private readonly PolicyFlags _policies = new();
    private readonly Option<long> _seeds = Flags.Seeds(Sweep.DefaultSeeds);
    private readonly Option<string> _csv = Flags.Output("--csv", "Write a row for each run.");
    private readonly Option<string> _report = Flags.Output("--report", "Write the table and charts, as one page.");
    private readonly Option<bool> _json = Flags.Json();

    public CompareCommand()
        : base("compare", "Run the same shelves, robots and work under each planner, and set the figures side by side.")
    {
        _fleet.AddTo(this, withPlanner: false);
        foreach (var option in (Option[])[.. _policies.All, _seeds, _csv, _report, _json]) Add(option);
        SetAction(parsed => Execute(_fleet.Given(parsed)));
    }

    private int Execute(FlagValues given)
    {
        OutputFile.CheckDistinct(_fleet.InputPaths(given), [given.GetValue(_csv), given.GetValue(_report)]);
        using OutputFile? csv = OutputFile.IfWanted(given.GetValue(_csv)), report = OutputFile.IfWanted(given.GetValue(_report));

        int seeds = Flags.IfGiven(given.GetValue(_seeds)) ?? Sweep.DefaultSeeds;
        var entrants = Run(new Comparison(_fleet.Read(given)) { Seeds = seeds }, given);
        var runs = Enumerable.Range(0, seeds)
            .SelectMany(_ => entrants, (seed, entrant) => RowOf(entrant, entrant.Result.Runs[seed])).ToList();
        string verdict = CompareVerdict.Of(entrants);

        csv?.Complete(stream => CsvWriter.Write(stream, runs));
        var json = new JsonObject
        {
            ["seeds"] = seeds,
            ["planners"] = new JsonArray([.. entrants.Select(MeansOf)]),
            ["runs"] = new JsonArray([.. runs]),
            ["verdict"] = verdict,
        };
        report?.Complete(stream => ReportPage.Write(stream, "compare-report", _fleet.Title(given) ?? "Example depot", json));
        if (given.GetValue(_json)) Console.WriteLine(json.ToJsonString());
        else Print(entrants, seeds, given.GetValue(_report), verdict);
        var results = entrants.SelectMany(entrant => entrant.Result.Runs).ToList();
        if (results.Find(run => run.Status == RunStatus.PolicyFailed) is { } failed)
            Console.Error.WriteLine($"error: with seed {failed.Seed}, {failed.Reason}");
        return results.TrueForAll(run => run.IsSound || run.Status == RunStatus.Refused) ? ExitStatus.Done : ExitStatus.NoAnswer;
    }

    private List<Entrant> Run(Comparison comparison, FlagValues given)
    {
        static string NameOf(Enum choice) => choice.ToString().ToLowerInvariant();
        var usual = comparison.Under(PlannerKind.Auto);
        string dispatch = usual.Options.DispatcherName ?? NameOf(usual.Options.Dispatch!);
        List<Entrant> entrants = [.. comparison.Run().Select(result => new Entrant(NameOf(result.Planner), dispatch, result))];
        if (!_policies.AreGiven(given)) return entrants;
        RunResult[] runs = [.. usual.Replicas(comparison.Seeds).Select(scenario => RunOutside(scenario, given))];
        return [.. entrants, new(Outside, _policies.NamesDispatcher(given) ? Outside : dispatch, new(PlannerKind.Auto, runs))];
    }

    private RunResult RunOutside(Scenario scenario, FlagValues given)
    {
        using var programs = _policies.Read(given, CancellationToken.None);
        return programs.Run(programs.Replace(scenario).NewFleet(), onStep: null, scenario.LastStep);
    }

    private static JsonObject RowOf(Entrant entrant, RunResult run)
    {
        var row = SummaryJson.Of(run);
        row.Insert(0, "planner", entrant.Name);
        row.Insert(1, "seed", run.Seed);
        row.Insert(2, "dispatch", entrant.Dispatch);
        return row;
    }

    private static JsonObject MeansOf(Entrant entrant)
    {
        var means = new JsonObject { ["planner"] = entrant.Name, ["dispatch"] = entrant.Dispatch, ["finished"] = entrant.Finished };
        foreach (var figure in _figures) means[figure.Key] = entrant.Result.Mean(figure.Of);
        means["provenShare"] = entrant.ProvenShare;
        var rescues = new JsonObject();
        foreach (var rescue in _rescues) rescues[rescue.Key] = entrant.Result.Mean(rescue.Of);
        means["rescues"] = rescues;
        if (entrant.Note is { } note) means["note"] = note;
        return means;
    }

    private static void Print(List<Entrant> entrants, int seeds, string? reportPath, string verdict)
    {
        static string[] Cells(Entrant entrant, Figure[] figures) =>
            [entrant.Name, .. figures.Select(figure => entrant.Result.Mean(figure.Of)?.ToString(figure.Format, null) ?? "–")];
        static string Proven(Entrant entrant) => entrant.ProvenShare is { } share ? FigureTable.ShareRoundedDown(share) : "–";

        FigureTable.Print(
            ["Planner", .. _figures.Select(figure => figure.Heading)], entrants.Select(entrant => Cells(entrant, _figures)));
        Console.WriteLine("Rescues, in which a planner went beyond its plain rules, and the zone plans that are proven optimal:");
        FigureTable.Print(
            ["Planner", .. _rescues.Select(rescue => rescue.Heading), "Proven"],
            entrants.Select(entrant => (string[])[.. Cells(entrant, _rescues), Proven(entrant)]));
        string sample = seeds == 1 ? "One seed" : $"Means of {seeds} seeds";
        Console.WriteLine($"{sample}. The built-in planners all run with --dispatch {entrants[0].Dispatch}.");
        foreach (var entrant in entrants.Where(entrant => entrant.Note is not null))
            Console.WriteLine($"{entrant.Name}: {entrant.Note}");
        if (reportPath is not null) Console.WriteLine($"Report: {Path.GetFullPath(reportPath)}");
        Console.WriteLine($"Verdict: {verdict}");
    }

    private sealed record Figure(string Key, string Heading, string Format, Func<RunSummary, double?> Of);
}
