using System.Text.Json;
using System.Text.Json.Nodes;
using Aisleway.Formats;
using Aisleway.Viewer;

namespace Aisleway.Cli.Sweeps;

/// <summary>What a sweep's results come to, for the terminal, for a spreadsheet and as a report.</summary>
internal sealed class SweepResults
{
    private const int MostRefusalsShown = 3;

    private readonly List<(SweepRun Run, JsonObject Result)> _results;
    private readonly Measure _measure;

    /// <exception cref="InputException">Every run was refused.</exception>
    public SweepResults(List<(SweepRun Run, JsonObject Result)> results, double? target, string counted)
    {
        var all = results.ConvertAll(entry => (entry.Run.Case, Figures: SweepFolder.FiguresOf(entry.Result)));
        if (all.TrueForAll(run => run.Figures.IsRefused)) throw new InputException(all[0].Figures.Reason!);
        _results = results;
        _measure = Measure.Of(all.Select(run => run.Figures), counted);
        Curves = [.. all.GroupBy(run => run.Case.ToJsonString())
            .Select(runs => CurveOf(runs.First().Case, [.. runs.Select(run => run.Figures)], target))];
    }

    public ThroughputCurve[] Curves { get; }

    private string Unit => _measure.Unit;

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

    public void WriteRuns(Stream output) => CsvWriter.Write(output, _results.Select(entry =>
        Row(entry.Run.Case, new() { ["robots"] = entry.Run.Count, ["seed"] = entry.Run.Seed }, entry.Result)));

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

    private ThroughputCurve CurveOf(JsonObject settings, RunFigures[] runs, double? target)
    {
        var made = Array.FindAll(runs, run => !run.IsRefused);
        var sizes = made.GroupBy(run => run.Robots).OrderBy(size => size.Key)
            .Select(size => FleetSize.Of([.. size], _measure.ThroughputOf));
        var reasons = runs.Select(run => run.Reason).OfType<string>().Distinct().Take(MostRefusalsShown);
        return new(settings, [.. sizes], target ?? _measure.PeakOf(made), [.. reasons])
        {
            Stations = made.FirstOrDefault()?.Stations?.Length ?? 0,
            IsOnSite = made.Any(run => run.IsOnSite),
            Assumptions = made.FirstOrDefault()?.Assumptions ?? [],
        };
    }

    private static JsonObject JsonOf(FleetSize size) => JsonSerializer.SerializeToNode(size, JsonSerializerOptions.Web)!.AsObject();

    private (string Heading, Func<FleetSize, string?> Cell)[] Columns() =>
    [
        ("Robots", size => $"{size.Robots:N0}"),
        (Words.Capitalised(Unit), size => $"{size.Throughput:N1}"),
        ("± (95%)", size => size.High is { } high ? $"{high - size.Throughput:N1}" : "–"),
        ("Units a visit", size => size.Orders?.UnitsPerVisit.ToString("N2", null)),
        ("Robot use", size => $"{100 * size.RobotUse:N0}%"),
        ("Busiest station", size => Curves.Any(curve => curve.IsOnSite) ? null : $"{100 * size.StationUse:N0}%"),
        ("Chargers", size => size.ChargerUse > 0 ? $"{100 * size.ChargerUse:N0}%" : null),
    ];

    // A setting such as faults or steps has the name of a figure too, so settings' columns are told apart.
    private static JsonObject Row(JsonObject settings, JsonObject extra, JsonObject figures)
    {
        JsonObject row = new() { ["case"] = settings.DeepClone() };
        foreach (var (key, value) in extra.Concat(figures)) row[key] = value?.DeepClone();
        return row;
    }
}
