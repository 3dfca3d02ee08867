using System.CommandLine;
using System.Text.Json.Nodes;

namespace Aisleway.Bench;

/// <summary>
/// The published comparisons of the two zone schemes, the share of plans proven in crowded zones, and how a step's cost grows with
/// the occupied zones.
/// </summary>
internal sealed class ZoneBenchmark : Command
{
    private const int CrowdSeeds = 5;

    private readonly Option<int> _seeds =
        new("--seeds") { Description = "Seeds for each comparison.", DefaultValueFactory = _ => 10 };

    public ZoneBenchmark()
        : base("zones", "The zone planners beside the default one, and their cost on growing floors.")
    {
        Add(_seeds);
        SetAction(parsed =>
        {
            Scratch.WithProgram((aisleway, _) =>
            {
                Compare(aisleway, parsed.GetValue(_seeds));
                Crowd(aisleway);
            });
            Grow();
        });
    }

    private static void Compare(string aisleway, int seeds)
    {
        Markdown.Header("Floor", "Planner", "Zone solver", "Solver calls", "Planning time", "Total path", "Steps");
        foreach (var (blocks, robots, tasks) in (ReadOnlySpan<(string, int, int)>)[("2x2", 1, 1), ("4x4", 3, 10)])
        {
            foreach (string solver in (string[])["search", "coordinate"])
            {
                string flags =
                    $"compare --blocks {blocks} --robots {robots} --tasks {tasks} --seeds {seeds} --zone-solver {solver} --json";
                foreach (var means in JsonNode.Parse(Measurement.Of(aisleway, flags.Split(' ')).Output)!["planners"]!.AsArray())
                {
                    string planner = (string)means!["planner"]!;
                    if (planner == "auto" && solver != "search") continue;
                    Markdown.Row(
                        blocks, planner, planner == "auto" ? "" : solver, $"{(double)means["solverCalls"]!:N0}",
                        $"{(double)means["planningSeconds"]!:N4} s", $"{(double)means["totalDistance"]!:N0}",
                        $"{(double)means["steps"]!:N0}");
                }
            }
        }
    }

    private static void Crowd(string aisleway)
    {
        Markdown.Header("Robots", "Plans", "Proven", "Least proven", "Planning time", "Longest", "99% of steps within", "Steps");
        foreach (int robots in (int[])[10, 20, 40])
        {
            var runs = Enumerable.Range(0, CrowdSeeds)
                .Select(seed => $"run --blocks 4x4 --planner zones --tasks 200 --robots {robots} --seed {seed} --json")
                .Select(flags => Measurement.Of(aisleway, flags.Split(' '))).ToList();
            double Mean(string key) => runs.Average(run => run[key]);
            Markdown.Row(
                $"{robots}", $"{Mean("solverCalls"):N0}", $"{Mean("provenShare"):P1}", $"{runs.Min(run => run["provenShare"]):P1}",
                $"{Mean("planningSeconds"):N1} s", $"{runs.Max(run => run["planningSeconds"]):N1} s",
                $"{Mean("stepMsP99"):N0} ms", $"{Mean("steps"):N0}");
        }
    }

    private static void Grow()
    {
        Markdown.Header(
            "Planner", "Blocks", "Robots", "Steps", "Occupied zones", "Mean step", "A zone", "Proven", "Deadlocks");
        foreach (var planner in (PlannerKind[])[PlannerKind.Zones, PlannerKind.Lanes])
        {
            // The first round only compiles the code.
            Run(planner, 20, 200);
            foreach (var (blocks, robots) in (ReadOnlySpan<(int, int)>)[
                (10, 50), (20, 50), (40, 50), (20, 200), (40, 200), (40, 800)])
            {
                var (run, occupied) = Run(planner, blocks, robots);
                double step = 1e6 * run.PlanningSeconds / run.Steps;
                Markdown.Row(
                    planner.ToString().ToLowerInvariant(), $"{blocks} × {blocks}", $"{robots}", $"{run.Steps:N0}",
                    $"{occupied:N0}",
                    $"{step:N0} µs", $"{step / occupied:N0} µs", $"{run.ProvenShare:P1}",
                    $"{run.Rescues.Deadlocks:N0}");
            }
        }
    }

    private static (RunSummary Run, double OccupiedZones) Run(PlannerKind planner, int blocks, int robots)
    {
        var layout = Layout.Blocks(blocks, blocks, lanes: planner == PlannerKind.Lanes);
        var fleet = new Fleet(
            layout, Robot.AtRandom(layout, robots), new() { Planner = planner, Clock = TimeProvider.System, Threads = 1 });
        fleet.Add(PickTask.AtRandom(layout, 3 * robots));
        long occupied = 0;
        var run = fleet.Run(_ => occupied += fleet.Warehouse.Setup.Scheme!.Map.Zones.Count(zone => zone.Robots.Count > 0));
        return fleet.IsFinished ? (run, (double)occupied / run.Steps) : throw new InvalidOperationException(fleet.Stall);
    }
}
