using System.Text.Json.Nodes;

namespace Aisleway.Tests;

public class FleetTests
{
    [Fact]
    public void WritesTheDocumentedTrace()
    {
        var fleet = new Fleet(Layout.Parse("s.p"), [new Robot("r1", new(0, 0))]);
        fleet.Add(new PickTask("t1", new(0, 0)));
        Assert.Equal(
            """
            {"format":"aisleway-trace","version":1,"layout":["S.P"],"robots":[{"id":"r1","x":0,"y":0}],"pickTime":0}
            {"t":0,"events":[{"type":"add","task":"t1","x":0,"y":0},{"type":"assign","task":"t1","robot":0},{"type":"lift","task":"t1","robot":0}]}
            {"t":1,"moves":"E"}
            {"t":2,"moves":"E","events":[{"type":"pick","task":"t1","robot":0}]}
            {"t":3,"moves":"W"}
            {"t":4,"moves":"W","events":[{"type":"drop","task":"t1","robot":0}]}

            """,
            Runs.ToEnd(fleet).Trace);
    }

    [Fact]
    public void FiguresMatchARunWorkedOutByArithmetic()
    {
        var fleet = Runs.NewFleet("S..P", [(1, 0)], new() { PickTime = 2 });
        fleet.Add(new PickTask("a", new(0, 0)) { Station = new(3, 0) }, new PickTask("b", new(0, 0)));
        var run = Runs.ToEnd(fleet);
        var figures = run.Summary;
        Assert.Equal((17, 13L, 13.0, 17), (figures.Steps, figures.TotalDistance, figures.TaskTimeMean, figures.TaskTimeP95));
        Assert.Equal((16, 6, 16), (figures.FleetBound, figures.StationBound, figures.ShelfBound));
        Assert.Equal((1.0, 4.0 / 17), (figures.RobotUse, figures.StationUse));
        Assert.Equal(3, (int)JsonNode.Parse(run.Trace.Split('\n')[1])!["events"]![0]!["station"]!["x"]!);
    }

    [Fact]
    public void ATaskPassesThroughEveryState()
    {
        var fleet = Runs.NewFleet("S..P", [(2, 0)], new() { PickTime = 2 });
        fleet.Add(new PickTask("t", new(0, 0)) { Release = 2 });
        var states = new List<TaskState?>();
        Runs.ToEnd(fleet, _ => states.Add(fleet.StateOf("t")));
        Assert.Equal(
            [TaskState.Waiting, TaskState.Fetching, TaskState.Delivering, TaskState.Picking, TaskState.Returning, TaskState.Done],
            states.Distinct());
        Assert.Equal(new Cell(0, 0), fleet.PositionOf(0));
        Assert.Null(fleet.StateOf("unknown"));
    }

    [Theory]
    [InlineData(TaskState.Waiting, true, 0)]
    [InlineData(TaskState.Fetching, true, 0)]
    [InlineData(TaskState.Delivering, true, 1)]
    [InlineData(TaskState.Picking, true, 1)]
    [InlineData(TaskState.Returning, false, 1)]
    [InlineData(TaskState.Done, false, 1)]
    public void CancelsUntilThePickAndTheShelfGoesBack(TaskState when, bool accepted, int drops)
    {
        var fleet = Runs.NewFleet("S..P", [(2, 0)], new() { PickTime = 2 });
        fleet.Add(new PickTask("t", new(0, 0)) { Release = 2 });
        bool? answer = null;
        var run = Runs.ToEnd(fleet, _ => answer ??= fleet.StateOf("t") == when ? fleet.Cancel("t") : null);
        Assert.Equal(accepted, answer);
        Assert.Equal(drops, run.Of(FleetEventKind.Drop).Count());
        Assert.Equal(accepted ? 0 : 1, run.Of(FleetEventKind.Pick).Count());
        Assert.Equal(accepted && when != TaskState.Waiting ? 1 : 0, run.Of(FleetEventKind.Cancel).Count());
        Assert.False(fleet.Cancel("t"));
    }

    [Fact]
    public void CancellingInsideTheCallbackLeavesThatStepsEventsAlone()
    {
        var fleet = Runs.NewFleet("S..P", [(2, 0)]);
        fleet.Add(new PickTask("t", new(0, 0)));
        var step = fleet.Step();
        fleet.Cancel("t");
        Assert.Equal([FleetEventKind.Add, FleetEventKind.Assign], step.Events.ToArray().Select(happening => happening.Kind));
        Assert.Equal(FleetEventKind.Cancel, fleet.Step().Events[0].Kind);
    }

    [Fact]
    public void ABatchWithOneBadTaskAddsNone()
    {
        var fleet = Runs.NewFleet("S..P", [(2, 0)]);
        Assert.Throws<InputException>(() => fleet.Add(new PickTask("good", new(0, 0)), new PickTask("bad", new(1, 0))));
        Assert.Null(fleet.StateOf("good"));
    }

    [Theory]
    [InlineData(3, 3, 30)]
    [InlineData(34, 12, 1100)]
    public void OneSeedGivesOneTraceOnAnyNumberOfThreads(int blockRows, int blockColumns, int robots)
    {
        var layout = Layout.Blocks(blockRows, blockColumns);
        string TraceOf(int threads, int seed) =>
            Runs.Record(Runs.Batch(layout, robots, 3 * robots, new() { Threads = threads, Seed = seed }), 120).Trace;
        string trace = TraceOf(threads: 1, seed: 7);
        Assert.Equal(trace, TraceOf(threads: 4, seed: 7));
        Assert.NotEqual(trace, TraceOf(threads: 4, seed: 8));
    }

    [Fact]
    public void ASteadyStepAllocatesNothing()
    {
        var fleet = Runs.Batch(Layout.Blocks(4, 4), 20, 4000, new() { Threads = 1, PickTime = 2 });
        using var trace = new TraceWriter(Stream.Null, fleet);
        fleet.Run(trace.Write, lastStep: 3000);
        int allocating = 0;
        for (int step = 0; step < 1000; step++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            trace.Write(fleet.Step());
            allocating += GC.GetAllocatedBytesForCurrentThread() > before ? 1 : 0;
        }
        Assert.False(fleet.IsFinished);
        // A shelf's first visit makes its tables, and a buffer may still grow.
        Assert.InRange(allocating, 0, 20);
    }

    [Fact]
    public void AStepBudgetIsSpentByTheGivenClock()
    {
        var clock = new TickingClock(TimeSpan.FromMilliseconds(0.25));
        var fleet = Runs.Batch(
            Layout.Blocks(2, 2), 20, 40, new() { Clock = clock, StepBudget = TimeSpan.FromMilliseconds(10), PickTime = 3 });
        Assert.InRange(Runs.ToEnd(fleet).Summary.StepMsP99, 7, 10);
    }

    [Fact]
    public void ALargeFloorWithSharedTablesFinishes() =>
        Assert.Equal(600, Runs.ToEnd(Runs.Batch(Layout.Blocks(20, 20, density: 0.8), 200, 600, new() { PickTime = 1 }))
            .Summary.TasksDone);
}
