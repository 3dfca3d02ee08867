using Aisleway.Dispatch;
using Aisleway.Execution;
using Aisleway.Model;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Simulation.State;

/// <summary>
/// The loop's side of the link to real robots. With simulated ones it has no drives, and never holds anything up.
/// </summary>
internal sealed class RealRobots(bool areExpected, RobotStates robots, Batteries? batteries, ITrafficPlanner planner) : IInterlock
{
    /// <summary>Null until every robot has said where it is.</summary>
    public IDrives? Drives { get; private set; }

    /// <summary>The last step in which the plan waited for a robot, which is no stall however long it takes.</summary>
    public int LastWait { get; private set; }

    public void Connect(IDrives drives)
    {
        Drives = drives;
        ReadCharges();
    }

    /// <summary>Whether a robot may be lifting or dropping. Until they are connected, any of them may.</summary>
    public bool IsActing(int robot) => Drives?.IsActing(robot) ?? areExpected;

    public bool Allows(int robot, MotionKind action, int now)
    {
        if (Drives is null || Drives.Confirm(robot, new(action, robots.Positions[robot], now))) return true;
        WaitFor(robot, now);
        return false;
    }

    public void WaitFor(int robot, int now)
    {
        LastWait = now;
        planner.Hold(robot, 1);
    }

    public void ReadCharges()
    {
        if (batteries is null || Drives is null) return;
        var model = batteries.Model;
        for (int robot = 0; robot < robots.Count; robot++)
        {
            var (share, movesAhead) = Drives.ChargeOf(robot);
            int reported = share >= IDrives.FullShare ? model.Capacity : (int)(share * model.Capacity);
            batteries.Charges[robot] = Math.Max(0, reported - movesAhead * model.LoadedMove);
        }
    }
}
