using Aisleway.Common;

namespace Aisleway.Cli.Sweeps;

/// <summary>What one case of a sweep comes to, for a report: its sizes, what limits them, and the findings in words.</summary>
internal sealed class ThroughputCurve(SweepResult result, SizeRow[] sizes)
{
    private const int MostRefusalsShown = 3;

    // A curve is level from a size on if no larger fleet adds 5%, and one at least a fifth larger was tried.
    private const double LeastGain = 1.05, LeastGrowth = 1.2;

    // An addition helps if it raises throughput by this share, or saves this share of the late orders.
    private const double LeastTrialGain = 0.04, LeastShareOfLate = 0.25;

    // Robots pay in full if throughput rises by this part of the share that they do.
    private const double InStep = 0.6;

    // The share of a run from which one shelf, order or station is what it waits for.
    private const double Nearly = 0.9;

    // With fewer tasks for each robot, a run is mostly its start and its end.
    private const double FewTasks = 5;

    /// <summary>What sets the case apart from the sweep's others.</summary>
    public OrderedDictionary<string, string> Settings { get; init; } = [];

    /// <summary>From the smallest up.</summary>
    public SizeRow[] Sizes => sizes;

    public double? Target => result.Target;

    public string[] Refusals => [.. result.Refusals.Take(MostRefusalsShown)];

    /// <summary>The pick stations in use.</summary>
    public int Stations { get; init; }

    internal bool IsOnSite => Stations == 0;

    /// <summary>What its runs rest on.</summary>
    public string[] Assumptions { get; init; } = [];

    public string Label => string.Join(", ", Settings.Select(setting => $"{setting.Key} {setting.Value}"));

    /// <summary>The size beyond which more robots add next to nothing; null if the sweep has not shown one.</summary>
    public int? LevelsOffAt => Sizes.FirstOrDefault(size =>
        size.Throughput * LeastGain >= Best.Throughput && Sizes[^1].Robots >= LeastGrowth * size.Robots)?.Robots;

    /// <summary>What its largest fleet did with more of each thing.</summary>
    public Trial[] Trials { get; init; } = [];

    /// <summary>What holds the largest fleet back; null if nothing shows that.</summary>
    public string? Limit => Sizes.Length < 2 ? null : Largest switch
    {
        _ when IsLate(Largest) => Remedy?.Added,
        { ShelfShare: >= Nearly } or { TasksPerRobot: < FewTasks } when LevelsOffAt is not null || Remedy is null => Work,
        _ when Remedy is { } remedy => remedy.Added,
        _ when Trials is [] => LevelsOffAt is null ? "robots" : null,
        { StationUse: >= Nearly } => "stations",
        _ => IsOnSite ? "lanes" : "aisles",
    };

    public int? Needed => result.Needed;

    public int? NeededSurely => result.NeededSurely;

    public string[] Findings =>
    [
        .. new[] { OnLevel(), OnTarget(), OnLateness(), OnFailures(), OnWork(), OnShortages() }.OfType<string>(),
        .. Refusals.Select(reason => $"Refused: {reason}."),
    ];

    internal SizeRow Best => Sizes.MaxBy(size => size.Throughput)!;

    internal SizeRow Largest => Sizes[^1];

    /// <summary>The addition that did the largest fleet most good, if any did.</summary>
    internal Trial? Remedy => IsLate(Largest)
        ? Trials.Where(trial => trial.FewerLate >= LeastShareOfLate * Largest.Orders!.Late).MaxBy(trial => trial.FewerLate)
        : Trials.Where(trial => trial.Gain >= LeastTrialGain).MaxBy(trial => (IsNearlyInStep(trial), trial.Gain));

    internal double OnTime => result.OnTime;

    internal bool IsShort => result.Sizes.Any(size => size.IsShort);

    /// <summary>Whether a fleet can fall short of anything.</summary>
    internal bool HasGoal => Target is not null || Sizes.Any(size => size.OnTime is not null);

    private string Work => Sizes[0].Orders is null ? "tasks" : "orders";

    /// <summary>The name of its mixed fleets, if it has those.</summary>
    internal string? Mixes => Sizes is [{ Mix: not null }, ..] ? Settings[SweepPlan.RobotsKey] : null;

