using System.CommandLine;

namespace Aisleway.Bench;

/// <summary>The League of Robot Runners' instances, beside their records.</summary>
internal sealed class LeagueBenchmark : Command
{
    private static readonly (string Name, int Steps, int Milliseconds, int Record)[] _rows =
    [
        ("MR23-I-04", 500, 100, 1741), ("MR23-I-03", 500, 100, 3042), ("MR23-I-05", 1000, 100, 7432),
        ("MR23-I-07", 1000, 100, 5914), ("MR23-I-08", 2000, 100, 6059),
        ("MR23-I-01", 1500, 100, 10_385), ("MR23-I-02", 3500, 100, 49_186),
        ("MR23-I-06", 5000, 200, 197_275), ("MR23-I-10", 5000, 200, 194_677),
        ("RANDOM-01", 600, 100, 696), ("RANDOM-02", 600, 100, 1260), ("RANDOM-03", 800, 100, 2368),
        ("RANDOM-04", 1000, 100, 2585), ("RANDOM-05", 2000, 100, 3050),
        ("CITY-01", 3000, 100, 8445), ("CITY-02", 3000, 100, 17_010), ("GAME", 5000, 100, 23_274),
        ("SORTATION", 5000, 200, 152_714), ("WAREHOUSE", 5000, 200, 154_834),
        ("RANDOM-01", 600, 1000, 696), ("RANDOM-03", 800, 1000, 2368),
    ];

    private readonly Option<string> _data =
        new("--data") { Description = "A folder that holds the League's problems, at any depth." };
    private readonly Option<string> _results = new("--results") { Description = "A folder in which to keep the result files." };
    private readonly Option<string[]> _only =
        new("--only") { Description = "Rows to run, such as RANDOM-01@100.", AllowMultipleArgumentsPerToken = true };
    private readonly Option<int> _seed = new("--seed") { Description = "The seed of the runs." };

    public LeagueBenchmark()
        : base("league", "Tasks finished on the League's instances. All the rows take 140 minutes.")
    {
        _only.AcceptOnlyFromAmong([.. _rows.Select(row => $"{row.Name}@{row.Milliseconds}")]);
        foreach (var option in (Option[])[_data, _results, _only, _seed]) Add(option);
        SetAction(parsed =>
            Scratch.WithProgram((aisleway, scratch) => Execute(parsed, aisleway, parsed.GetValue(_results) ?? scratch)));
    }

    private void Execute(ParseResult parsed, string aisleway, string results)
    {
        Directory.CreateDirectory(results);
        Markdown.Header(
            "Instance", "Robots", "Steps", "A step", "Tasks", "Record", "÷ record", "Steps lost", "Preparation", "Memory");
        foreach (var (name, steps, milliseconds, record) in _rows)
        {
            string row = $"{name}@{milliseconds}";
            if (parsed.GetValue(_only) is [_, ..] only && !only.Contains(row)) continue;
            var run = Measurement.Of(
                aisleway, "lifelong", Scratch.FindData(parsed.GetValue(_data), $"{name}.json"), "--steps", $"{steps}",
                "--step-ms", $"{milliseconds}", "--seed", $"{parsed.GetValue(_seed)}",
                "--output", Path.Combine(results, $"{row}.json"), "--json");
            Markdown.Row(
                name, $"{run["robots"]:N0}", $"{steps:N0}", $"{milliseconds:N0} ms", $"{run["tasksDone"]:N0}", $"{record:N0}",
                Markdown.Ratio(run["tasksDone"], record), $"{run["stepsLost"]}", $"{run["preparationSeconds"]:N1} s",
                $"{run.PeakBytes >> 20:N0} MB");
        }
    }
}
