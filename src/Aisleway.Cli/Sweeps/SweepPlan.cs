using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Aisleway.Common;

namespace Aisleway.Cli.Sweeps;

/// <summary>One value of a setting.</summary>
/// <param name="Text">The value as it was typed.</param>
/// <param name="Identity">The same or, for a file, a digest of what it holds.</param>
internal sealed record Choice(string Text, string Identity);

/// <summary>A setting, and the values that a sweep gives it.</summary>
/// <param name="Key">Its name in JSON and CSV.</param>
/// <param name="Flag">Its flag for <c>run</c>; null for the layout.</param>
/// <param name="Choices">Its values.</param>
internal sealed record Axis(string Key, string? Flag, Choice[] Choices);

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
        IEnumerable<(Axis, Choice)[]> combinations = [[]];
        foreach (var axis in Axes)
            combinations = combinations.SelectMany(_ => axis.Choices, (values, choice) => values.Append((axis, choice)).ToArray());
        return combinations.Select(values => new SweepRun(values, Program));
    }

    public bool MakesSameRunsAs(SweepPlan other) =>
        Runs().Select(run => run.Name).SequenceEqual(other.Runs().Select(run => run.Name));

    public static string Digest(IEnumerable<string> parts) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', parts))))[..16];
}

/// <summary>One run of a sweep.</summary>
internal sealed class SweepRun((Axis Axis, Choice Choice)[] values, string program)
{
    /// <summary>Names everything that decides its result, so a result is never taken for that of another run.</summary>
    public string Name => SweepPlan.Digest(values.Select(value => $"{value.Axis.Key}={value.Choice.Identity}").Append(program));

    /// <summary>What <c>aisleway run</c> takes to make it.</summary>
    public string[] Arguments =>
        [.. values.Select(value => value.Axis.Flag is { } flag ? $"{flag}={value.Choice.Text}" : value.Choice.Text)];

    /// <summary>The settings in which it differs from other runs of its sweep, besides the seed and the fleet's size.</summary>
    public JsonObject Case => new(values
        .Where(value => value.Axis.Choices.Length > 1 && value.Axis.Key != SweepPlan.SeedKey)
        .Where(value => value.Axis.Key != SweepPlan.RobotsKey || Count is null)
        .Select(value => KeyValuePair.Create(value.Axis.Key, (JsonNode?)value.Choice.Text)));

    /// <summary>The number of robots, if the sweep gives one.</summary>
    public long? Count => Whole(SweepPlan.RobotsKey);

    public long? Seed => Whole(SweepPlan.SeedKey);

    private long? Whole(string key) => Numbers.Whole(Array.Find(values, value => value.Axis.Key == key).Choice?.Text ?? "");
}
