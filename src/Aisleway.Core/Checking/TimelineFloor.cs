using System.Globalization;

namespace Aisleway.Checking;

/// <summary>The rules of motion on a grid, in metres and seconds, replayed.</summary>
internal sealed class TimelineFloor : ITripFloor
{
    // In the order of the headings 0, 90, 180 and 270.
    private const string ArrowsAgainst = "<^>v";

    private readonly TimelineHeader _header;
    private readonly int _width;
    private readonly TimelineRobot?[] _holders;

    // Where the robots will be in the frame whose events are being applied.
    private IReadOnlyList<TimelinePose> _nextPoses;

    public TimelineFloor(TimelineHeader header, IReadOnlyList<TimelinePose> starts)
    {
        _header = header;
        _nextPoses = starts;
        _width = header.Layout.Max(row => row.Length);
        _holders = new TimelineRobot?[_width * header.Layout.Length];
        Robots = [.. header.Robots.Select(id => new TimelineRobot(id.ToString()))];
        foreach (var (y, row) in header.Layout.Index())
        {
            foreach (var (x, _) in row.Index().Where(tile => tile.Item == 'S')) StandingShelves[new(x, y)] = new(x, y);
        }
        foreach (var (robot, start) in Robots.Zip(starts)) Place(robot, start);
    }

    public TimelineRobot[] Robots { get; }

    public Dictionary<Cell, Cell> StandingShelves { get; } = [];

    public double Metres { get; private set; }

    public char TileAt(Cell cell) =>
        (uint)cell.Y < _header.Layout.Length && (uint)cell.X < _header.Layout[cell.Y].Length ? _header.Layout[cell.Y][cell.X] : '#';

    private Cell NearestCell(TimelinePose pose) =>
        new((int)Math.Round(pose.X / _header.CellSize), (int)Math.Round(pose.Y / _header.CellSize));

    /// <summary>Names the poses that the robots are on their way to, while the next frame's events happen.</summary>
    public void Approach(IReadOnlyList<TimelinePose> poses) => _nextPoses = poses;

    public void BreakDown(TripEvent happening)
    {
        // A robot that breaks down on the move may brake from top speed, or finish a half turn.
        double timeToHalt = Math.Max(_header.TopSpeed / _header.Acceleration, 180 / _header.TurnRate);
        RobotOf(happening).HaltedFrom ??= happening.Time + timeToHalt;
    }

    public void Recover(TripEvent happening) => RobotOf(happening).HaltedFrom = null;

    public Standstill StandstillOf(TripEvent happening)
    {
        var robot = RobotOf(happening);
        if (robot.HaltedFrom is not null) throw happening.Offence($"{robot} is faulty");

        // It may be braking in the frame before the event, or have set off by the one after.
        double reach = _header.Acceleration * _header.Tick * _header.Tick / 2 + TimelineTolerance.Metres;
        var cell = NearestCell(robot.Pose);
        bool IsOnCell(TimelinePose pose) => pose.DistanceTo(cell.X * _header.CellSize, cell.Y * _header.CellSize) <= reach;
        if (!IsOnCell(robot.Pose) || !IsOnCell(_nextPoses[happening.Robot!.Value]))
            throw happening.Offence($"{robot} is not standing on a cell");

        // It may have stopped just after the frame before the last one in which it had moved.
        return new(robot, cell, robot.LastMoved - _header.Tick);
    }

    /// <summary>Takes the robots to the poses that they approach, in the frame at the given time.</summary>
    public void Move(double now)
    {
        foreach (var robot in Robots) Release(robot);
        for (int index = 0; index < Robots.Length; index++)
        {
            var robot = Robots[index];
            bool isStill = _nextPoses[index] == robot.Pose;
            if (robot.HaltedFrom is { } halted) CheckHalted(robot, halted, isStill, now);
            if (!isStill || robot.LastMove != default) Drive(robot, _nextPoses[index]);
            if (!isStill) robot.LastMoved = now;
            Hold(robot);
        }
    }

    private TimelineRobot RobotOf(TripEvent happening) => happening.Robot is { } index && (uint)index < Robots.Length
        ? Robots[index]
        : throw happening.Offence("it names no robot of the header");

    private void Place(TimelineRobot robot, TimelinePose start)
    {
        robot.Pose = start;
        robot.Held = CellsUnder(robot, start);
        if (!robot.Held.IsOneCell) throw new BrokenRuleException($"{robot} starts {robot.Held}, and not on a cell");
        if (TileAt(robot.Held.First) == '#') throw new BrokenRuleException($"{robot} starts in a wall, {robot.Held}");
        Hold(robot);
    }

    private void CheckHalted(TimelineRobot robot, double halted, bool isStill, double now)
    {
        double lastFrame = now - _header.Tick;
        if (isStill) robot.HaltedFrom = Math.Min(halted, now);
        else if (lastFrame >= halted - TimelineTolerance.Seconds) throw Offence(robot, "moves while it is faulty");
    }

