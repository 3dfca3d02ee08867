using System.Collections.Concurrent;

namespace Aisleway;

/// <summary>Finds how many robots a scenario needs, by running fleets of several sizes under several seeds.</summary>
/// <param name="Scenario">What to run. If it names no work, there are 20 tasks for each robot of the largest fleet.</param>
/// <param name="Sizes">The numbers of robots to try, which take the place of the scenario's.</param>
public sealed record Sweep(Scenario Scenario, IReadOnlyList<int> Sizes)
{
    // Enough work that the start and the end of a run count for little.
    internal const int TasksPerRobot = 20;
    internal const int DefaultSeeds = 5;
    internal const double DefaultOnTime = 99.5;

    /// <summary>How many seeds to run, counting up from the scenario's.</summary>
    public int Seeds { get; init; } = DefaultSeeds;

    /// <summary>The throughput wanted: in an hour if the scenario is in real time, and otherwise in 100 steps.</summary>
    public double? Target { get; init; }

    /// <summary>The percentage of the orders that must be done by their due times.</summary>
    public double OnTime { get; init; } = DefaultOnTime;

    /// <summary>What throughput counts if the scenario has orders. Without them it counts tasks.</summary>
    public TargetUnit Unit { get; init; }

    /// <summary>Makes the runs, on the options' threads. Cancelling returns what the runs that have ended come to.</summary>
    /// <exception cref="InputException">A setting is out of range, or the largest fleet is refused.</exception>
    public SweepResult Run(CancellationToken cancellation = default)
    {
        if (Sizes.Count == 0) throw new InputException("a sweep needs at least one size of fleet");
        if (Target is not (null or > 0)) throw new InputException($"the target must be above 0, not {Target}");
        int? tasks = Scenario.TaskCount ?? (Scenario.HasGoods ? null : TasksFor(Sizes.Max()));
        var largest = Scenario with { Robots = null, RobotCount = Sizes.Max(), TaskCount = tasks };
        // Bad input is refused at once, and not once for every run.
        largest.NewFleet();
        Scenario[] runs =
            [.. Sizes.Distinct().OrderDescending().SelectMany(size => (largest with { RobotCount = size }).Replicas(Seeds))];
        ConcurrentBag<RunResult> results = [];
        InParallel(runs, Scenario.Options.Threads, Make, cancellation);
        RunResult[] ended = [.. results.Where(run => run.Status != RunStatus.Interrupted).OrderBy(run => run.Seed)];
        return SweepResult.Of(ended, Measure.Of(ended, Unit), Target) with { OnTime = OnTime };

        void Make(Scenario run, int threads) =>
            results.Add((run with { Options = run.Options with { Threads = threads } }).Attempt(cancellation));
    }

    internal static int TasksFor(long robots) => (int)Math.Clamp(TasksPerRobot * (double)robots, 0, Limits.Tasks);

    /// <summary>Makes each run with its share of the threads. With the largest first, none is left alone at the end.</summary>
    internal static void InParallel<T>(T[] largestFirst, int threads, Action<T, int> make, CancellationToken cancellation)
    {
        var queue = Partitioner.Create(largestFirst, EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(queue, new() { MaxDegreeOfParallelism = threads }, (run, loop) =>
        {
            if (cancellation.IsCancellationRequested) loop.Stop();
            else make(run, Math.Max(1, threads / largestFirst.Length));
        });
    }
}
