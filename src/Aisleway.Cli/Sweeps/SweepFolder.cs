using System.Text.Json;
using System.Text.Json.Nodes;
using Aisleway.Formats;

namespace Aisleway.Cli.Sweeps;

/// <summary>A sweep's plan and its results, a file a run. Files appear whole, so processes may share a folder.</summary>
internal sealed class SweepFolder(string path)
{
    private const int Version = 1;

    public string PathOf(string name) => Path.Combine(path, name);

    public void Begin(SweepPlan plan)
    {
        if (File.Exists(path)) throw new InputException("this is a file; --output takes a folder", path);
        // Refuses to overwrite a file of that name that is not ours.
        if (File.Exists(PathOf("sweep.json"))) ReadPlan();
        Directory.CreateDirectory(PathOf("runs"));
        StoredJson.Write(PathOf("sweep.json"), new { Format = "aisleway-sweep", Version, Plan = plan });
    }

    public SweepPlan ReadPlan()
    {
        var file = TextFile.Load(PathOf("sweep.json"));
        var fields = JsonFields.OfFormat(file, "sweep", Version, ["plan"]);
        var plan = fields.Values.TryGetValue("plan", out var json)
            ? StoredJson.UnlessDamaged(() => json.Deserialize<SweepPlan>(StoredJson.Options))
            : null;
        return plan is { Axes: var axes } && axes.All(IsWhole) && axes.DistinctBy(axis => axis.Key).Count() == axes.Length
            ? plan
            : throw file.Refuse("the sweep's plan is damaged; delete this file and run the sweep again, which keeps its results");
    }

    /// <summary>A run's result; null if it has yet to be made, or its file is damaged.</summary>
    public SweepEntry? Read(SweepRun run) => StoredJson.Read<RunFile>(FileOf(run)) is { } file
        ? StoredJson.UnlessDamaged(() => StoredRun.Read(file.Figures, run.Seed ?? 0))
        : null;

    public void Write(SweepRun run, SweepEntry entry) => StoredJson.Write(FileOf(run), new RunFile(run.Arguments, entry.Figures));

    private static bool IsWhole(Axis? axis) => axis?.Choices is [_, ..] choices && !choices.Contains(null);

    private string FileOf(SweepRun run) => Path.Combine(path, "runs", $"{run.Name}.json");

    private sealed record RunFile(string[] Arguments, JsonObject Figures);
}
