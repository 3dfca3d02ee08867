using System.CommandLine;

namespace Aisleway.Bench;

/// <summary>Runs in seconds: how much work a fleet does, and how long an hour takes to simulate.</summary>
internal sealed class RealTimeBenchmark : Command
{
    private const string Small = "warehouse_small.map", Large = "warehouse_large.map", Hour = "3600";

    private static readonly Workload[] _batches = [new("blocks-20", null, 20, 400, 8), new("small-100", Small, 100, 1_500, 8)];

    // More tasks than an hour has room for, so that the fleet is busy to the end.
    private static readonly Workload[] _hours =
        [new("hour-100", Small, 100, 8_000, 8), new("hour-1000", Large, 1_000, 20_000, 8)];

    private readonly Option<string> _data =
        new("--data") { Description = "A folder that holds the League's warehouse maps, at any depth." };
    private readonly Option<string> _other =
        new("--against") { Description = "Another build of aisleway, to run the batches too." };
    private readonly Option<long> _seed = new("--seed") { Description = "The workloads' seed.", DefaultValueFactory = _ => 1 };

    public RealTimeBenchmark()
        : base("real-time", "Picks an hour in real time, and the wall time and memory of a simulated hour.")
    {
        foreach (var option in (Option[])[_data, _other, _seed]) Add(option);
        SetAction(parsed => Scratch.WithProgram((aisleway, scratch) => Execute(parsed, aisleway, scratch)));
    }

    private void Execute(ParseResult parsed, string aisleway, string scratch)
    {
        string[] Prepare(Workload workload)
        {
            workload.Write(scratch, parsed.GetValue(_data), parsed.GetValue(_seed));
            var (layout, robots, tasks) = Workload.FilesIn(scratch);
            string pickTime = $"{workload.PickTime}";
            return ["run", layout, "--robots", robots, "--tasks", tasks, "--pick-time", pickTime, "--real-time", "--json"];
        }

        Markdown.Header(
            "Workload", "Tasks done", "Seconds", "÷ other build", "Picks an hour", "Limited by", "Wall time", "Memory");
        foreach (var batch in _batches)
        {
            string[] arguments = Prepare(batch);
            string timeline = Path.Combine(scratch, "timeline.jsonl");
            var run = Measurement.Of(aisleway, [.. arguments, "--timeline", timeline]);
            Measurement.Of(aisleway, "check", timeline);
            Print(batch, run, parsed.GetValue(_other) is { } other ? Measurement.Of(other, arguments) : null);
        }
        foreach (var hour in _hours) Print(hour, Measurement.Of(aisleway, [.. Prepare(hour), "--seconds", Hour]), null);
    }

    private static void Print(Workload workload, Measurement run, Measurement? other) => Markdown.Row(
        workload.Name, $"{run["tasksDone"]:N0}", $"{run["seconds"]:N0}", Markdown.Ratio(run["seconds"], other?["seconds"]),
        $"{run["picksPerHour"]:N0}", run.Text("limitedBy"), $"{run.Seconds:N1} s", $"{run.PeakBytes >> 20:N0} MB");
}
