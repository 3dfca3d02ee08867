using System.Text.Json;
using System.Text.Json.Nodes;
using Aisleway.Formats;
using Aisleway.Viewer;

namespace Aisleway.Cli.Sweeps;

/// <summary>What a sweep's results come to, for the terminal, for a spreadsheet and as a report.</summary>
internal sealed class Study
{
    private readonly List<(SweepRun Run, JsonObject Result)> _results;
    private readonly string _unit;

    public Study(List<(SweepRun Run, JsonObject Result)> results, double? target)
    {
        var all = results.Select(entry => (entry.Run, Figures: SweepFolder.FiguresOf(entry.Result))).ToList();
        var made = all.Select(entry => entry.Figures).Where(figures => figures.Reason is null).ToList();
        if (made.Count == 0) throw new InputException(all[0].Figures.Reason!);
        bool isTimed = made.TrueForAll(figures => figures.PicksPerHour is not null);
        (_results, _unit) = (results, isTimed ? "picks per hour" : "tasks per 100 steps");
        Curves = [.. all.GroupBy(entry => entry.Run.Case.ToJsonString()).Select(runs => new Curve(
            runs.First().Run.Case,
            [.. runs.Select(run => run.Figures).Where(figures => figures.Reason is null).GroupBy(figures => figures.Robots).OrderBy(size => size.Key)
                .Select(size => FleetSize.Of([.. size], figures => isTimed ? figures.PicksPerHour!.Value : 100 * figures.Throughput))],
            target,
            [.. runs.Select(run => run.Figures.Reason).OfType<string>().Distinct().Take(3).Select(reason => $"Refused: {reason}.")]))];
    }

    public Curve[] Curves { get; }

    public JsonObject ToJson() => new()
    {
        ["unit"] = _unit,
        ["runs"] = _results.Count,
        ["cases"] = JsonSerializer.SerializeToNode(Curves, JsonSerializerOptions.Web),
    };

    public void WriteReport(Stream output, string title) => ReportPage.Write(output, "sweep-report", title, ToJson());

    public void WriteSizes(Stream output) => CsvWriter.Write(output, Curves.SelectMany(curve => curve.Sizes.Select(size =>
        Row(curve.Settings, new() { ["unit"] = _unit }, JsonSerializer.SerializeToNode(size, JsonSerializerOptions.Web)!.AsObject()))));

    public void WriteRuns(Stream output) => CsvWriter.Write(output, _results.Select(entry =>
        Row(entry.Run.Case, new() { ["robots"] = entry.Run.Count, ["seed"] = entry.Run.Seed }, entry.Result)));

    public void Print()
    {
        foreach (var curve in Curves)
        {
            if (curve.Label.Length > 0) Console.WriteLine(curve.Label);
            bool charges = curve.Sizes.Any(size => size.ChargerUse > 0);
            string[] headings = ["Robots", char.ToUpperInvariant(_unit[0]) + _unit[1..], "± (95%)", "Robot use", "Busiest station", "Chargers"];
            if (curve.Sizes.Length > 0) FigureTable.Print(headings[..^(charges ? 0 : 1)], curve.Sizes.Select(size => CellsOf(size)[..^(charges ? 0 : 1)]));
            Console.WriteLine(string.Concat(curve.Findings.Select(finding => finding + "\n")));
        }
    }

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
