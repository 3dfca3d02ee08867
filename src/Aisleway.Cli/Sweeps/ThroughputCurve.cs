namespace Aisleway.Cli.Sweeps;

/// <summary>What one case of a sweep comes to, for a report: its sizes, what limits them, and the findings in words.</summary>
internal sealed class ThroughputCurve(SweepResult result, SizeRow[] sizes)
{
    private const int MostRefusalsShown = 3;

    // A curve is level from a size on if no larger fleet adds 5%, and one at least a fifth larger was tried.
    private const double LeastGain = 1.05, LeastGrowth = 1.2;

    // Robots take time to change over, so stations and chargers are full well before they are in use all the time.
    private const double FullUse = 0.7, LongQueue = 2, FullShelf = 0.9, ConstantUse = 0.9;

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

    /// <summary>What holds throughput down at its best.</summary>
    public string? Limit => Sizes.Length < 2 ? null : Best switch
    {
        // Each further robot brings a full battery, so the curve of a finite run still creeps up.
        { ChargerUse: >= ConstantUse } best when best.ChargerUse > best.StationUse => "chargers",
        { StationUse: >= ConstantUse } when LevelsOffAt is null => "stations",
        _ when LevelsOffAt is null => "robots",
        { ShelfShare: >= FullShelf } or { TasksPerRobot: < FewTasks } => Work,
        { ChargerUse: >= FullUse } best when best.ChargerUse > best.StationUse => "chargers",
        { StationUse: >= FullUse } or { StationQueue: >= LongQueue } => "stations",
        _ => IsOnSite ? "lanes" : "aisles",
    };

    public int? Needed => result.Needed;

    public int? NeededSurely => result.NeededSurely;

    public string[] Findings =>
    [
        .. new[] { OnLevel(), OnTarget(), OnFailures(), OnWork(), OnShortages() }.OfType<string>(),
        .. Refusals.Select(reason => $"Refused: {reason}."),
    ];

    internal SizeRow Best => Sizes.MaxBy(size => size.Throughput)!;

    private string Course => LevelsOffAt is { } robots ? $"levels off at {Fleet(robots)}," : "is";

    private string Work => Sizes[0].Orders is null ? "tasks" : "orders";

    /// <summary>The name of its mixed fleets, if it has those.</summary>
    internal string? Mixes => Sizes is [{ Mix: not null }, ..] ? Settings[SweepPlan.RobotsKey] : null;

    /// <summary>Such as "12 robots", or "12 robots (fast=8+cheap=4)".</summary>
    public string Fleet(int robots) =>
        Words.Counted(robots, "robot") + (Array.Find(Sizes, size => size.Robots == robots)?.Mix is { } mix ? $" ({mix})" : "");

    /// <summary>The smallest larger fleet that does clearly more than a given one.</summary>
    public SizeRow? BetterThan(SizeRow size) =>
        Array.Find(Sizes, other => other.Robots > size.Robots && other.Throughput > LeastGain * size.Throughput);

    public string? OnLevel() => Limit switch
    {
        null => null,
        "robots" => $"Throughput has not levelled off by {Sizes[^1].Robots:N0} robots, the most tried.",
        _ => $"Throughput {Course} limited by the {Limit}: " + Limit switch
        {
            "tasks" or "orders" when Best.TasksPerRobot < FewTasks => "there are too few to keep the fleet busy.",
            "tasks" when IsOnSite => $"the release times take {100 * Best.ShelfShare:N0}% of the run.",
            "lanes" => "further robots mostly wait for each other.",
            "tasks" => $"one shelf's tasks, or the release times, take {100 * Best.ShelfShare:N0}% of the run.",
            "orders" => $"the largest order, or the release times, take {Math.Min(100, 100 * Best.ShelfShare):N0}% of the run.",
            "chargers" => $"they are in use {100 * Best.ChargerUse:N0}% of the time.",
            "stations" => $"the busiest picks {100 * Best.StationUse:N0}% of the time, "
                + $"and the longest queue averages {Best.StationQueue:N1} robots.",
            _ => $"no station picks more than {100 * Best.StationUse:N0}% of the time, or has a long queue.",
        },
    };

    private string? OnTarget()
    {
        if (Target is null || Sizes.Length == 0) return null;
        if (Needed is not { } needed)
            return $"No fleet tried reaches {Target:#,0.##}; the best is {Best.Throughput:N1}, "
                + $"with {Fleet(Best.Robots)}.";
        string confidence = NeededSurely switch
        {
            null => "; more seeds are needed to be sure.",
            var surely when surely == needed => ", with 95% confidence.",
            var surely => $"; to be 95% sure, take {surely:N0}.",
        };
        return $"The smallest fleet tried that reaches {Target:#,0.##} has {Fleet(needed)}{confidence}";
    }

    private string? OnWork() => Array.Find(Sizes, size => size.TasksPerRobot < FewTasks) is { } idle
        ? $"From {idle.Robots:N0} robots on, there are under {FewTasks} {(idle.Orders is null ? "tasks" : "lines")} for each: "
            + "too few to show what they can do."
        : null;

    private string? OnShortages() => Sizes.Max(size => size.Orders?.ShortLines) is > 0 and var lines
        ? $"The stock cannot fill {lines:N0} of the lines, which are left out; run lists them."
        : null;

    private string? OnFailures() => Sizes.Where(size => size.Failed > 0).Select(size => size.Robots).ToList() is [_, ..] failed
        ? $"Some runs stalled or were blocked, with {string.Join(", ", failed)} robots."
        : null;
}
