using Aisleway.Execution;
using Aisleway.Traffic.Sites;

namespace Aisleway.Simulation.Sites;

/// <summary>The loop's side of the link to real robots on a site. A move is passed on when the simulated robot gets it.</summary>
internal sealed class RealSiteRobots(bool areExpected, RobotWork[] robots, SitePlanner planner)
{
    public bool AreExpected => areExpected;

    /// <summary>Null until every robot has said where it is.</summary>
    public IDrives? Drives { get; private set; }

    /// <summary>Whether a robot may be lifting or dropping. Until they are connected, any of them may.</summary>
    public bool IsActing(int robot) => Drives?.IsActing(robot) ?? areExpected;

    public void Connect(IDrives drives)
    {
        Drives = drives;
        planner.Given += Send;
    }

    /// <summary>Whether a robot has done the lift or drop that is next. The first call asks for that, if need be.</summary>
    public bool Confirm(int robot, int now) =>
        Drives?.Confirm(robot, new(ActionOf(robot), robots[robot].Goal!.Value, now)) ?? !areExpected;

    private MotionKind ActionOf(int robot) => robots[robot] switch
    {
        { Charger: not null } => MotionKind.Charge,
        { IsLoaded: true } => MotionKind.Drop,
        _ => MotionKind.Lift,
    };

    // The action goes with the move, as it cannot be added to a node that a robot has been sent.
    private void Send(Visit visit)
    {
        Drives!.Send(visit.Robot, new(MotionKind.Drive, visit.Vertex, Step: 0, visit.Edge));
        if (visit.IsStop) Drives.Send(visit.Robot, new(ActionOf(visit.Robot), visit.Vertex, Step: 0));
    }
}
