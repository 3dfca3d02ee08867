namespace Aisleway.Checking;

/// <summary>The rules of batteries, replayed. The frames give their charges, or the robots' types their hours.</summary>
internal sealed class ReplayedBatteries(TimelineHeader header)
{
    // Of a full battery. A frame in which a robot works for a moment is counted as all work.
    private const double Overcount = 0.002;

    private readonly bool _hasAny = header.Robots.Any(header.HasBattery);
    private readonly double _full = header.Capacity ?? 1;

    /// <summary>Takes a frame's charges, once the robots have moved, and fills in those that are missing or go by hours.</summary>
    public void Follow(List<double> charges, double now)
    {
        if (!_hasAny) return;
        if (charges.Count > 0 && charges.Count != header.Robots.Length)
            throw new BrokenRuleException($"there are {charges.Count} charges for {header.Robots.Length} robots");
        if (charges.Count == 0) charges.AddRange(header.Robots.Select(robot => robot.Charge));
        for (int index = 0; index < header.Robots.Length; index++)
        {
            var robot = header.Robots[index];
            if (!header.HasBattery(robot)) continue;
            bool hasMoved = now > 0 && robot.LastMoved == now;
            if (robot.Type.Hours is { } hours) Drain(robot, hours, isWorking: hasMoved || robot.IsLoaded);
            else Take(robot, charges[index], hasMoved);
            charges[index] = robot.Charge;
            robot.LeastCharge = Math.Clamp(robot.Charge / _full, 0, robot.LeastCharge ?? 1);
        }
    }

    private static void Take(TimelineRobot robot, double charge, bool hasMoved)
    {
        if (hasMoved && robot.Charge <= 0) throw robot.Offence("moves on an empty battery");
        if (charge < 0) throw robot.Offence("has a charge below 0");
        robot.Charge = charge;
    }

    private void Drain(TimelineRobot robot, BatteryHours hours, bool isWorking)
    {
        double hoursToFill = isWorking ? -hours.Running : IsOnCharger(robot.Pose) ? hours.Charging : -hours.Standing;
        robot.Charge = Math.Min(_full, robot.Charge + _full * header.Tick / TimeSpan.SecondsPerHour / hoursToFill);
        if (robot.Charge <= -Overcount * _full) throw robot.Offence("has a flat battery");
    }

    private bool IsOnCharger(TimelinePose pose) =>
        header.Floor.Near(pose).Nodes.Exists(node => node.IsCharger && pose.DistanceTo(node.At) <= TimelineTolerance.OffEdge);
}
