using Aisleway.Common;
using Aisleway.Studies;

namespace Aisleway.Cli.Sweeps;

/// <summary>What more of one thing did for a run. It is stored as JSON, so names and meanings must stay.</summary>
/// <param name="Added">The things, as a limit is named: robots, stations or chargers.</param>
/// <param name="Count">How many were added.</param>
/// <param name="Gain">The share by which throughput rose.</param>
/// <param name="FewerLate">By how many the late orders fell.</param>
internal sealed record Trial(string Added, int Count, double Gain, double FewerLate)
{
    /// <summary>The seeds with which the largest fleet of a case is tried.</summary>
    public const int Seeds = 2;

    // One more among many would be lost in the differences between runs.
    private const double Share = 0.25;

    /// <summary>Such as "2 more stations".</summary>
    internal string Name => Words.Counted(Count, $"more {Added[..^1]}");

    public static IEnumerable<Trial> Make(Scenario scenario, RunResult before, CancellationToken cancellation)
    {
        var measure = Measure.Of([before], TargetUnit.Orders);
        foreach (var what in Enum.GetValues<Equipment>())
        {
            if (Addition.Of(what, scenario, Share) is not { } addition) continue;
            if (addition.Scenario.Attempt(cancellation) is not { IsSound: true, Summary: var after }) continue;
            double gain = measure.ThroughputOf(after) / measure.ThroughputOf(before.Summary) - 1;
            int fewerLate = before.Summary.Orders?.Late - after.Orders?.Late ?? 0;
            if (double.IsFinite(gain)) yield return new($"{what}".ToLowerInvariant(), addition.Count, gain, fewerLate);
        }
    }

    /// <summary>The mean for each thing.</summary>
    public static Trial[] Average(IEnumerable<Trial> trials) =>
    [
        .. trials.GroupBy(trial => trial.Added).Select(same =>
            same.First() with { Gain = same.Average(trial => trial.Gain), FewerLate = same.Average(trial => trial.FewerLate) }),
    ];
}
