using Aisleway.Execution;
using Aisleway.Model;
using Aisleway.Simulation.State;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Simulation.Moves;

/// <summary>The engine's side of the link to real robots. With simulated ones it has no drives, and holds nothing up.</summary>
/// <param name="areExpected">Whether the fleet is to drive real robots.</param>
/// <param name="state">The fleet's state.</param>
/// <param name="planner">Its planner.</param>
/// <param name="schedule">On a site, where edges are long: a move is passed on as soon as this gives it to its robot.</param>
internal sealed class RealRobots(bool areExpected, FloorState state, ITrafficPlanner planner, VisitSchedule? schedule)
{
    private readonly RobotStates _robots = state.Robots;

    /// <summary>Null until every robot has said where it is.</summary>
    public IDrives? Drives { get; private set; }

    /// <summary>When the plan last waited for a robot, which is no stall however long it takes.</summary>
    public Tick LastWait { get; private set; }

    public void Connect(IDrives drives)
    {
        Drives = drives;
        schedule?.Given += Send;
    }

    /// <summary>Whether a robot may be lifting or dropping. Until they are connected, any of them may.</summary>
    public bool IsActing(int robot) => Drives?.IsActing(robot) ?? areExpected;

    /// <summary>Whether a robot on a site has been told to lift or drop where it stands, whatever its path says by now.</summary>
    public bool ActsInPlace(int robot) => schedule is not null && Drives?.IsActing(robot) == true && planner.IsAtRest(robot);

    /// <summary>Whether a lift, pick or drop may begin. It is asked again in every step until it agrees.</summary>
    public bool Allows(int robot, MotionKind action, Tick now)
    {
        if (Drives is null || Drives.Confirm(robot, new(action, _robots.Positions[robot]))) return true;
        WaitFor(robot, now);
        return false;
    }

    /// <summary>Holds the plan back wherever the real floor has not kept up with it.</summary>
    public void WaitForLaggards(Tick now)
    {
        if (Drives is not { } drives) return;
        for (int robot = 0; robot < _robots.Count; robot++)
        {
            if (_robots.Is(robot, Absence.Down) || _robots.Trips[robot] is { Stage: TripStage.Picking }) continue;
            // In steps, holding an escorted robot would call the escort off.
            bool isBehind = drives.IsBehind(robot) && (schedule is not null || !planner.IsCommitted(robot));
            if (drives.IsActing(robot) || _robots.IsPluggedIn[robot] || isBehind) WaitFor(robot, now);
        }
    }

    /// <summary>Passes on the moves of the last step.</summary>
    public void SendMoves()
    {
        if (Drives is not { } drives || schedule is not null) return;
        for (int robot = 0; robot < _robots.Count; robot++)
            if (state.Poses.HasDriven(robot)) drives.Send(robot, new(MotionKind.Drive, _robots.Positions[robot]));
    }

    // A transport's lift or drop goes with the move, as it cannot be added to a node that a robot has been sent.
    private void Send(Visit visit)
    {
        Drives!.Send(visit.Robot, new(MotionKind.Drive, visit.Vertex, visit.Edge));
        if (visit.IsStop && _robots.Trips[visit.Robot] is { Current.Transport: not null } trip && trip.Destination == visit.Vertex)
            Drives.Send(visit.Robot, new(trip.IsLoaded ? MotionKind.Drop : MotionKind.Lift, visit.Vertex));
    }

    private void WaitFor(int robot, Tick now)
    {
        LastWait = now;
        // On a site: one tick to brake in, and one so that the robot does not set off at its very end.
        planner.Hold(robot, schedule is null ? 1 : 2);
    }
}
