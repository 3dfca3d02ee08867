namespace Aisleway.Tests;

public sealed class ProgressWithoutTurningTests() : ProgressTests(turning: false);

public sealed class ProgressWithTurningTests() : ProgressTests(turning: true);

public abstract class ProgressTests(bool turning)
{
    private readonly FleetOptions _plain = new() { Turning = turning };

    public static TheoryData<FloorKind> Kinds => [.. Enum.GetValues<FloorKind>()];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void EveryTaskFinishesOnRandomFloors(FloorKind kind)
    {
        for (int seed = 0; seed < 120; seed++)
        {
            var run = RandomCase.Make(seed, kind, turning);
            Assert.Equal(run.Tasks.Count, Runs.ToEnd(run.NewFleet(), context: $"seed {seed}").Summary.TasksDone);
        }
    }

    [Fact]
    public void TasksAddedAndCancelledAtRandomLeaveALegalFinishedRun()
    {
        int cancelled = 0;
        for (int seed = 1000; seed < 1150; seed++)
        {
            var (run, random) = (RandomCase.Make(seed, null, turning), new Random(seed));
            var fleet = run.NewFleet();
            var done = Runs.ToEnd(fleet, context: $"seed {seed}", afterStep: step =>
            {
                if (step < 80 && random.Next(8) == 0)
                    fleet.Add(new PickTask($"late{step}", run.Layout.Shelves[random.Next(run.Layout.Shelves.Count)]));
                if (random.Next(6) == 0) fleet.Cancel(run.Tasks[random.Next(run.Tasks.Count)].Id);
            });
            Assert.Equal(done.Of(FleetEventKind.Lift).Count(), done.Of(FleetEventKind.Drop).Count());
            cancelled += done.Summary.TasksCancelled;
        }
        Assert.True(cancelled > 300);
    }

    [Theory]
    [InlineData("SSSS####################/....####################/.......................P/....####################/SSSS####################", 8)]
    [InlineData("S....#....P/S....#...../S........../S....#...../S....#....P", 14)]
    [InlineData("#SSSSS#/.>>>>>./^#####v/^#####v/.<<P<<.", 6)]
    [InlineData("S#########S/.#########./.#########./.........../#####.#####/#####.#####/#####.#####/#####P#####", 6)]
    public void FinishesWhereTextbookPibtLocksUp(string rows, int robots)
    {
        foreach (var dispatch in Enum.GetValues<DispatchPolicy>())
        {
            var fleet =
                Runs.Batch(Layout.Parse(rows.Replace('/', '\n')), robots, 40, _plain with { PickTime = 2, Dispatch = dispatch });
            Assert.Equal(40, Runs.ToEnd(fleet).Summary.TasksDone);
        }
    }

    [Fact]
    public void RobotsAtTheMouthOfALaneFullOfIdleOnesGetIn()
    {
        var layout =
            Layout.Parse("S#########S\n.#########.\n.#########.\n...........\n#####.#####\n#####.#####\n#####.#####\n#####P#####");
        for (int seed = 0; seed < 12; seed++)
            Assert.Equal(40, Runs.ToEnd(Runs.Batch(layout, 6, 40, _plain with { PickTime = 2, Seed = seed })).Summary.TasksDone);
    }

    [Fact]
    public void EmptiesALongBlindAisleOfIdleRobots()
    {
        var fleet = Runs.NewFleet(
            "S...####################/....####################/.......................P/....####################",
            [(0, 0), .. Enumerable.Range(16, 8).Select(x => (x, 2))], _plain);
        fleet.Add(new PickTask("t", new(0, 0)));
        Assert.Equal(1, Runs.ToEnd(fleet).Summary.TasksDone);
    }

    [Fact]
    public void AnImpossibleRunStopsAndSaysWhoIsStuck()
    {
        var fleet = Runs.NewFleet("S..P", [(0, 0), (2, 0)], _plain);
        fleet.Add(new PickTask("t", new(0, 0)));
        var run = Runs.Record(fleet, 100_000);
        Assert.InRange(run.Summary.Steps, 1, 1000);
        Assert.False(fleet.IsFinished);
        Assert.Matches(@"robot 'r0' is stuck at \(\d, 0\) with task 't', bound for the station at \(3, 0\)", fleet.Stall);
        Assert.Contains("'r1' at", fleet.Stall);
    }

    [Fact]
    public void LongPicksAndLateReleasesAreNoStall()
    {
        var fleet = Runs.NewFleet("S..P/S...", [(1, 0), (1, 1)], _plain with { PickTime = 900 });
        fleet.Add(new PickTask("a", new(0, 0)), new PickTask("b", new(0, 1)), new PickTask("c", new(0, 1)) { Release = 4000 });
        Assert.Equal(4000, Runs.ToEnd(fleet).StepOf(FleetEventKind.Add, "c"));
    }

    [Fact]
    public void ARobotTakesAOneWayDoorOnlyWhenItsOwnRoomIsDone()
    {
        var fleet = Runs.NewFleet("P.S#S.P/...>.../S..#...", [(2, 1)], _plain);
        fleet.Add(new PickTask("beyond", new(4, 0)) { Priority = 0 }, new PickTask("here", new(0, 2)) { Release = 20 });
        Assert.Equal(["here", "beyond"], Runs.ToEnd(fleet).Of(FleetEventKind.Drop).Select(drop => drop.TaskId));
    }

    [Fact]
    public void SeparateHallsEachGetARobot() =>
        Assert.Equal(20, Runs.ToEnd(Runs.Batch(Layout.Parse("SS.......P#S.\n..........#.P"), 2, 20, _plain)).Summary.TasksDone);

    [Fact]
    public void AShelfMayLeaveByOneSideAndReturnByAnother()
    {
        var fleet = Runs.NewFleet(".>S>./^###v/.<P<.", [(0, 0)], _plain);
        fleet.Add(new PickTask("t", new(2, 0)));
        Assert.Equal(turning ? 18 : 14, Runs.ToEnd(fleet).Summary.Steps);
    }
}
