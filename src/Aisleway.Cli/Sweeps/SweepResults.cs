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
    private readonly bool _isTimed;

    /// <exception cref="InputException">Every run was refused.</exception>
    public SweepResults(List<(SweepRun Run, JsonObject Result)> results, double? target)
    {
        var all = results.ConvertAll(entry => (entry.Run.Case, Figures: SweepFolder.FiguresOf(entry.Result)));
        if (all.TrueForAll(run => run.Figures.IsRefused)) throw new InputException(all[0].Figures.Reason!);
        _results = results;
        _isTimed = all.TrueForAll(run => run.Figures.IsRefused || run.Figures.PicksPerHour is not null);
        Curves = [.. all.GroupBy(run => run.Case.ToJsonString())
            .Select(runs => CurveOf(runs.First().Case, [.. runs.Select(run => run.Figures)], target))];
    }

    public ThroughputCurve[] Curves { get; }

    private string Unit => _isTimed ? "picks per hour" : "tasks per 100 steps";

    public JsonObject ToJson() => new()
    {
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
            string[] headings =
                ["Robots", char.ToUpperInvariant(Unit[0]) + Unit[1..], "± (95%)", "Robot use", "Busiest station", "Chargers"];
            int columns = curve.Sizes.Any(size => size.ChargerUse > 0) ? headings.Length : headings.Length - 1;
            if (curve.Sizes.Length > 0)
                FigureTable.Print(headings[..columns], curve.Sizes.Select(size => CellsOf(size)[..columns]));
            Console.WriteLine(string.Concat(curve.Findings.Select(finding => finding + "\n")));
        }
    }

    private ThroughputCurve CurveOf(JsonObject settings, RunFigures[] runs, double? target)
    {
        double ThroughputOf(RunFigures run) => _isTimed ? run.PicksPerHour!.Value : 100 * run.Throughput;
        var sizes = runs.Where(run => !run.IsRefused).GroupBy(run => run.Robots).OrderBy(size => size.Key);
        var reasons = runs.Select(run => run.Reason).OfType<string>().Distinct().Take(MostRefusalsShown);
        return new(settings, [.. sizes.Select(size => FleetSize.Of([.. size], ThroughputOf))], target, [.. reasons]);
    }

    private static JsonObject JsonOf(FleetSize size) => JsonSerializer.SerializeToNode(size, JsonSerializerOptions.Web)!.AsObject();

    private static string[] CellsOf(FleetSize size) =>
    [
        $"{size.Robots:N0}", $"{size.Throughput:N1}", size.High is { } high ? $"{high - size.Throughput:N1}" : "–",
        $"{100 * size.RobotUse:N0}%", $"{100 * size.StationUse:N0}%", $"{100 * size.ChargerUse:N0}%",
    ];

    // A setting such as faults or steps has the name of a figure too, so settings' columns are told apart.
    private static JsonObject Row(JsonObject settings, JsonObject extra, JsonObject figures)
    {
        JsonObject row = new() { ["case"] = settings.DeepClone() };
        foreach (var (key, value) in extra.Concat(figures)) row[key] = value?.DeepClone();
        return row;
    }
}
