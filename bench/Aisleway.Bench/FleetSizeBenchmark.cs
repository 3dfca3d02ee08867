using System.CommandLine;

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

    private readonly Option<int> _seeds =
        new("--seeds") { Description = "Seeds for each fleet, from 1.", DefaultValueFactory = _ => 5 };

    public FleetSizeBenchmark()
        : base("fleet-size", "Steps by fleet size, with stations in dead ends and with few chargers.")
    {
        Add(_seeds);
        SetAction(parsed => Print(parsed.GetValue(_seeds)));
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
