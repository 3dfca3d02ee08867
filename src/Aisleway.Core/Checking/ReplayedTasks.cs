namespace Aisleway.Checking;

/// <summary>The rules of tasks, replayed.</summary>
internal sealed class ReplayedTasks(TraceHeader header, ReplayedFloor floor)
{
    private readonly Dictionary<string, Order> _orders = [];

    private enum Stage { Waiting, Lifted, Picked, Recalled, Closed }

    public int Count => _orders.Count;

    public int Done { get; private set; }

    public static bool Knows(string? type) => type is "add" or "assign" or "lift" or "pick" or "drop" or "cancel" or "fault"
        or "recover" or "arrive" or "close" or "reopen";

    public void Apply(int step, TraceEvent happening)
    {
        string? offence = happening.Type switch
        {
            "fault" or "recover" => SetFaulty(RobotOf(happening), happening.Type == "fault"),
            "close" or "reopen" => SetClosed(happening),
            "arrive" => Arrive(OrderOf(happening), happening.PickTime),
            "add" => Add(happening),
            "cancel" => Cancel(OrderOf(happening)),
            "assign" => Assign(OrderOf(happening), RobotOf(happening)),
            "lift" => Lift(OrderOf(happening), RobotOf(happening)),
            "pick" => Pick(OrderOf(happening), RobotOf(happening), step),
            _ => Drop(OrderOf(happening), RobotOf(happening)),
        };
        if (offence is not null) throw Offence(happening, offence);
    }

    private static BrokenRuleException Offence(TraceEvent happening, string offence) =>
        new(happening.Task is null ? $"{happening.Type}: {offence}" : $"{happening.Type} of task '{happening.Task}': {offence}");

    private Order OrderOf(TraceEvent happening) =>
        _orders.GetValueOrDefault(happening.Task ?? "") ?? throw Offence(happening, "no such task has been added");

    private ReplayedRobot RobotOf(TraceEvent happening) => happening.Robot is { } index && (uint)index < floor.Robots.Length
        ? floor.Robots[index]
        : throw Offence(happening, "it names no robot of the header");

    private static string? SetFaulty(ReplayedRobot robot, bool isFaulty)
    {
        robot.IsFaulty = isFaulty;
        return null;
    }

    private string? SetClosed(TraceEvent happening)
    {
        if (happening is not { X: { } x, Y: { } y }) return "it needs x and y";
        if (happening.Type == "close") floor.ClosedCells.Add(new(x, y));
        else floor.ClosedCells.Remove(new(x, y));
        return null;
    }

    private static string? Arrive(Order order, int pickTime)
    {
        order.PickTime = pickTime;
        return null;
    }

    private string? Add(TraceEvent happening)
    {
        if (happening is not { Task: { } id, X: { } x, Y: { } y }) return "it needs a task, x and y";
        if (floor.TileAt(new(x, y)) != 'S') return $"there is no shelf at {new Cell(x, y)}";
        return _orders.TryAdd(id, new(new(x, y), happening.Station is { } at ? new(at.X, at.Y) : null)) ? null : "the id is taken";
    }

    private static string? Cancel(Order order)
    {
        if (order.Stage is not (Stage.Waiting or Stage.Lifted)) return "it is too late";
        order.Stage = order.Stage == Stage.Waiting ? Stage.Closed : Stage.Recalled;
        return null;
    }

    private static string? Assign(Order order, ReplayedRobot robot)
    {
        if (order.Stage != Stage.Waiting) return "the task is under way or over";
        order.Robot = robot;
        return null;
    }

    private string? Lift(Order order, ReplayedRobot robot)
    {
        if (order.Stage != Stage.Waiting || order.Robot != robot) return $"it is not assigned to {robot}";
        if (robot.LiftedFrom is not null || robot.IsFaulty) return $"{robot} is loaded or faulty";
        if (!floor.StandingShelves.Remove(robot.At, out var shelf) || shelf != order.Shelf)
            return $"the shelf is not at {robot.At}";
        (robot.LiftedFrom, order.Stage) = (robot.At, Stage.Lifted);
        return null;
    }

    private string? Pick(Order order, ReplayedRobot robot, int step)
    {
        if (order.Stage != Stage.Lifted || order.Robot != robot) return $"{robot} is not delivering the shelf";
        if (floor.TileAt(robot.At) != 'P' || (order.Station ?? robot.At) != robot.At)
            return $"{robot.At} is not the task's station";
        int pickTime = Math.Max(header.PickTime, order.PickTime);
        if (step - robot.LastMoved < pickTime) return $"{robot} has not stood for the pick time of {pickTime}";
        order.Stage = Stage.Picked;
        return null;
    }

    private string? Drop(Order order, ReplayedRobot robot)
    {
        if (order.Stage is not (Stage.Picked or Stage.Recalled) || order.Robot != robot)
            return $"{robot} is not returning the shelf";
        if (floor.TileAt(robot.At) is not ('S' or 'O') || !floor.StandingShelves.TryAdd(robot.At, order.Shelf))
            return $"{robot.At} is not an empty slot";
        if (!header.Reslot && robot.At != robot.LiftedFrom) return $"{robot.At} is not the shelf's own slot";
        Done += order.Stage == Stage.Picked ? 1 : 0;
        (robot.LiftedFrom, order.Stage) = (null, Stage.Closed);
        return null;
    }

    private sealed record Order(Cell Shelf, Cell? Station)
    {
        public Stage Stage { get; set; }

        public int PickTime { get; set; }

        public ReplayedRobot? Robot { get; set; }
    }
}
