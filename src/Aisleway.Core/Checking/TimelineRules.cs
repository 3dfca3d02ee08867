using System.Globalization;

namespace Aisleway.Checking;

/// <summary>The rules that a timeline keeps on a grid and on a site alike: speeds, turn rates and faults.</summary>
internal abstract class TimelineRules(TimelineHeader header, IReadOnlyList<TimelinePose> starts)
{
    // Where the robots will be in the frame whose events are being applied.
    private IReadOnlyList<TimelinePose> _nextPoses = starts;
    private double _metres;

    protected TimelineRobot[] Robots { get; } =
        [.. header.Robots.Zip(starts, (id, start) => new TimelineRobot(id.ToString()) { Pose = start })];

    /// <summary>Names the poses that the robots are on their way to, while the next frame's events happen.</summary>
    public void Approach(IReadOnlyList<TimelinePose> poses) => _nextPoses = poses;

    public void Apply(TripEvent happening)
    {
        if (happening.Type == "fault") BreakDown(happening);
        else if (happening.Type == "recover") RobotOf(happening).HaltedFrom = null;
        else ApplyWork(happening);
    }

    /// <summary>Takes the robots to the poses that they approach, in the frame at the given time.</summary>
    public abstract void Move(double now);

    /// <summary>The verdict, with the figures of the replay so far.</summary>
    public virtual TimelineVerdict AddFigures(TimelineVerdict verdict) => verdict with { Metres = _metres };

    protected abstract void ApplyWork(TripEvent happening);

    /// <summary>Checks a move from the robot's pose to the given one, which is within the top speed and the turn rate.</summary>
    protected abstract void CheckWay(TimelineRobot robot, TimelinePose pose, (double X, double Y) move);

    /// <summary>Where a robot is, in words such as "at (1, 2)".</summary>
    protected abstract string Whereabouts(TimelineRobot robot);

    protected void MoveRobot(int index, double now)
    {
        var robot = Robots[index];
        bool isStill = _nextPoses[index] == robot.Pose;
        if (robot.HaltedFrom is { } halted) CheckHalted(robot, halted, isStill, now);
        if (!isStill || robot.LastMove != default) Drive(robot, _nextPoses[index]);
        if (!isStill) robot.LastMoved = now;
    }

    /// <summary>The robot whose work the event ends.</summary>
    protected TimelineRobot WorkerOf(TripEvent happening)
    {
        var robot = RobotOf(happening);
        return robot.HaltedFrom is null ? robot : throw happening.Offence($"{robot} is faulty");
    }

    /// <summary>Whether the event's robot is at a point in the frames both before and after the event.</summary>
    protected bool StandsAt(TripEvent happening, double x, double y)
    {
        // It may be braking in the frame before the event, or have set off by the one after.
        double reach = header.Acceleration * header.Tick * header.Tick / 2 + TimelineTolerance.Metres;
        return RobotOf(happening).Pose.DistanceTo(x, y) <= reach && _nextPoses[happening.Robot!.Value].DistanceTo(x, y) <= reach;
    }

    /// <summary>It may have stopped just after the frame before the last one in which it had moved.</summary>
    protected double EarliestStop(TimelineRobot robot) => robot.LastMoved - header.Tick;

    /// <summary>Takes the metres by which a move differs from the one before.</summary>
    protected void CheckAcceleration(TimelineRobot robot, double change, double allowance = 0)
    {
        double tickSquared = header.Tick * header.Tick;
        if (change > header.Acceleration * tickSquared + TimelineTolerance.Metres + allowance)
            throw Excess(robot, "changes speed", change / tickSquared, header.Acceleration, "m/s²");
    }

    protected BrokenRuleException Offence(TimelineRobot robot, string offence) => new($"{robot} {offence}, {Whereabouts(robot)}");

    protected BrokenRuleException Excess(TimelineRobot robot, string action, double rate, double limit, string unit) =>
        Offence(robot, string.Create(CultureInfo.InvariantCulture, $"{action} too fast ({rate:G4} {unit}; the limit is {limit})"));

    private TimelineRobot RobotOf(TripEvent happening) => happening.Robot is { } index && (uint)index < Robots.Length
        ? Robots[index]
        : throw happening.Offence("it names no robot of the header");

    private void BreakDown(TripEvent happening)
    {
        // A robot that breaks down on the move may brake from top speed, or finish a half turn.
        double timeToHalt = Math.Max(header.TopSpeed / header.Acceleration, 180 / header.TurnRate);
        RobotOf(happening).HaltedFrom ??= happening.Time + timeToHalt;
    }

    private void CheckHalted(TimelineRobot robot, double halted, bool isStill, double now)
    {
        double lastFrame = now - header.Tick;
        if (isStill) robot.HaltedFrom = Math.Min(halted, now);
        else if (lastFrame >= halted - TimelineTolerance.Seconds) throw Offence(robot, "moves while it is faulty");
    }

    private void Drive(TimelineRobot robot, TimelinePose pose)
    {
        var move = (X: pose.X - robot.Pose.X, Y: pose.Y - robot.Pose.Y);
        double metres = robot.Pose.DistanceTo(pose.X, pose.Y);
        CheckSpeed(robot, metres);
        CheckTurnRate(robot, pose);
        CheckWay(robot, pose, move);

        robot.Pose = pose;
        robot.LastMove = move;
        _metres += metres;
    }

    private void CheckSpeed(TimelineRobot robot, double metres)
    {
        if (metres > header.TopSpeed * header.Tick + TimelineTolerance.Metres)
            throw Excess(robot, "drives", metres / header.Tick, header.TopSpeed, "m/s");
    }

    private void CheckTurnRate(TimelineRobot robot, TimelinePose pose)
    {
        if (pose.Heading == robot.Pose.Heading) return;
        double degrees = Math.Abs(robot.Pose.TurnTo(pose.Heading));
        if (degrees > header.TurnRate * header.Tick + TimelineTolerance.Degrees)
            throw Excess(robot, "turns", degrees / header.Tick, header.TurnRate, "degrees a second");
    }
}