    /// <summary>Such as "12 robots", or "12 robots (fast=8+cheap=4)".</summary>
    public string Fleet(int robots) =>
        Words.Counted(robots, "robot") + (Array.Find(Sizes, size => size.Robots == robots)?.Mix is { } mix ? $" ({mix})" : "");

    public bool IsLate(SizeRow size) => size.OnTime < OnTime;

    /// <summary>The smallest larger fleet that does clearly more than a given one.</summary>
    public SizeRow? BetterThan(SizeRow size) =>
        Array.Find(Sizes, other => other.Robots > size.Robots && other.Throughput > LeastGain * size.Throughput);

    public string? OnLevel()
    {
        if (Sizes.Length < 2) return null;
        string course = LevelsOffAt is { } robots
            ? $"Throughput levels off at {Fleet(robots)}."
            : $"Throughput has not levelled off by {Fleet(Largest.Robots)}, the most tried.";
        return string.Join(' ', new[] { course, OnLimit(), OnTrials() }.OfType<string>());
    }

    // A further station may do more still, by shortening the ways. But while robots pay in full, they are what is lacking.
    private bool IsNearlyInStep(Trial trial) => trial.Added == "robots" && trial.Gain >= InStep * trial.Count / Largest.Robots;

    private string? OnLimit() => Limit switch
    {
        null => null,
        "tasks" or "orders" when Largest.TasksPerRobot < FewTasks => $"There are too few {Work} to keep the fleet busy.",
        "tasks" when IsOnSite => $"The release times take {100 * Largest.ShelfShare:N0}% of the run.",
        "tasks" => $"One shelf's tasks, or the release times, take {100 * Largest.ShelfShare:N0}% of the run.",
        "orders" => $"The release times, or the largest order, take {Math.Min(100, 100 * Largest.ShelfShare):N0}% of the run.",
        "aisles" or "lanes" => $"The {Limit} limit it, as nothing that was added helps.",
        "stations" when Largest.StationUse > 0 =>
            $"The stations limit it: the busiest picker works {100 * Largest.StationUse:N0}% of the time.",
        _ => $"The {Limit} limit it.",
    };

    private string? OnTrials()
    {
        string Effect(Trial trial) => IsLate(Largest)
            ? $"{-trial.FewerLate:+#,0;−#,0;0} late orders"
            : $"{100 * trial.Gain:+0;−0;0}%";
        var effects = Trials.Select(trial => $"{trial.Name}, {Effect(trial)}");
        return Trials is [] || Limit == Work ? null : $"Tried with {Fleet(Largest.Robots)}: {string.Join("; ", effects)}.";
    }

    private string? OnLateness() => Array.FindLast(Sizes, IsLate) is { } late
        ? $"With {Fleet(late.Robots)}, {late.Orders!.Late:#,0.#} orders are late; {OnTime}% must be on time (--on-time)."
        : null;

    private string? OnTarget()
    {
        if (Target is null || Sizes.Length == 0 || IsShort) return null;
        if (Needed is null && Best.Throughput >= Target) return null;
        if (Needed is not { } needed)
            return $"No fleet tried reaches {Target:#,0.##}; the best is {Best.Throughput:N1}, "
                + $"with {Fleet(Best.Robots)}.";
        string confidence = NeededSurely switch
        {
            null => "; more seeds are needed to be sure.",
            var surely when surely == needed => ", with 95% confidence.",
            var surely => $"; to be 95% sure, take {surely:N0}.",
        };
        return $"The smallest fleet tried that reaches {Target:#,0.##}{(Largest.OnTime is null ? "" : " on time")} has "
            + $"{Fleet(needed)}{confidence}";
    }

    private string? OnWork() => Array.Find(Sizes, size => size.TasksPerRobot < FewTasks) is { } idle
        ? $"From {idle.Robots:N0} robots on, there are under {FewTasks} {(idle.Orders is null ? "tasks" : "lines")} for each: "
            + "too few to show what they can do."
        : null;

    private string? OnShortages() => Sizes.Max(size => size.Orders?.ShortLines) is > 0 and var lines
        ? $"The stock cannot fill {lines:N0} of the lines, so their orders are not done; run lists them."
        : null;

    private string? OnFailures() => Sizes.Where(size => size.Failed > 0).Select(size => size.Robots).ToList() is [_, ..] failed
        ? $"Some runs stalled or were blocked, with {string.Join(", ", failed)} robots."
        : null;
}
