using Aisleway.Formats;

namespace Aisleway.Tests;

/// <summary>Every run here has its trace and its timeline replayed by the validators.</summary>
public class TimedTrafficTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void EveryTaskIsDoneOnRandomFloorsWhateverTheDrives(bool reslot)
    {
        for (int seed = 0; seed < 30; seed++)
        {
            var run = RandomCase.Make(seed, turning: seed % 2 == 0);
            var options = run.Options with { Kinematics = DrawDrives(seed), Reslot = reslot, FaultRate = seed % 3 * 0.001 };
            Runs.ToEnd((run with { Options = options }).NewFleet(), context: $"seed {seed}");
        }
    }

    [Fact]
    public void NoBatteryRunsFlat()
    {
        // In the last two, a battery runs low during a drop, and a fault ends in the same tick as a pick.
        foreach (int seed in Enumerable.Range(0, 25).Append(284).Append(402))
        {
            var run = RandomCase.Make(seed, turning: seed % 2 == 0).OnARealFloor(seed);
            Runs.ToEnd((run with { Options = run.Options with { Kinematics = new() } }).NewFleet(), context: $"seed {seed}");
        }
    }

    [Fact]
    public void CancellingAndClosingCellsCatchesNoRobotOut()
    {
        for (int seed = 0; seed < 25; seed++)
        {
            var random = new Random(seed);
            var run = RandomCase.Make(seed);
            var fleet = (run with { Options = run.Options with { Kinematics = new() } }).NewFleet();
            var cell = run.Layout.Shelves[random.Next(run.Layout.Shelves.Count)];
            void Meddle(int step)
            {
                if (step % 97 == 0) fleet.Cancel(run.Tasks[random.Next(run.Tasks.Count)].Id);
                if (step == 10) fleet.Close(cell);
                if (step == 90) fleet.Reopen(cell);
            }
            Runs.Record(fleet, 500_000, Meddle, $"seed {seed}");
            Assert.True(fleet.IsFinished, $"seed {seed}: {fleet.Stall}");
        }
    }

    [Fact]
    public void ARobotIsNotSlowedByWhatAnotherDoesElsewhere()
    {
        double DropOf(bool withOther)
        {
            var fleet =
                Runs.NewFleet("S.........P/###########/S.P########", [(0, 0), (0, 2)], new() { Kinematics = new(), PickTime = 7 });
            fleet.Add(new PickTask("far", new(0, 0)));
            for (int task = 0; withOther && task < 3; task++) fleet.Add(new PickTask($"near{task}", new(0, 2)));
            return Runs.ToEnd(fleet).Of(FleetEventKind.Drop).Single(drop => drop.TaskId == "far").Seconds!.Value;
        }
        Assert.Equal(DropOf(withOther: false), DropOf(withOther: true), tolerance: 1e-6);
    }

    [Fact]
    public void StationUseIsTheShareOfTheTimeInWhichPickersWork()
    {
        var layout = Layout.Blocks(3, 3);
        var run = Runs.ToEnd(Runs.Batch(layout, 12, 120, new() { Kinematics = new(), PickTime = 10 }));
        double working = 120 * 10.0 / layout.Stations.Count / run.Summary.Seconds!.Value;
        Assert.Equal(working, run.Summary.StationUse, tolerance: 0.002);
        var verdict = new TimelineReader(new(new StringReader(run.Timeline!), null)).Check();
        Assert.Equal(working, verdict.StationUse ?? 0, tolerance: 0.002);
    }

    [Theory]
    [InlineData(1, 10, 0, "robots")]
    [InlineData(16, 60, 0, "pickers")]
    [InlineData(8, 2, 120, "work")]
    public void TheRobotsTimeAddsUpAndNamesTheLimit(int robots, int pickTime, int secondsApart, string limit)
    {
        var layout = Layout.Blocks(2, 2);
        var fleet = new Fleet(layout, Robot.AtRandom(layout, robots), new() { Kinematics = new(), PickTime = pickTime });
        fleet.Add(
            PickTask.AtRandom(layout, 60).Select((task, at) => new PickTask(task.Id, task.Shelf) { Release = at * secondsApart }));
        var summary = Runs.ToEnd(fleet).Summary;
        var time = summary.RobotTime;
        double standing = time.Lifting + time.Queueing + time.Blocked + time.PickedFrom + time.Charging + time.Down + time.Idle;
        Assert.Equal(1, time.DrivingEmpty + time.DrivingLoaded + standing, tolerance: 1e-9);
        Assert.Equal(60.0 * pickTime / robots / summary.Seconds!.Value, time.PickedFrom, tolerance: 0.01);
        Assert.Equal(limit, summary.LimitedBy);
    }

    [Fact]
    public void NoFleetIsMuchSlowerThanASmallerOneWithStationsInDeadEnds()
    {
        for (int floor = 0; floor < 4; floor++)
        {
            var layout = SpurFloors.Draw(floor, hasChargers: false);
            double Seconds(int robots, int seed)
            {
                var fleet = new Fleet(layout, Robot.AtRandom(layout, robots, seed), new() { Kinematics = new(), PickTime = 4 });
                fleet.Add(PickTask.AtRandom(layout, 60, seed));
                fleet.Run();
                Assert.True(fleet.IsFinished, fleet.Stall);
                return fleet.Summarise().Seconds!.Value;
            }
            double best = double.MaxValue;
            foreach (int robots in (int[])[2, 4, 8, 16])
            {
                double seconds = Enumerable.Range(1, 3).Average(seed => Seconds(robots, seed));
                Assert.True(seconds <= 1.05 * best, $"floor {floor}: {robots} robots take {seconds} s, and fewer {best}\n{layout}");
                best = Math.Min(best, seconds);
            }
        }
    }

    private static Kinematics DrawDrives(int seed)
    {
        var random = new Random(seed);
        double Between(double least, double most) => Math.Round(least + (most - least) * random.NextDouble(), 2);
        return new()
        {
            CellSize = Between(0.7, 1.6),
            TopSpeed = Between(0.6, 4),
            Acceleration = Between(0.3, 3),
            TurnRate = Between(45, 360),
            LiftTime = random.Next(4),
            StepTime = random.Next(3) == 0 ? Between(0.3, 2) : 1,
        };
    }
}
