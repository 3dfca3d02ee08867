using System.Text.Json.Serialization;

namespace Aisleway.Cli.Sweeps;

/// <summary>One value of a setting.</summary>
/// <param name="Text">The value as it was typed.</param>
/// <param name="Identity">The same or, for a file, a digest of what it holds.</param>
internal sealed record AxisValue(string Text, string Identity)
{
    /// <summary>What the text stands for. A plan that is read from a folder has none, and makes no runs.</summary>
    [JsonIgnore]
    public object? Value { get; init; }

    /// <summary>For a mixed fleet: the name of its curve.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Curve { get; init; }
}

/// <summary>A setting, and the values that a sweep gives it.</summary>
/// <param name="Key">Its name in JSON and CSV.</param>
/// <param name="Flag">Its flag for <c>run</c>; null for the layout.</param>
/// <param name="Choices">Its values.</param>
internal sealed record Axis(string Key, string? Flag, AxisValue[] Choices);

/// <summary>Every combination of some settings' values. It is stored as JSON, so names and meanings must stay.</summary>
/// <param name="Axes">The settings, of which the last varies fastest.</param>
/// <param name="Program">The version that makes the runs, as another may give other results.</param>
internal sealed record SweepPlan(Axis[] Axes, string Program)
{
    public const string RobotsKey = "robots", SeedKey = "seed";

    /// <summary>The name of its scenario or layout, if it has just one.</summary>
    public string Title() =>
        Array.Find(Axes, axis => axis.Flag is null)?.Choices is [var only] ? Path.GetFileName(only.Text) : "Sweep";

    public IEnumerable<SweepRun> Runs()
    {
        IEnumerable<(Axis, AxisValue)[]> combinations = [[]];
        foreach (var axis in Axes)
            combinations = combinations.SelectMany(_ => axis.Choices, (values, choice) => values.Append((axis, choice)).ToArray());
        return combinations.Select(values => new SweepRun(values, Program));
    }

    /// <summary>The same, where the first seeds of each case's largest fleet have trials, if there are smaller ones.</summary>
    public SweepRun[] RunsWithTrials()
    {
        SweepRun[] runs = [.. Runs()];
        foreach (var sizes in runs.GroupBy(run => run.CaseKey, (_, same) => same.ToLookup(run => run.Count)))
        {
            foreach (var run in sizes.MaxBy(size => size.Key)!.Take(sizes.Count > 1 ? Trial.Seeds : 0)) run.HasTrials = true;
        }

        return runs;
    }

    public bool MakesSameRunsAs(SweepPlan other) =>
        Runs().Select(run => run.Name).SequenceEqual(other.Runs().Select(run => run.Name));
}
