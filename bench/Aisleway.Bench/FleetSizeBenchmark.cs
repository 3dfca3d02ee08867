using System.CommandLine;
using Aisleway.Tests;

namespace Aisleway.Bench;

/// <summary>Steps by fleet size, on floors where the stations' dead ends or too few chargers set the pace.</summary>
internal sealed class FleetSizeBenchmark : Command
{
    private const string Spur = """
        ..........######
        .SSSS.SSS.######
        .SSSS.SSS.######
        ...............P
        .SSSS.SSS.######
        .SSSS.SSS.######
        ..........######
        """;

    private const string ThreeSpurs = """
        C.C.C.C.C.......####
        ................####
        .SSSS.SSSS.SSSS....P
        .SSSS.SSSS.SSSS.####
        ................####
        .SSSS.SSSS.SSSS....P
        .SSSS.SSSS.SSSS.####
        ................####
        .SSSS.SSSS.SSSS....P
        .SSSS.SSSS.SSSS.####
        ................####
        """;

    // No setting was tuned on the floors of these seeds.
    private const int FirstFloor = 400, Floors = 12, Jobs = 100;

    // Of a robot on every third free place.
    private static readonly double[] _shares = [0.15, 0.3, 0.45, 0.65, 1];

    private readonly Option<int> _seeds =
        new("--seeds") { Description = "Seeds for each fleet, from 1.", DefaultValueFactory = _ => 5 };

    public FleetSizeBenchmark()
        : base("fleet-size", "Steps by fleet size, with stations in dead ends, with few chargers, and on random floors.")
    {
        Add(_seeds);
        SetAction(parsed =>
        {
            Print(parsed.GetValue(_seeds));
            PrintRandomFloors(parsed.GetValue(_seeds));
        });
    }

    private static void Print(int seeds)
    {
        var options = new FleetOptions { PickTime = 2, Turning = true, Threads = 1 };
        Case[] cases =
        [
            new("One spur", Layout.Parse(Spur), Tasks: 60, options, [1, 2, 3, 6, 12]),
            new("Three spurs", Layout.Parse(ThreeSpurs), Tasks: 150, options with { Battery = new(500), FaultRate = 0.002 },
                [3, 10, 15, 25, 40]),
            new("Two chargers", Layout.Blocks(3, 3, chargers: 2), Tasks: 400, options with { Battery = new(200) },
                [5, 10, 20, 40, 60]),
        ];
        Markdown.Header("Floor", "Robots", "Mean steps", "Most steps", "To the best smaller fleet");
        foreach (var each in cases)
        {
            double? best = null;
            foreach (int robots in each.Fleets)
            {
                int[] steps = [.. Enumerable.Range(1, seeds).Select(seed => each.Steps(robots, seed))];
                double mean = steps.Average();
                Markdown.Row(each.Name, $"{robots}", $"{mean:N0}", $"{steps.Max():N0}", Markdown.Ratio(mean, best));
                best = Math.Min(mean, best ?? mean);
            }
        }
    }

    private static void PrintRandomFloors(int seeds)
    {
        static Layout LayoutOf(int seed) => RandomFloors.Make((FloorKind)(seed % 5), new(seed));
        FleetOptions inSteps = new() { PickTime = 2, Threads = 1 }, inSeconds = inSteps with { Kinematics = new() };
        (string Work, Func<int, Scenario> On)[] kinds =
        [
            ("Tasks, in steps", seed => new(LayoutOf(seed)) { TaskCount = Jobs, Options = inSteps }),
            ("Tasks, in seconds", seed => new(LayoutOf(seed)) { TaskCount = Jobs, Options = inSeconds }),
            ("Orders, in seconds", seed => new(LayoutOf(seed)) { OrderCount = Jobs, Options = inSeconds }),
            ("Transports on sites", seed => new(new RandomSites(seed).Draw((SiteKind)(seed % 4))) { TaskCount = Jobs }),
        ];
        Markdown.Header("Work", "Floors", "With a loss over 5%", "Mean loss", "Greatest loss");
        foreach (var (work, on) in kinds)
        {
            double[] losses = [.. Enumerable.Range(FirstFloor, Floors).AsParallel().Select(seed => LossOf(on(seed), seeds))];
            Markdown.Row(
                work, $"{Floors}", $"{losses.Count(loss => loss > 0.05)}", $"{100 * losses.Average():N0}%",
                $"{100 * losses.Max():N0}%");
        }
    }

    /// <summary>The greatest share by which a fleet is slower than a smaller one. Fleets that do not fit are left out.</summary>
    private static double LossOf(Scenario scenario, int seeds)
    {
        int most = scenario.FloorFor(scenario.Options).AisleCells / 3;
        double best = double.PositiveInfinity, loss = 0;
        foreach (int robots in _shares.Select(share => Math.Max(1, (int)Math.Round(share * most))).Distinct())
        {
            RunResult[] runs = [.. (scenario with { RobotCount = robots }).Replicas(seeds).Select(each => each.Attempt(default))];
            if (Array.Exists(runs, run => run.Status == RunStatus.Refused)) continue;
            if (Array.Exists(runs, run => run.Status != RunStatus.Finished)) return double.PositiveInfinity;
            double time = runs.Average(run => run.Summary.Seconds ?? run.Summary.Steps);
            best = Math.Min(best, time);
            loss = Math.Max(loss, time / best - 1);
        }
        return loss;
    }

    private sealed record Case(string Name, Layout Layout, int Tasks, FleetOptions Options, int[] Fleets)
    {
        public int Steps(int robots, int seed)
        {
            var fleet = new Fleet(Layout, Robot.AtRandom(Layout, robots, seed), Options with { Seed = seed });
            fleet.Add(PickTask.AtRandom(Layout, Tasks, seed));
            int steps = fleet.Run().Steps;
            return fleet.IsFinished ? steps : throw new InvalidOperationException(fleet.Stall);
        }
    }
}
