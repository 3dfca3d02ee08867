using Aisleway.Studies.Designs;

namespace Aisleway.Cli.Sizes;

/// <summary>A sizing's question, its runs, a file each, and its design.</summary>
internal sealed class SizeFolder : IDayRunStore
{
    public const string Question = "size.json", Design = "design.json";

    // These change which runs are made, but no run's result.
    private static readonly string[] _notOfRuns = ["--prices", "--on-time", "--seed"];

    private readonly string _path, _inputs;
    private readonly string[] _others;
    private readonly Floor _floor;

    /// <summary>Runs that it lacks are taken from the other folders, if those have them.</summary>
    public SizeFolder(string path, string[] others, FlagValues given, Floor floor)
    {
        if (File.Exists(path)) throw new InputException("this is a file; --output takes a folder", path);
        (_path, _others, _floor) = (path, others, floor);
        var inputs =
            ScenarioWriter.Of(_notOfRuns.Aggregate(given, (values, flag) => values.With(flag, null)), floor, Digest.OfFile);

        // A floor that has no file is written out in the question, and must be known again from there.
        if (floor is Layout layout) inputs[ScenarioFile.LayoutKey] = $"{layout}{string.Concat(layout.Labels.Locations)}";
        _inputs = Digest.Of([inputs.ToJsonString(), Digest.Program]);
    }

    public string PathOf(string name) => Path.Combine(_path, name);

    /// <summary>Refuses to overwrite files of these names that are no scenarios.</summary>
    public void Begin()
    {
        foreach (string name in (string[])[PathOf(Question), PathOf(Design)])
            if (File.Exists(name)) ScenarioFile.Read(name);
        Directory.CreateDirectory(PathOf("runs"));
    }

    /// <summary>Its files are named from the folder, so that all can be moved together.</summary>
    public void WriteScenario(string name, FlagValues values) =>
        StoredJson.Write(
            PathOf(name), ScenarioWriter.Of(values, _floor, file => Path.GetRelativePath(_path, file).Replace('\\', '/')));

    public string NameOf(DayTrial trial) => Digest.Of([_inputs, trial.Name]);

    public DayRun? Read(DayTrial trial)
    {
        if (ReadFrom(_path, trial) is { } own) return own;
        var other = _others.Select(folder => ReadFrom(folder, trial)).FirstOrDefault(run => run is not null);
        if (other is not null) Write(trial, other);
        return other;
    }

    public void Write(DayTrial trial, DayRun run) => StoredJson.Write(FileOf(_path, trial), new RunFile(trial.Name, run));

    private DayRun? ReadFrom(string folder, DayTrial trial) =>
        StoredJson.Read<RunFile>(FileOf(folder, trial)) is { Run: var run } && !run.Orders.Contains(null) ? run : null;

    private string FileOf(string folder, DayTrial trial) => Path.Combine(folder, "runs", $"{NameOf(trial)}.json");

    private sealed record RunFile(string Trial, DayRun Run);
}
