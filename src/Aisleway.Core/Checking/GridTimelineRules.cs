namespace Aisleway.Checking;

/// <summary>The rules of motion on a grid, in metres and seconds, replayed.</summary>
internal sealed class GridTimelineRules : TimelineRules, ITripFloor
{
    // In the order of the headings 0, 90, 180 and 270.
    private const string ArrowsAgainst = "<^>v";

    private readonly GridTimelineHeader _header;
    private readonly int _width;
    private readonly TimelineRobot?[] _holders;
    private readonly ReplayedTrips _trips;

    public GridTimelineRules(GridTimelineHeader header, StockHeader stock, IReadOnlyList<TimelinePose> starts)
        : base(header, starts)
    {
        _header = header;
        _width = header.Layout.Max(row => row.Length);
        _holders = new TimelineRobot?[_width * header.Layout.Length];
        foreach (var (y, row) in header.Layout.Index())
        {
            foreach (var (x, _) in row.Index().Where(tile => tile.Item == 'S')) StandingShelves[new(x, y)] = new(x, y);
        }
        foreach (var robot in Robots) Place(robot);
        _trips = new(new(header.LiftTime, header.PickTime, header.Reslot, stock, TimeUnit: "s"), this);
    }

    public Dictionary<Cell, Cell> StandingShelves { get; } = [];

    public char TileAt(Cell cell) =>
        (uint)cell.Y < _header.Layout.Length && (uint)cell.X < _header.Layout[cell.Y].Length ? _header.Layout[cell.Y][cell.X] : '#';

    public Standstill StandstillOf(TripEvent happening)
    {
        var robot = WorkerOf(happening);
        var cell = NearestCell(robot.Pose);
        return StandsAt(happening, cell.X * _header.CellSize, cell.Y * _header.CellSize)
            ? new(robot, cell, EarliestStop(robot))
            : throw happening.Offence($"{robot} is not standing on a cell");
    }

    public override void Move(double now)
    {
        foreach (var robot in Robots) Release(robot);
        for (int index = 0; index < Robots.Length; index++)
        {
            MoveRobot(index, now);
            Hold(Robots[index]);
        }
    }

    public override TimelineVerdict AddFigures(TimelineVerdict verdict)
    {
        double stationSeconds = verdict.Seconds * _header.Layout.Sum(row => row.AsSpan().Count('P'));
        return base.AddFigures(verdict) with
        {
            Tasks = _trips.TaskCount,
            TaskTimes = _trips.TaskTimes,
            Lifts = _trips.Lifts,
            Orders = _trips.Orders,
            StationUse = stationSeconds > 0 ? _trips.PickingTime / stationSeconds : 0,
        };
    }

    protected override void ApplyWork(TripEvent happening) => _trips.Apply(happening);

    protected override string Whereabouts(TimelineRobot robot) => robot.Held.ToString();

    protected override void CheckWay(TimelineRobot robot, TimelinePose pose, (double X, double Y) move)
    {
        CheckAcceleration(robot, Math.Max(Math.Abs(move.X - robot.LastMove.X), Math.Abs(move.Y - robot.LastMove.Y)));
        var held = CellsUnder(robot, pose);
        CheckDirection(robot, robot.Pose, robot.Held, move);
        CheckDirection(robot, pose, held, move);
        CheckWayIsClear(robot, held.First);
        CheckWayIsClear(robot, held.Second);
        robot.Held = held;
    }

    private Cell NearestCell(TimelinePose pose) =>
        new((int)Math.Round(pose.X / _header.CellSize), (int)Math.Round(pose.Y / _header.CellSize));

    private void Place(TimelineRobot robot)
    {
        robot.Held = CellsUnder(robot, robot.Pose);
        if (!robot.Held.IsOneCell) throw new BrokenRuleException($"{robot} starts {robot.Held}, and not on a cell");
        if (TileAt(robot.Held.First) == '#') throw new BrokenRuleException($"{robot} starts in a wall, {robot.Held}");
        Hold(robot);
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
}
