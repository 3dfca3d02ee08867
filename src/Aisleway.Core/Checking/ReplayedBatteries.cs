namespace Aisleway.Checking;

/// <summary>The rules of batteries, replayed. The frames give their charges, or the robots' types their hours.</summary>
internal sealed class ReplayedBatteries(TimelineHeader header)
{
    // Of a full battery. A frame in which a robot works for a moment is counted as all work.
    private const double Overcount = 0.002;

    private readonly bool _goByHours = header.Capacity is null && header.Robots.Any(robot => robot.Type.Hours is not null);

    /// <summary>Takes a frame's charges, once the robots have moved. Where they go by hours, it fills them in.</summary>
    public void Follow(List<double> charges, double now)
    {
        if (header.Capacity is null && !_goByHours) return;
        if (charges.Count > 0 && charges.Count != header.Robots.Length)
            throw new BrokenRuleException($"there are {charges.Count} charges for {header.Robots.Length} robots");
        for (int index = 0; index < header.Robots.Length; index++)
        {
            var robot = header.Robots[index];
            bool hasMoved = now > 0 && robot.LastMoved == now;
            if (_goByHours) charges.Add(Drain(robot, isWorking: hasMoved || robot.IsLoaded));
            else Take(robot, charges.Count > 0 ? charges[index] : robot.Charge, hasMoved);
        }
    }

    private static void Take(TimelineRobot robot, double charge, bool hasMoved)
    {
        if (hasMoved && robot.Charge <= 0) throw robot.Offence("moves on an empty battery");
        if (charge < 0) throw robot.Offence("has a charge below 0");
        robot.Charge = charge;
    }

    private double Drain(TimelineRobot robot, bool isWorking)
    {
        if (robot.Type.Hours is not { } hours) return robot.Charge;
        double hoursToFill = isWorking ? -hours.Running : IsOnCharger(robot.Pose) ? hours.Charging : -hours.Standing;
        robot.Charge = Math.Min(1, robot.Charge + header.Tick / TimeSpan.SecondsPerHour / hoursToFill);
        return robot.Charge > -Overcount ? robot.Charge : throw robot.Offence("has a flat battery");
    }

    private bool IsOnCharger(TimelinePose pose) =>
        header.Floor.Near(pose).Nodes.Exists(node => node.IsCharger && pose.DistanceTo(node.At) <= TimelineTolerance.OffEdge);
}
