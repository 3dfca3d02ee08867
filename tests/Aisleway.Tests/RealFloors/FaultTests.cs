namespace Aisleway.Tests;

public class FaultTests
{
    private static Fleet With(string rows, (int, int)[] starts, params Fault[] faults) =>
        Runs.NewFleet(rows, starts, new() { Faults = faults });

    [Fact]
    public void ARobotStandsForExactlyItsFaultAndNobodyKnewBefore()
    {
        string Trace(params Fault[] faults)
        {
            var fleet = With("S.....P", [(0, 0)], faults);
            fleet.Add(new PickTask("t", new(0, 0)));
            return string.Concat(Runs.ToEnd(fleet).Trace.Split("\"moves\":\"").Skip(1).Select(rest => rest[0]));
        }
        Assert.Equal("EE.......EEEEWWWWWW", Trace(new Fault("r0", 2, 7)));
        Assert.Equal("EE...EEEEWWWWWW", Trace(new Fault("r0", 2, 2), new Fault("r0", 3, 2)));
    }

    [Fact]
    public void ATaskNotYetLiftedGoesToAnotherRobotWhichDrivesRoundTheWreck()
    {
        var fleet = With("S.........P/.#########./...........", [(4, 0), (10, 2)], new Fault("r0", 1, null));
        fleet.Add(new PickTask("t", new(0, 0)));
        var run = Runs.ToEnd(fleet);
        Assert.Equal(1, run.Of(FleetEventKind.Drop).Single().Robot);
        Assert.Equal(2 * 14, run.StepOf(FleetEventKind.Drop, "t") - run.StepOf(FleetEventKind.Lift, "t"));
    }

    [Fact]
    public void WhatADeadRobotMakesImpossibleIsBlockedWithTheReasonAndTheRestGoOn()
    {
        var fleet = Runs.NewFleet(
            "S...S....P/........../S........P", [(0, 0), (0, 2)], new() { PickTime = 5, Faults = [new("r0", 12, null)] });
        fleet.Add(
            new PickTask("carried", new(0, 0)) { Station = new(9, 0) },
            new PickTask("same shelf", new(0, 0)) { Release = 20 },
            new PickTask("same station", new(0, 2)) { Station = new(9, 0), Release = 20 },
            new PickTask("any station", new(4, 0)) { Release = 20 });
        var summary = Runs.Record(fleet, 10_000).Summary;
        Assert.Equal((RunStatus.Blocked, 1), (fleet.Outcome, summary.TasksDone));
        Assert.Equal(["carried", "same shelf", "same station"], summary.Blocked.Select(task => task.Task));
        Assert.All(summary.Blocked, task => Assert.Contains("robot 'r0' has broken down at (9, 0)", task.Reason));
        Assert.InRange(summary.Steps, 20, 100);
    }

    [Theory]
    [InlineData(5, 1)]
    [InlineData(10, 1)]
    public void ALongFaultInTheOnlyAisleOrOnTheStationIsWaitedOut(int x, int y)
    {
        var layout = Layout.Parse("S...###..##\nS.........P\nS...###..##\nC...#######");
        var options = new FleetOptions { Turning = true, Battery = new(250), Faults = [new("r0", 0, 600)] };
        var fleet = Runs.NewFleet(layout, [(x, y), (1, 0), (2, 2)], options);
        fleet.Add(PickTask.AtRandom(layout, 12));
        var run = Runs.ToEnd(fleet);
        Assert.Equal(12, run.Of(FleetEventKind.Unblock).Count());
    }

    [Fact]
    public void AClosedCellIsDrivenRoundOrWaitedForUntilItOpens()
    {
        var fleet = With("S...P/.###./.....", [(0, 0)]);
        fleet.Add(new PickTask("t", new(0, 0)));
        var run = Runs.ToEnd(fleet, step =>
        {
            if (step == 0) fleet.Close(new(2, 0));
            if (step == 8) fleet.Close(new(2, 2));
            if (step == 8)
                Assert
                    .Equal("there is no way to the slot at (0, 0); the cell (2, 0) is closed", Assert.Single(fleet.Blocked).Reason);
            if (step == 9) fleet.Reopen(new(2, 0));
        });
        Assert.Equal((8, 15), (run.StepOf(FleetEventKind.Pick, "t"), run.Summary.Steps));
    }

    [Fact]
    public void CellsClosedAndRobotsStoppedAtRandomLeaveALegalFinishedRun()
    {
        for (int seed = 0; seed < 60; seed++)
        {
            var (run, random) = (RandomCase.Make(seed, turning: seed % 2 == 0), new Random(seed));
            var fleet = (run with { Robots = [.. run.Robots.Take(8)] }).NewFleet();
            Cell[] open =
                [.. Enumerable.Range(0, run.Layout.Grid.Count).Where(run.Layout.Grid.IsOpen).Select(run.Layout.Grid.Locate)];
            Cell[] cells = random.GetItems(open, 3);
            Runs.ToEnd(fleet, context: $"seed {seed}", afterStep: step =>
            {
                if (step == 0) fleet.BreakDown(0, 100);
                if (step is 5 or 15 or 25) fleet.Close(cells[step / 10]);
                if (step is 70 or 80 or 90) fleet.Reopen(cells[step / 10 - 7]);
                if (step < 90 && random.Next(10) == 0) fleet.Cancel(run.Tasks[random.Next(run.Tasks.Count)].Id);
            });
        }
    }

    [Fact]
    public void OneDeadRobotInAHundredCostsUnderFivePerCent()
    {
        int DoneBy(int step, params Fault[] faults) =>
            Runs.Record(Runs.Batch(Layout.Blocks(10, 8), 100, 4000, new() { PickTime = 1, Faults = faults }), step)
                .Summary.TasksDone;
        Assert.InRange(DoneBy(700, new Fault("r7", 20, null)) / (double)DoneBy(700), 0.95, 1.05);
    }
}
