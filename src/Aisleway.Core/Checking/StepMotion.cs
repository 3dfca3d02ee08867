namespace Aisleway.Checking;

/// <summary>The rules of a trace's motion, replayed. Like all of the validator, it shares no logic with any planner.</summary>
internal sealed class StepMotion
{
    private const string Compass = "ESWN";

    private readonly TraceHeader _header;
    private readonly HashSet<ReplayedNode> _closed = [];
    private int[] _occupants, _nextOccupants;

    public StepMotion(TraceHeader header)
    {
        _header = header;
        Floor = new([header.Layout], new(1, 1));
        Robots =
            [.. header.Robots.Select(robot => new StepRobot(robot.Id, new(robot.X, robot.Y), header.Battery?.Capacity ?? 0))];
        _occupants = new int[Floor.Width * Floor.Height];
        _nextOccupants = new int[_occupants.Length];
        foreach (var (index, robot) in Robots.Index())
        {
            if (TileAt(robot.At) == '#') throw new BrokenRuleException($"{robot} starts in a wall, at {robot.At}");
            Occupy(_occupants, index);
        }
    }

    public ReplayedGrid Floor { get; }

    public StepRobot[] Robots { get; }

    public long Distance { get; private set; }

    public ReplayedNode NodeAt(Cell cell) => Floor.NodeAt(cell.X, cell.Y);

    public Standstill StandstillOf(TripEvent happening)
    {
        var robot = happening.RobotAmong(Robots);
        if (robot.IsFaulty) throw happening.Offence($"{robot} is faulty");
        return new(happening, robot, [NodeAt(robot.At)], robot.LastMoved, "steps");
    }

    /// <summary>Follows faults and closed cells. Events of other types are passed over.</summary>
    public void Apply(TripEvent happening)
    {
        if (happening.Type is "fault" or "recover") happening.RobotAmong(Robots).IsFaulty = happening.Type == "fault";
        if (happening.Type is not ("close" or "reopen")) return;
        var cell = Floor.NodeNamed(happening.Node ?? throw happening.Offence("it needs x and y"))!;
        if (happening.Type == "close") _closed.Add(cell);
        else _closed.Remove(cell);
    }

    public void Move(int step, string moves)
    {
        if (moves.Length != Robots.Length)
            throw new BrokenRuleException($"there are {moves.Length} moves for {Robots.Length} robots");
        for (int index = 0; index < Robots.Length; index++)
        {
            var robot = Robots[index];
            robot.Before = robot.At;
            if (moves[index] != '.') Act(robot, moves[index], step);
            if (_header.Battery is { } battery) UseBattery(robot, battery, moves[index] != '.');
            Occupy(_nextOccupants, index);
        }
        foreach (var robot in Robots)
        {
            if (_occupants[Index(robot.At)] is var number and > 0 && Robots[number - 1] is var other
                && other != robot && other.At == robot.Before)
                throw new BrokenRuleException(
                    $"{robot} and {other} collide head-on: they swap the cells {robot.Before} and {robot.At}");
        }
        foreach (var robot in Robots) _occupants[Index(robot.Before)] = 0;
        (_occupants, _nextOccupants) = (_nextOccupants, _occupants);
    }

    private char TileAt(Cell cell) => Floor.TileAt(cell.X, cell.Y);

    private void Act(StepRobot robot, char move, int step)
    {
        if (robot.IsFaulty) throw new BrokenRuleException($"{robot} moves while it is faulty");
        robot.LastMoved = step;
        if (move is 'L' or 'R')
        {
            if (!_header.Turning) throw new BrokenRuleException($"{robot} turns, but turning is off");
            robot.Heading = (robot.Heading + (move == 'R' ? 1 : 3)) % 4;
            return;
        }
        int direction = Compass.IndexOf(move);
        if (direction < 0) throw new BrokenRuleException($"{robot} makes the unknown move '{move}'");
        var way = ReplayedGrid.Ways[direction];
        var (from, to) = (robot.At, new Cell(robot.At.X + way.X, robot.At.Y + way.Y));
        robot.At = to;
        Distance++;
        string? offence = TileAt(to) == '#' ? "drives into a wall"
            : _closed.Count > 0 && _closed.Contains(NodeAt(to)) ? "drives into a closed cell"
            : _header.Turning && direction != robot.Heading ? "moves sideways"
            : TileAt(from) == way.ArrowAgainst || TileAt(to) == way.ArrowAgainst ? "drives against a one-way cell"
            : robot.IsLoaded && NodeAt(to).Shelf is not null ? "carries a shelf into another shelf"
            : null;
        if (offence is not null) throw new BrokenRuleException($"{robot} {offence}, from {from} to {to}");
    }

    private void UseBattery(StepRobot robot, TraceBattery battery, bool moved)
    {
        if (moved) robot.Charge -= robot.IsLoaded ? battery.LoadedMove : battery.Move;
        else if (TileAt(robot.At) == 'C') robot.Charge = Math.Min(battery.Capacity, robot.Charge + battery.Charge);
        if (robot.Charge < 0) throw new BrokenRuleException($"{robot} moves on an empty battery");
    }

    // Occupants are counted from 1, so that 0 is a free cell.
    private void Occupy(int[] occupants, int index)
    {
        var robot = Robots[index];
        ref int occupant = ref occupants[Index(robot.At)];
        if (occupant > 0)
            throw new BrokenRuleException($"{Robots[occupant - 1]} and {robot} collide: they share the cell {robot.At}");
        occupant = index + 1;
    }

    private int Index(Cell cell) => cell.Y * Floor.Width + cell.X;
}

internal sealed class StepRobot(string id, Cell start, int charge) : WorkingRobot(id)
{
    public Cell At { get; set; } = start;

    public Cell Before { get; set; }

    public int Heading { get; set; }

    public int LastMoved { get; set; }

    public long Charge { get; set; } = charge;

    public bool IsFaulty { get; set; }
}
