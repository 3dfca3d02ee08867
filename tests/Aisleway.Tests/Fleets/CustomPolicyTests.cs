namespace Aisleway.Tests;

public class CustomPolicyTests
{
    [Fact]
    public void ADispatcherThatCopiesNearestGivesItsTrace()
    {
        var copy = new Dispatcher(request =>
        {
            var idle = request.Idle.ToList();
            return [.. request.Waiting.Take(idle.Count).Select(task =>
            {
                var robot = idle.MinBy(robot => robot.At.ManhattanTo(task.At));
                idle.Remove(robot);
                return new Assignment(task.Task, robot.Robot);
            })];
        });
        string TraceOf(FleetOptions options) => Runs.ToEnd(Runs.Batch(Layout.Blocks(3, 3), 9, 120, options)).Trace;
        Assert.Equal(TraceOf(new() { Dispatch = DispatchPolicy.Nearest }), TraceOf(new() { CustomDispatcher = copy }));
    }

    [Fact]
    public void ADispatcherMayBideItsTime()
    {
        var late = new Dispatcher(request => request.Step < 500 ? [] : [new("t", 0)]);
        var run = Runs.ToEnd(OneTask(new() { CustomDispatcher = late }));
        Assert.Equal(500, run.StepOf(FleetEventKind.Assign, "t"));
    }

    [Fact]
    public void ADispatcherThatNeverActsIsNamedInTheStall()
    {
        var fleet = OneTask(new() { CustomDispatcher = new Dispatcher(_ => []) });
        fleet.Run();
        Assert.Contains("the dispatcher gives task 't' no robot", fleet.Stall);
    }

    [Fact]
    public void APairThatABatteryRulesOutIsPassedOver()
    {
        var first = new Dispatcher(request => [new(request.Waiting[0].Task, request.Idle[0].Robot)]);
        var options = new FleetOptions { CustomDispatcher = first, Battery = new(200) };
        Assert.True(Runs.ToEnd(Runs.Batch(Layout.Blocks(2, 2, chargers: 1), 2, 30, options)).Summary.Charges > 0);
    }

    [Theory]
    [InlineData("x", 0, "t", 1, "the task 'x', which is not among the waiting")]
    [InlineData("t", 2, "t", 1, "robot 2, which is not among the idle")]
    [InlineData("t", 0, "t", 1, "the task 't' twice")]
    [InlineData("t", 0, "u", 0, "gives robot 0 two tasks")]
    public void AnIllegalAssignmentTakesNoEffectAndIsNamed(string task, int robot, string otherTask, int otherRobot, string cause)
    {
        var dispatcher = new Dispatcher(_ => [new(task, robot), new(otherTask, otherRobot)]);
        var fleet = Runs.NewFleet("S..P/S...", [(1, 0), (1, 1)], new() { CustomDispatcher = dispatcher });
        fleet.Add(new PickTask("t", new(0, 0)), new PickTask("u", new(0, 1)));
        Assert.Contains(cause, Assert.Throws<PolicyException>(() => fleet.Run()).Message);
        Assert.Equal(TaskState.Waiting, fleet.StateOf("t"));
        Assert.Throws<PolicyException>(() => fleet.Step());
    }

    [Fact]
    public void APlannerSeesGoalsHoldsAndShelvesAsTheyChange()
    {
        List<string> seen = [];
        var planner = new Planner(request =>
        {
            var robot = request.Robots[0];
            seen.Add($"{robot.Goal?.X}{(robot.Loaded ? "L" : "")}{(robot.Held ? "H" : "")}"
                + $"{string.Concat(request.Lifted.Select(_ => '^'))}{string.Concat(request.Placed.Select(_ => 'v'))}");
            return robot.Held || robot.Goal is null ? "." : robot.Goal.Value.X > robot.At.X ? "E" : "W";
        });
        var fleet = OneTask(new() { CustomPlanner = planner, PickTime = 2 });
        Runs.ToEnd(fleet);
        fleet.Step();
        Assert.Equal("0 2L^ 2L 0LH 0LH 0L 0L v", string.Join(' ', seen));
    }

    [Theory]
    [InlineData(".", "1 moves for 2 robots")]
    [InlineData(".x", "the moves are")]
    [InlineData(".N", "a wall or a one-way cell")]
    [InlineData(".L", "turning is off")]
    [InlineData(".W", "would collide at (0, 0)")]
    [InlineData("EW", "swap cells")]
    [InlineData("S.", "would hit the shelf at (0, 1)")]
    [InlineData("EE EE E.", "is held")]
    public void AnIllegalMoveIsNotMadeAndIsNamed(string steps, string cause)
    {
        var planner = new Planner(request => steps.Split(' ')[request.Step - 1]);
        var fleet = Runs.NewFleet("S.P../S....", [(0, 0), (1, 0)], new() { CustomPlanner = planner, PickTime = 3 });
        fleet.Add(new PickTask("t", new(0, 0)));
        string lastMoves = "";
        Assert.Contains(cause, Assert.Throws<PolicyException>(() => fleet.Run(step => lastMoves = step.Moves.ToString())).Message);
        Assert.Equal("..", lastMoves);
    }

    private static Fleet OneTask(FleetOptions options)
    {
        var fleet = Runs.NewFleet("S.P", [(1, 0)], options);
        fleet.Add(new PickTask("t", new(0, 0)));
        return fleet;
    }

    private sealed class Dispatcher(Func<DispatchRequest, Assignment[]> assign) : IDispatcher
    {
        public IEnumerable<Assignment> Assign(DispatchRequest request) => assign(request);
    }

    private sealed class Planner(Func<PlanRequest, string> plan) : IPlanner
    {
        public string Plan(PlanRequest request) => plan(request);
    }
}
