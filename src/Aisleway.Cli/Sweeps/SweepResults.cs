using System.Text.Json;
using System.Text.Json.Nodes;
using Aisleway.Common;
using Aisleway.Formats;
using Aisleway.Viewer;

namespace Aisleway.Cli.Sweeps;

/// <summary>What a fleet must do: a throughput, if one is wanted, and a percentage of the orders on time.</summary>
internal sealed record SweepGoal(double? Target, TargetUnit Unit, double OnTime);

/// <summary>What a sweep's results come to, for the terminal, for a spreadsheet and as a report.</summary>
internal sealed class SweepResults
{
    private readonly List<(SweepRun Run, SweepEntry Entry)> _results;
    private readonly Measure _measure;

    /// <exception cref="InputException">Every run was refused.</exception>
    public SweepResults(List<(SweepRun Run, SweepEntry Entry)> results, SweepGoal goal)
    {
        if (results.TrueForAll(one => one.Entry.IsRefused)) throw new InputException(results[0].Entry.Result.Reason!);
        _results = results;
        _measure = Measure.Of(results.Select(one => one.Entry.Result), goal.Unit) with
        {
            WarmUp = results.Max(one => one.Entry.Notes.WarmUp),
        };
        Curves = [.. results.GroupBy(one => one.Run.CaseKey).Select(runs => CurveOf([.. runs], goal))];
    }

    public ThroughputCurve[] Curves { get; }

    private string Unit => _measure switch
    {
        { Counted: null, IsTimed: true, HasPicks: true } => "picks per hour",
        { IsTimed: true } => $"{Counted} an hour",
        _ => $"{Counted} per {Measure.StepsCounted} steps",
    };

    private string Counted => _measure.Counted?.ToString().ToLowerInvariant() ?? "tasks";

    private SweepAnswer Answer => SweepAnswer.Of(Curves, Unit);

    public JsonObject ToJson() => new()
    {
        ["answer"] = JsonSerializer.SerializeToNode(Answer, JsonSerializerOptions.Web),
        ["unit"] = Unit,
        ["runs"] = _results.Count,
        ["cases"] = JsonSerializer.SerializeToNode(Curves, JsonSerializerOptions.Web),
    };

    public void WriteReport(Stream output, string title) => ReportPage.Write(output, "sweep-report", title, ToJson());

    public void WriteSizes(Stream output) => CsvWriter.Write(
        output,
        Curves.SelectMany(curve => curve.Sizes, (curve, size) => Row(curve.Settings, new() { ["unit"] = Unit }, JsonOf(size))));

    public void WriteRuns(Stream output) =>
        CsvWriter.Write(output, _results.Select(one => Row(one.Run.Case, FleetAndSeedOf(one.Run), one.Entry.Figures)));

    public void Print()
    {
        foreach (var curve in Curves)
        {
            if (curve.Label.Length > 0) Console.WriteLine(curve.Label);
            var columns = Array.FindAll(Columns(), column => curve.Sizes.Any(size => column.Cell(size) is not null));
            if (curve.Sizes.Length > 0)
            {
                FigureTable.Print(
                    [.. columns.Select(column => column.Heading)],
                    curve.Sizes.Select(size => Array.ConvertAll(columns, column => column.Cell(size) ?? "–")));
            }
            Console.WriteLine(string.Concat(curve.Findings.Select(finding => finding + "\n")));
        }
        // A terminal shows its last lines, so there the answer comes last.
        var answer = Answer;
        if (answer.Assumptions.Length > 0) Console.WriteLine($"Assumed:\n  {string.Join("\n  ", answer.Assumptions)}\n");
        Console.WriteLine($"{answer.Headline}\n  {string.Join("\n  ", answer.Next)}\n");
    }

    private ThroughputCurve CurveOf((SweepRun Run, SweepEntry Entry)[] runs, SweepGoal goal)
    {
        var entries = Array.ConvertAll(runs, one => one.Entry);
        var made = Array.FindAll(entries, entry => !entry.IsRefused);
        var result = SweepResult.Of([.. entries.Select(entry => entry.Result)], _measure, goal.Target ?? PeakOf(made));
        int largest = result.Sizes.Count > 0 ? result.Sizes[^1].Robots : 0;
        var bySize = made.ToLookup(entry => entry.Result.Summary.Robots);
        string? MixOf(FleetSize size) => Array.Find(runs, one => one.Run.Count == size.Robots).Run?.Mix;
        SizeRow RowOf(FleetSize size) => SizeRow.Of(size, [.. bySize[size.Robots]]) with { Mix = MixOf(size) };
        return new(result with { OnTime = goal.OnTime }, [.. result.Sizes.Select(RowOf)])
        {
            Settings = runs[0].Run.Case,
            Trials = Trial.Average(bySize[largest].SelectMany(entry => entry.Notes.Trials ?? [])),
            Stations = made.FirstOrDefault()?.Result.Summary.Stations.Count ?? 0,
            Assumptions = made.FirstOrDefault()?.Notes.Assumptions ?? [],
        };
    }

    /// <summary>The throughput that clears the orders of a peak hour within the hour, if the runs are of one.</summary>
    private double? PeakOf(SweepEntry[] entries) => entries
        .Where(entry => _measure.IsTimed && entry is { Notes.PeakHour: true, Result.Status: RunStatus.Finished })
        .Max(entry => (double?)_measure.DemandOf(entry.Result.Summary));

    private static JsonObject FleetAndSeedOf(SweepRun run) => run.Mix is { } mix
        ? new() { ["robots"] = run.Count, ["mix"] = mix, ["seed"] = run.Seed }
        : new() { ["robots"] = run.Count, ["seed"] = run.Seed };

    private static JsonObject JsonOf(SizeRow size) => JsonSerializer.SerializeToNode(size, JsonSerializerOptions.Web)!.AsObject();

    private (string Heading, Func<SizeRow, string?> Cell)[] Columns() =>
    [
        ("Robots", size => $"{size.Robots:N0}"),
        ("Mix", size => size.Mix),
        (Words.Capitalised(Unit), size => $"{size.Throughput:N1}"),
        ("± (95%)", size => size.High is { } high ? $"{high - size.Throughput:N1}" : "–"),
        ("On time", size => size.OnTime is { } percent ? FigureTable.ShareRoundedDown(percent / 100) : null),
        ("Units a visit", size => size.Orders?.UnitsPerVisit.ToString("N2", null)),
        ("Robot use", size => $"{100 * size.RobotUse:N0}%"),
        ("Busiest station", size => _measure.HasPicks ? $"{100 * size.StationUse:N0}%" : null),
        ("Chargers", size => size.ChargerUse > 0 ? $"{100 * size.ChargerUse:N0}%" : null),
    ];

    // A setting such as faults or steps has the name of a figure too, so settings' columns are told apart.
    private static JsonObject Row(OrderedDictionary<string, string> settings, JsonObject extra, JsonObject figures)
    {
        JsonObject row = new() { ["case"] = JsonSerializer.SerializeToNode(settings) };
        foreach (var (key, value) in extra.Concat(figures)) row[key] = value?.DeepClone();
        return row;
    }
}
