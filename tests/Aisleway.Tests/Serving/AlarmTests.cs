using Aisleway.Server.Running;
using Aisleway.Server.Vda5050;

namespace Aisleway.Tests;

public sealed class AlarmTests
{
    private readonly Fleet _fleet = new(Layout.Blocks(2, 2), [new Robot("a", new(1, 1)), new Robot("b", new(1, 2))]);

    private string[] Causes(AlarmBoard board) =>
        [.. board.Review(_fleet, broker: null, [], fleetTrouble: null, diskTrouble: null).Select(alarm => alarm.Cause)];

    [Fact]
    public void AStopIsToldFromABreakdown()
    {
        var board = new AlarmBoard();
        _fleet.BreakDown(0);
        _fleet.Warehouse.Incidents.Obstructions.StoppedBy[0] = "an operator";
        _fleet.BreakDown(1, steps: 20);
        Assert.Equal(["was stopped by an operator", "has broken down, until step 20"], Causes(board));

        _fleet.Repair(0);
        for (int step = 0; step <= 20; step++) _fleet.Step();
        Assert.Empty(Causes(board));
        _fleet.BreakDown(0);
        Assert.Equal(["has broken down"], Causes(board));
    }

    [Fact]
    public void OfTwoClosedCellsTheOneThatWouldFreeAShelfIsBlamed()
    {
        var fleet = new Fleet(Layout.Parse("S#.....\n.......\n######P"), [new Robot("a", new(4, 0))]);
        fleet.Close(new(0, 1));
        fleet.Close(new(5, 0));
        fleet.Add(new PickTask("t", new(0, 0)));
        fleet.Step();
        Assert.EndsWith("the cell (0, 1) is closed", Assert.Single(fleet.Blocked).Reason);

        fleet = new Fleet(Layout.Parse("SS.....\n.#.....\n......P"), [new Robot("a", new(4, 0))]);
        fleet.Close(new(0, 1));
        fleet.Close(new(5, 2));
        fleet.Add(new PickTask("t", new(0, 0)));
        fleet.Step();
        Assert.EndsWith("station at (6, 2); the cell (0, 1) is closed", Assert.Single(fleet.Blocked).Reason);
    }

    [Fact]
    public void WhatHoldsUpTheFleetComesFirstAndKeepsItsStartWhenItIsReworded()
    {
        var board = new AlarmBoard();
        Attention[] attention = [new("b", "is offline", HoldsAll: false)];
        Alarm[] Review(string problem) =>
            board.Review(_fleet, new("broker:1883", false, problem), attention, problem, "disk full");
        var first = Review("refused");
        Assert.Equal([AlarmKind.Disk, AlarmKind.Broker, AlarmKind.Attention], first.Select(alarm => alarm.Kind));
        Assert.Equal(first[1] with { Cause = "timed out" }, Review("timed out")[1]);

        Assert.Empty(Causes(board));
        Wait.BlockUntil(() => DateTimeOffset.UtcNow > first[1].Since, "the clock has moved on");
        Assert.True(Review("refused")[1].Since > first[1].Since);
    }
}
