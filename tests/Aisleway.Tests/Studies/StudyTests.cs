using System.Text.Json.Nodes;

namespace Aisleway.Tests;

public sealed class StudyTests : Workspace
{
    private static readonly Scenario _small = new(Layout.Blocks(2, 2));

    private JsonNode Answer(string arguments) => JsonNode.Parse(Aisleway($"{arguments} --json").Output)!;

    [Fact]
    public void AScenarioHasTheDefaultsOfRun()
    {
        var (result, expected) = (_small.Run(), Answer("run --blocks 2x2"));
        Assert.Equal(
            (RunStatus.Finished, (int)expected["robots"]!, (int)expected["tasks"]!, (long)expected["totalDistance"]!),
            (result.Status, result.Summary.Robots, result.Summary.TasksDone, result.Summary.TotalDistance));
    }

    [Fact]
    public void AResultSaysHowItsRunEnded()
    {
        var broken = _small with { RobotCount = 1, Options = new() { Faults = [new("r1", 5, null)] } };
        Assert.Equal(RunStatus.Blocked, broken.Run().Status);
        Assert.Equal(RunStatus.StepLimit, (_small with { LastStep = 5 }).Run().Status);
        Assert.Equal(RunStatus.Interrupted, _small.Run(new(canceled: true)).Status);
    }

    [Fact]
    public void OrdersAreMadeUpWithinTheStockOfTheOptions()
    {
        var rules = new OrderOptions { Stock = [new(new(2, 2), "mug", 500)] };
        var run = (_small with { OrderCount = 5, Options = new() { Orders = rules } }).Run().Summary;
        Assert.Equal((5, 0, 0), (run.OrdersDone, run.Orders!.Shortages.Count, run.Tasks));
    }

    [Theory]
    [InlineData(null, "", 15)]
    [InlineData(30, " --orders 30 --target-unit units", 300)]
    public void ASweepComesToWhatTheCommandDoes(int? orders, string flags, double target)
    {
        var options = new FleetOptions { Seed = 4, Kinematics = orders is null ? null : new() };
        var scenario = _small with { OrderCount = orders, Options = options };
        var result = new Sweep(scenario, [4, 1, 2]) { Seeds = 2, Target = target, Unit = TargetUnit.Units }.Run();
        var expected = Answer($"sweep --blocks 2x2 --robots 1,2,4 --seed 4 --seeds 2 --target {target}{flags}")["cases"]![0]!;
        Assert.Equal(
            expected["sizes"]!.AsArray().Select(size => ((int)size!["robots"]!, (double)size["throughput"]!, (double?)size["low"])),
            result.Sizes.Select(size => (size.Robots, size.Throughput, size.Low)));
        Assert.Equal((int)expected["needed"]!, result.Needed);
        Assert.All(result.Sizes, size => Assert.Equal([4, 5], size.Runs.Select(run => run.Seed)));
    }

    [Fact]
    public void ABadSweepIsRefusedWithItsCause()
    {
        static string Cause(Sweep sweep) => Assert.Throws<InputException>(() => sweep.Run()).Message;
        Assert.Contains("at least one size", Cause(new(_small, [])));
        Assert.Contains("too many robots", Cause(new(_small, [2, 900])));
        Assert.Contains("seeds must be at least 1", Cause(new(_small, [2]) { Seeds = 0 }));
        Assert.Contains("target must be above 0", Cause(new(_small, [2]) { Target = double.NaN }));
    }

    [Fact]
    public void ASizeThatIsRefusedSaysWhyAndTheOthersRun()
    {
        var scenario = _small with { TaskCount = 4, Options = new() { Faults = [new("r2", 1, 1)] } };
        var result = new Sweep(scenario, [1, 2]) { Seeds = 2 }.Run();
        Assert.Equal(2, Assert.Single(result.Sizes).Robots);
        Assert.Contains("'r2'", Assert.Single(result.Refusals));
    }

    [Fact]
    public void ACancelledSweepCountsNoRunThatWasCutShort() => Assert.Empty(new Sweep(_small, [2]).Run(new(canceled: true)).Sizes);

    [Fact]
    public void AComparisonComesToWhatTheCommandDoes()
    {
        var scenario = new Scenario(options => Layout.Blocks(2, 2, lanes: options.Planner == PlannerKind.Lanes)) { TaskCount = 10 };
        var planners = new Comparison(scenario) { Seeds = 2 }.Run();
        Assert.Equal([PlannerKind.Auto, PlannerKind.Zones, PlannerKind.Lanes], planners.Select(result => result.Planner));
        Assert.Equal(
            Answer("compare --blocks 2x2 --tasks 10 --seeds 2")["planners"]!.AsArray().Select(means => (double?)means!["steps"]),
            planners.Select(result => result.Mean(run => run.Steps)));
    }
}
