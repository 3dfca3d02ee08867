using static Aisleway.Checking.BrokenRuleException;

namespace Aisleway.Checking;

/// <summary>The rules of a timeline's motion, replayed: what a robot can do in a frame, its faults, and its rides.</summary>
internal sealed class TimedMotion(TimelineHeader header)
{
    private readonly TimelineRobot[] _robots = header.Robots;
    private readonly ReplayedFloor _floor = header.Floor;
    private readonly EdgeRules _edges = new(header);
    private readonly NodeHolding? _holding = header.HoldsNodes ? new(header.Floor) : null;
    private readonly DiscClearance _clearance = new(header.Robots, header.ShelfRadius);
    private List<TimelinePose>? _nextPoses;

    /// <summary>Names the poses that the robots head for while a frame's events happen. They start in the first.</summary>
    public void Approach(List<TimelinePose> poses)
    {
        if (_nextPoses is null)
        {
            foreach (var (robot, pose) in _robots.Zip(poses)) Place(robot, pose);
        }
        _nextPoses = poses;
    }

    /// <summary>Follows faults and rides. Events of other types are passed over.</summary>
    public void Apply(TripEvent happening)
    {
        if (happening.Type == "fault") BreakDown(happening.RobotAmong(_robots), happening.Time);
        else if (happening.Type == "recover") happening.RobotAmong(_robots).HaltedFrom = null;
        else if (happening.Type == "ride") Ride(happening);
    }

    /// <summary>Takes the robots to the poses that they approach, in the frame at the given time.</summary>
    public void Move(double now)
    {
        for (int index = 0; index < _robots.Length; index++)
        {
            var (robot, pose) = (_robots[index], _nextPoses![index]);
            bool isStill = pose == robot.Pose;
            if (robot.HaltedFrom is { } halted) CheckHalted(robot, halted, isStill, now);
            if (!isStill || robot.LastMove.Length > 0) Drive(robot, pose);
            if (!isStill) robot.LastMoved = now;
        }
        _holding?.Check(_robots);
        _clearance.Check();
    }

    /// <summary>The event's robot must be at a node in the frames both before and after it, unless it has ridden away.</summary>
    public Standstill StandstillOf(TripEvent happening)
    {
        var robot = happening.RobotAmong(_robots);
        if (robot.HaltedFrom is not null) throw happening.Offence($"{robot} is faulty");
        var next = _nextPoses![happening.Robot!.Value];
        if (next.Level != robot.Pose.Level || happening.Type == "ride") next = robot.Pose;
        double reach = robot.Type.StandingReach(header.Tick);
        double GapTo(ReplayedNode node) => Math.Max(robot.Pose.DistanceTo(node.At), next.DistanceTo(node.At));
        var nodes = _floor.Near(robot.Pose).Nodes.Where(node => GapTo(node) <= reach).OrderBy(GapTo).ToList();
        if (nodes is [])
            throw happening.Offence($"{robot} is not standing on a {_floor.Words.Node}: it is {_floor.Whereabouts(next)}");

        robot.HasStopped = true;
        // It may have stopped just after the frame before the last one in which it had moved.
        return new(happening, robot, nodes, robot.LastMoved - header.Tick, "s");
    }

    // A robot that breaks down on the move may brake from top speed, or finish a half turn.
    private static void BreakDown(TimelineRobot robot, double now) =>
        robot.HaltedFrom ??= now + Math.Max(robot.Limits.Speed / robot.Limits.Braking, 180 / robot.Limits.TurnRate);

    private void Place(TimelineRobot robot, TimelinePose pose)
    {
        var node = _floor.Near(pose).NodeAt(pose, header.HoldsNodes ? TimelineTolerance.Metres : TimelineTolerance.OffEdge)
            ?? throw new BrokenRuleException($"{robot} starts {_floor.Whereabouts(pose)}, and not on a {_floor.Words.Node}");
        if (node.IsWall) throw robot.Offence("starts in a wall", pose);
        robot.Pose = pose;
        robot.Held = (node, node);
    }

    private void Ride(TripEvent happening)
    {
        var elevator = _floor.Elevators.GetValueOrDefault(happening.Elevator ?? "")
            ?? throw happening.Offence("it names no elevator of the header");
        var stop = StandstillOf(happening);
        var robot = happening.RobotAmong(_robots);
        string stops = $"a stop of the elevator '{happening.Elevator}'";
        if (!stop.Nodes.Exists(elevator.Stops.Contains)) throw happening.Offence($"{robot} is at {stop}, which is not {stops}");
        var goal = Array.Find(elevator.Stops, node => node.Name == happening.To)
            ?? throw happening.Offence($"'to' must be {stops}");

        double TimeTo(int level) => elevator.Seconds * Math.Abs((double)level - robot.Pose.Level);
        stop.Work(TimeTo(goal.Level));
        double free = elevator.LastRide is var (ended, level) ? ended + (elevator.ReturnsEmpty ? TimeTo(level) : 0) : 0;
        if (stop.EndsTooSoon(free, TimeTo(goal.Level)))
            throw happening.Offence($"the elevator '{happening.Elevator}' cannot be there for {robot} before {Text(free)} s");
        robot.Rides++;
        elevator.LastRide = (happening.Time, goal.Level);
        Place(robot, new(goal.At.X, goal.At.Y, robot.Pose.Heading, goal.Level));
    }

    private void CheckHalted(TimelineRobot robot, double halted, bool isStill, double now)
    {
        double lastFrame = now - header.Tick;
        if (isStill) robot.HaltedFrom = Math.Min(halted, now);
        else if (lastFrame >= halted - TimelineTolerance.Seconds) throw robot.Offence("moves while it is faulty");
    }

    private void Drive(TimelineRobot robot, TimelinePose pose)
    {
        var (limits, tick) = (robot.Limits, header.Tick);
        var move = new Displacement(pose.X - robot.Pose.X, pose.Y - robot.Pose.Y);
        double degrees = Math.Abs(robot.Pose.TurnTo(pose.Heading));
        if (pose.Level != robot.Pose.Level) throw robot.Offence("changes its level without a ride");
        if (move.Length > limits.Speed * tick + TimelineTolerance.Metres)
            throw robot.Excess("drives", move.Length / tick, limits.Speed, "m/s");
        if (degrees > limits.TurnRate * tick + TimelineTolerance.Degrees)
            throw robot.Excess("turns", degrees / tick, limits.TurnRate, "degrees a second");
        _edges.CheckChangeOfSpeed(robot, move);
        _holding?.Move(robot, pose, move);
        if (move.Length > 0) _edges.CheckWay(robot, pose, move);

        robot.Pose = pose;
        robot.LastMove = move;
        robot.HasStopped = false;
        robot.Metres += move.Length;
    }
}
