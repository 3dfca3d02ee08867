using Aisleway.Common;

namespace Aisleway.Cli.Sweeps;

/// <summary>One run of a sweep.</summary>
internal sealed class SweepRun((Axis Axis, AxisValue Choice)[] values, string program)
{
    /// <summary>Names everything that decides its result, so a result is never taken for that of another run.</summary>
    public string Name => SweepPlan.Digest(values.Select(value => $"{value.Axis.Key}={value.Choice.Identity}").Append(program));

    /// <summary>Its settings.</summary>
    public FlagValues Values =>
        new(values.Select(value => KeyValuePair.Create(value.Axis.Flag ?? ScenarioFile.LayoutKey, value.Choice.Value!)));

    /// <summary>For people: what <c>aisleway run</c> takes to make the same run.</summary>
    public string[] Arguments =>
        [.. values.Select(value => value.Axis.Flag is { } flag ? $"{flag}={value.Choice.Text}" : value.Choice.Text)];

    /// <summary>The settings in which it differs from other runs of its sweep, besides the seed and the fleet's size.</summary>
    public OrderedDictionary<string, string> Case => new(values
        .Where(value => value.Axis.Choices.Length > 1 && value.Axis.Key != SweepPlan.SeedKey)
        .Where(value => value.Axis.Key != SweepPlan.RobotsKey || Count is null)
        .Select(value => KeyValuePair.Create(value.Axis.Key, value.Choice.Text)));

    /// <summary>The same for all runs of one case.</summary>
    public string CaseKey => string.Join('\n', Case);

    /// <summary>The number of robots, if the sweep gives one.</summary>
    public long? Count => Whole(SweepPlan.RobotsKey);

    public long? Seed => Whole(SweepPlan.SeedKey);

    private long? Whole(string key) => Numbers.Whole(Array.Find(values, value => value.Axis.Key == key).Choice?.Text ?? "");
}
