using Aisleway.Dispatch;
using Aisleway.Floors.Graphs;
using Aisleway.Model;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Timed;

namespace Aisleway.Simulation.Charging;

/// <summary>Tells planners how far each battery goes, so that no robot is moved beyond the reach of a charger.</summary>
internal sealed class BatteryRange(Batteries batteries, ChargingErrands errands, RobotStates robots) : IBatteryRange
{
    public bool IsCharger(int vertex) => batteries.Chargers.Contains(vertex);

    public bool Affords(int robot, Haul haul, bool keepsReserve)
    {
        if (MayAlwaysDrive(robot)) return true;
        var (needs, model) = (batteries.NeedsOf(robot), batteries.ModelOf(robot));
        double left = batteries.Charges[robot] - haul.EmptyMoves * model.Move - haul.LoadedMoves * model.LoadedMove;
        int needed =
            Math.Max(0, needs.StepsToCharger(haul.End, haul.EndsLoaded)) + Spare(robot, Poses.CellOf(haul.End), keepsReserve);
        return left >= needed * (haul.EndsLoaded ? model.LoadedMove : model.Move);
    }

    public bool AffordsDetour(int robot, int from, int to, double moves, bool keepsReserve)
    {
        int StepsFrom(int vertex) => batteries.NeedsOf(robot).StepsToCharger(Poses.Of(vertex), robots.IsLoaded(robot));
        return MayAlwaysDrive(robot)
            || batteries.Slack(robot) >= Math.Floor(moves) + StepsFrom(to) - StepsFrom(from) + Spare(robot, to, keepsReserve);
    }

    /// <summary>For a planner in steps, which must know before it searches.</summary>
    public void Tell(ITrafficPlanner planner)
    {
        for (int robot = 0; robot < robots.Count; robot++)
        {
            // A low robot in the queue could only be pushed towards the charger, where it would shut in the one that is there.
            bool mustStand = errands.StageOf(robot) == ChargingStage.Queueing && batteries.IsLow(robot);
            int reserve = mustStand ? batteries.StepsLeft(robot) : Reserve(robot);
            int[] toCharger = batteries.NeedsOf(robot).StepsToCharger(robots.IsLoaded(robot));
            planner.SetRange(robot, toCharger, batteries.StepsLeft(robot) - 1, reserve);
        }
    }

    // Where a battery goes by hours, standing under a load takes as much as driving it back.
    private bool MayAlwaysDrive(int robot) => batteries.ModelOf(robot).Life is not null && robots.IsLoaded(robot);

    private int Reserve(int robot) => Math.Clamp(batteries.Slack(robot), 0, batteries.NeedsOf(robot).KeptSlack);

    // Distances are whole steps, so even the best way to a charger may seem to lose one.
    private int Spare(int robot, int vertex, bool keepsReserve) =>
        (keepsReserve ? Math.Max(0, Reserve(robot) - 1) : 0) + batteries.NeedsOf(robot).StepsToClearCharger(vertex);
}
