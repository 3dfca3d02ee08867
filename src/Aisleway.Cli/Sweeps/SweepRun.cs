using Aisleway.Common;

namespace Aisleway.Cli.Sweeps;

/// <summary>One run of a sweep.</summary>
internal sealed class SweepRun((Axis Axis, AxisValue Choice)[] values, string program)
{
    /// <summary>Names everything that decides its result, so a result is never taken for that of another run.</summary>
    public string Name => Digest.Of(values.Select(value => $"{value.Axis.Key}={value.Choice.Identity}").Append(program));

    /// <summary>Its settings.</summary>
    public FlagValues Values =>
        new(values.Select(value => KeyValuePair.Create(value.Axis.Flag ?? ScenarioFile.LayoutKey, value.Choice.Value!)));

    /// <summary>For people: what <c>aisleway run</c> takes to make the same run.</summary>
    public string[] Arguments =>
        [.. values.Select(value => value.Axis.Flag is { } flag ? $"{flag}={value.Choice.Text}" : value.Choice.Text)];

    /// <summary>The settings in which it differs from other runs of its sweep, besides the seed and the fleet's size.</summary>
    public OrderedDictionary<string, string> Case => new(values
        .Where(value => value.Choice.Curve is not null || IsVaried(value.Axis))
        .Select(value => KeyValuePair.Create(value.Axis.Key, value.Choice.Curve ?? value.Choice.Text)));

    /// <summary>The same for all runs of one case.</summary>
    public string CaseKey => string.Join('\n', Case);

    /// <summary>The number of robots, if the sweep gives one.</summary>
    public long? Count =>
        Mix is { } mix ? FleetMix.PartsOf(mix).Sum(part => Numbers.Whole(part.Count)) : Whole(SweepPlan.RobotsKey);

    /// <summary>The robots of each type, if the sweep gives them so.</summary>
    public string? Mix => Array.Find(values, value => value.Choice.Curve is not null).Choice?.Text;

    /// <summary>Whether it is also made with more of each thing, to see what limits it.</summary>
    public bool HasTrials { get; set; }

    public long? Seed => Whole(SweepPlan.SeedKey);

    private bool IsVaried(Axis axis) =>
        axis.Choices.Length > 1 && axis.Key != SweepPlan.SeedKey && (axis.Key != SweepPlan.RobotsKey || Count is null);

    private long? Whole(string key) => Numbers.Whole(Array.Find(values, value => value.Axis.Key == key).Choice?.Text ?? "");
}
