using System.CommandLine;

namespace Aisleway.Bench;

/// <summary>Runs shelf-carrying batches under Aisleway and a baseline, one after the other, and checks both traces.</summary>
internal sealed class WarehouseBenchmark : Command
{
    private const string BaselineStepLimit = "50000";

    private readonly Option<string> _data =
        new("--data") { Description = "A folder that holds the League's warehouse maps, at any depth." };
    private readonly Option<string> _baseline = new("--baseline") { Description = "The baseline's binary (docs/benchmarks.md)." };
    private readonly Option<long> _seed = new("--seed") { Description = "The workloads' seed.", DefaultValueFactory = _ => 1 };
    private readonly Option<string[]> _only =
        new("--only") { Description = "Workloads to run.", AllowMultipleArgumentsPerToken = true };
    private readonly Option<int?> _stepMs = new("--step-ms") { Description = "Aisleway's time for each step." };
    private readonly Option<string> _workloads = new("--workloads")
    {
        Description = "Use ready-made workloads: a folder for each, by name, with floor.layout, robots.csv and tasks.csv.",
    };

    public WarehouseBenchmark()
        : base("warehouse", "Steps, wall time and memory on shelf-carrying batches.")
    {
        _only.AcceptOnlyFromAmong([.. Workload.All.Select(workload => workload.Name)]);
        foreach (var option in (Option[])[_data, _baseline, _seed, _only, _stepMs, _workloads]) Add(option);
        SetAction(parsed => Scratch.WithProgram((aisleway, scratch) => Execute(parsed, aisleway, scratch)));
    }

    private void Execute(ParseResult parsed, string aisleway, string scratch)
    {
        string? readyMade = parsed.GetValue(_workloads);
        string FolderOf(Workload workload) => Path.Combine(readyMade ?? scratch, workload.Name);
        string[] only = parsed.GetValue(_only) ?? [];
        var chosen = Workload.All.Where(workload => only.Length == 0 || only.Contains(workload.Name)).ToList();
        if (readyMade is null)
            chosen.ForEach(workload => workload.Write(FolderOf(workload), parsed.GetValue(_data), parsed.GetValue(_seed)));

        Markdown.Header(
            "Workload", "Steps", "÷ baseline", "÷ traffic-free bound", "÷ lower bound",
            "Wall time", "÷ baseline", "Memory", "÷ baseline", "p99 step");
        string trace = Path.Combine(scratch, "trace.jsonl");
        string[] flags = parsed.GetValue(_stepMs) is { } budget ? ["--json", "--step-ms", $"{budget}"] : ["--json"];
        foreach (var workload in chosen) Compare(workload, FolderOf(workload), aisleway, flags, parsed.GetValue(_baseline), trace);
    }

    private static void Compare(Workload workload, string folder, string aisleway, string[] flags, string? baseline, string trace)
    {
        var (layout, robots, tasks) = Workload.FilesIn(folder);
        string pickTime = $"{workload.PickTime}";
        Measurement Checked(Measurement run) => Measurement.Of(aisleway, "check", trace, "--json")["tasksDone"] == workload.Tasks
            ? run
            : throw new InvalidOperationException($"a run of {workload.Name} left tasks undone");

        var ours = Checked(Measurement.Of(
            aisleway, ["run", layout, "--robots", robots, "--tasks", tasks, "--pick-time", pickTime, "--trace", trace, .. flags]));
        var theirs = baseline is null
            ? null
            : Checked(Measurement.Of(baseline, layout, robots, tasks, pickTime, "1", BaselineStepLimit, trace));
        double steps = ours["steps"];
        Markdown.Row(
            workload.Name, $"{steps:N0}", Markdown.Ratio(steps, theirs?["steps"]),
            Markdown.Ratio(steps, Math.Max(ours["fleetBound"], ours["stationBound"])), Markdown.Ratio(steps, ours["lowerBound"]),
            $"{ours.Seconds:N1} s", Markdown.Ratio(ours.Seconds, theirs?.Seconds),
            $"{ours.PeakBytes >> 20:N0} MB", Markdown.Ratio(ours.PeakBytes, theirs?.PeakBytes), $"{ours["stepMsP99"]:N1} ms");
    }
}