    private void Drive(TimelineRobot robot, TimelinePose pose)
    {
        var move = (X: pose.X - robot.Pose.X, Y: pose.Y - robot.Pose.Y);
        double metres = robot.Pose.DistanceTo(pose.X, pose.Y);
        CheckSpeed(robot, metres);
        CheckTurnRate(robot, pose);
        CheckAcceleration(robot, move);

        var held = CellsUnder(robot, pose);
        CheckDirection(robot, robot.Pose, robot.Held, move);
        CheckDirection(robot, pose, held, move);
        CheckWayIsClear(robot, held.First);
        CheckWayIsClear(robot, held.Second);

        robot.Pose = pose;
        robot.LastMove = move;
        robot.Held = held;
        Metres += metres;
    }

    private void CheckSpeed(TimelineRobot robot, double metres)
    {
        if (metres > _header.TopSpeed * _header.Tick + TimelineTolerance.Metres)
            throw Excess(robot, "drives", metres / _header.Tick, _header.TopSpeed, "m/s");
    }

    private void CheckTurnRate(TimelineRobot robot, TimelinePose pose)
    {
        if (pose.Heading == robot.Pose.Heading) return;
        double degrees = Math.Abs(robot.Pose.TurnTo(pose.Heading));
        if (degrees > _header.TurnRate * _header.Tick + TimelineTolerance.Degrees)
            throw Excess(robot, "turns", degrees / _header.Tick, _header.TurnRate, "degrees a second");
    }

    private void CheckAcceleration(TimelineRobot robot, (double X, double Y) move)
    {
        double change = Math.Max(Math.Abs(move.X - robot.LastMove.X), Math.Abs(move.Y - robot.LastMove.Y));
        double tickSquared = _header.Tick * _header.Tick;
        if (change > _header.Acceleration * tickSquared + TimelineTolerance.Metres)
            throw Excess(robot, "changes speed", change / tickSquared, _header.Acceleration, "m/s²");
    }

    // Only on a cell may a robot face any way, so this also keeps it from turning anywhere else.
    private void CheckDirection(TimelineRobot robot, TimelinePose pose, HeldCells held, (double X, double Y) move)
    {
        if (held.IsOneCell) return;
        double quarters = Math.Round(pose.Heading / 90);
        int direction = (int)(quarters % 4) & 3;
        bool facesAlongRow = direction % 2 == 0;
        bool isInRow = held.First.Y == held.Second.Y;
        if (facesAlongRow != isInRow || Math.Abs(pose.Heading - 90 * quarters) >= TimelineTolerance.Degrees)
            throw new BrokenRuleException($"{robot} does not face along its way, {held}");

        double forwards = (isInRow ? move.X : move.Y) * (direction < 2 ? 1 : -1);
        if (forwards < -TimelineTolerance.Metres) throw new BrokenRuleException($"{robot} drives backwards, {held}");
        if (TileAt(held.First) == ArrowsAgainst[direction] || TileAt(held.Second) == ArrowsAgainst[direction])
            throw new BrokenRuleException($"{robot} drives against a one-way cell, {held}");
    }

    private void CheckWayIsClear(TimelineRobot robot, Cell cell)
    {
        if (TileAt(cell) == '#') throw new BrokenRuleException($"{robot} drives into a wall, at {cell}");
        if (robot.Load is not null && StandingShelves.ContainsKey(cell))
            throw new BrokenRuleException($"{robot} carries a shelf into another shelf, at {cell}");
    }

    private HeldCells CellsUnder(TimelineRobot robot, TimelinePose pose)
    {
        var (left, right) = GridLinesAround(pose.X);
        var (top, bottom) = GridLinesAround(pose.Y);
        if (left != right && top != bottom)
            throw new BrokenRuleException($"{robot} is off the grid's lines, near {NearestCell(pose)}");
        return new(new(left, top), new(right, bottom));
    }

    private (int Before, int After) GridLinesAround(double metres)
    {
        double cells = metres / _header.CellSize;
        double nearest = Math.Round(cells);
        bool isOnLine = Math.Abs(cells - nearest) * _header.CellSize <= TimelineTolerance.Metres;
        return isOnLine ? ((int)nearest, (int)nearest) : ((int)Math.Floor(cells), (int)Math.Ceiling(cells));
    }

    private void Release(TimelineRobot robot)
    {
        HolderOf(robot.Held.First) = null;
        HolderOf(robot.Held.Second) = null;
    }

    private void Hold(TimelineRobot robot)
    {
        Hold(robot, robot.Held.First);
        if (!robot.Held.IsOneCell) Hold(robot, robot.Held.Second);
    }

    private void Hold(TimelineRobot robot, Cell cell)
    {
        if (HolderOf(cell) is { } other) throw new BrokenRuleException($"{other} and {robot} collide: both hold the cell {cell}");
        HolderOf(cell) = robot;
    }

    private ref TimelineRobot? HolderOf(Cell cell) => ref _holders[cell.Y * _width + cell.X];

    private static BrokenRuleException Offence(TimelineRobot robot, string offence) => new($"{robot} {offence}, {robot.Held}");

    private static BrokenRuleException Excess(TimelineRobot robot, string action, double rate, double limit, string unit) =>
        Offence(robot, string.Create(CultureInfo.InvariantCulture, $"{action} too fast ({rate:G4} {unit}; the limit is {limit})"));
}
