using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Steps;
using Aisleway.Traffic.Steps.Deadlocks;
using Aisleway.Traffic.Steps.Guidance;

namespace Aisleway.Tests;

public class EscortPatienceTests
{
    private const int Side = 20, Patience = 12;

    [Theory]
    [InlineData(16, Patience)]
    [InlineData(26, Patience + 30)]
    public void ARobotInACrowdWaitsLongerForAnEscort(int robots, int steps)
    {
        var roads = TrafficMap.Open(new Grid(Side, Side, (_, _, _) => true));
        int[] poses = [.. Enumerable.Range(0, robots).Select(robot => Poses.Of(robot / 6 * Side + robot % 6))];
        var planner = new OneBlockedRobot(roads, poses);
        for (int robot = 0; robot < robots; robot++) planner.SetLegs(robot, [new(Side * Side - 1, Loaded: false)], -1, hold: 0);
        while (planner.Rescues.Deadlocks == 0 && planner.SolverCalls < 100) planner.PlanStep(poses);
        Assert.Equal(steps, planner.SolverCalls);
    }

    /// <summary>Leaves all robots standing, and counts all but the first as getting on.</summary>
    private sealed class OneBlockedRobot(TrafficMap roads, int[] starts) : ReservationPlanner(
        roads, starts, window: 2, new RouteHeuristics(roads, starts.Length, new(Seed: 0, Threads: 1), followsTraffic: false),
        new EscortPolicy(Patience, HeedsCrowds: true), seed: 0)
    {
        public override int SolverCalls => Reservations.Now;

        public override Rescues Rescues => new() { Deadlocks = Escorts.Granted };

        public override IEnumerable<int> RouteOf(int robot) => [];

        public override void PlanStep(Span<int> poses)
        {
            Heuristics.Prepare(Routes[0], CellOf(0));
            Watch.Observe();
            for (int robot = 1; robot < poses.Length; robot++) Watch.NoteGain(robot);
            ArrangeEscorts();
            if (Escorts.Granted > 0) return;
            for (int robot = 0; robot < poses.Length; robot++)
                Reservations.Append(robot, Reservations.End, Reservations.StopOf(robot, Reservations.Now));
            Reservations.Advance();
        }
    }
}
