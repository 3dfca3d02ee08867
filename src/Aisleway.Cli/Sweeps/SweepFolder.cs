using System.Text.Json;
using System.Text.Json.Nodes;
using Aisleway.Formats;

namespace Aisleway.Cli.Sweeps;

/// <summary>A sweep's plan and its results, a file a run. Files appear whole, so processes may share a folder.</summary>
internal sealed class SweepFolder(string path)
{
    private const int Version = 1;

    private static readonly JsonSerializerOptions _json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public string PathOf(string name) => Path.Combine(path, name);

    public void Begin(SweepPlan plan)
    {
        if (File.Exists(path)) throw new InputException("this is a file; --output takes a folder", path);
        // Refuses to overwrite a file of that name that is not ours.
        if (File.Exists(PathOf("sweep.json"))) ReadPlan();
        Directory.CreateDirectory(PathOf("runs"));
        Write(
            PathOf("sweep.json"),
            new() { ["format"] = "aisleway-sweep", ["version"] = Version, ["plan"] = JsonSerializer.SerializeToNode(plan, _json) });
    }

    public SweepPlan ReadPlan()
    {
        var file = TextFile.Load(PathOf("sweep.json"));
        var fields = JsonFields.OfFormat(file, "sweep", Version, ["plan"]);
        var plan = fields.Values.TryGetValue("plan", out var json) ? Deserialize<SweepPlan>(json.GetRawText()) : null;
        return plan is { Axes: var axes } && axes.All(IsWhole) && axes.DistinctBy(axis => axis.Key).Count() == axes.Length
            ? plan
            : throw file.Refuse("the sweep's plan is damaged; delete this file and run the sweep again, which keeps its results");
    }

    /// <summary>A run's figures; null if it has yet to be made, or its file is damaged.</summary>
    public JsonObject? Read(SweepRun run)
    {
        bool isThere = new FileInfo(FileOf(run)) is { Exists: true, Length: < Limits.FileBytes / 16 };
        var figures = isThere ? Deserialize<JsonObject>(File.ReadAllText(FileOf(run)))?["figures"] : null;
        return figures is JsonObject && Deserialize<RunFigures>(figures.ToJsonString()) is not null
            ? figures.DeepClone().AsObject()
            : null;
    }

    public static RunFigures FiguresOf(JsonObject result) => result.Deserialize<RunFigures>(_json)!;

    public void Write(SweepRun run, JsonObject figures) => Write(
        FileOf(run),
        new() { ["arguments"] = new JsonArray([.. run.Arguments.Select(text => (JsonNode)text)]), ["figures"] = figures });

    private static bool IsWhole(Axis? axis) => axis?.Choices is [_, ..] choices && !choices.Contains(null);

    private static void Write(string name, JsonObject content)
    {
        using var file = new OutputFile(name);
        file.Complete(stream => JsonSerializer.Serialize(stream, content, _json));
    }

    private static T? Deserialize<T>(string text)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(text, _json);
        }
        catch (JsonException)
        {
            return default;
        }
    }

    private string FileOf(SweepRun run) => Path.Combine(path, "runs", $"{run.Name}.json");
}
