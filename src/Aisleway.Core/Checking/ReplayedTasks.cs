namespace Aisleway.Checking;

/// <summary>The rules of a version 1 trace's tasks, replayed. Each has a trip of its own.</summary>
internal sealed class ReplayedTasks(TraceHeader header, ReplayedFloor floor)
{
    private readonly Dictionary<string, ReplayedTask> _tasks = [];

    private enum Stage { Waiting, Lifted, Picked, Recalled, Closed }

    public int Count => _tasks.Count;

    /// <summary>For each task that is done, the steps that it took.</summary>
    public List<int> TaskTimes { get; } = [];

    public long Lifts { get; private set; }

    public static bool Knows(string? type) => type is "add" or "assign" or "lift" or "pick" or "drop" or "cancel" or "arrive";

    public void Apply(int step, TraceEvent happening)
    {
        string? offence = happening.Type switch
        {
            "arrive" => Arrive(TaskOf(happening), happening.PickTime),
            "add" => Add(happening, step),
            "cancel" => Cancel(TaskOf(happening)),
            "assign" => Assign(TaskOf(happening), RobotOf(happening)),
            "lift" => Lift(TaskOf(happening), RobotOf(happening)),
            "pick" => Pick(TaskOf(happening), RobotOf(happening), step),
            _ => Drop(TaskOf(happening), RobotOf(happening), step),
        };
        if (offence is not null) throw Offence(happening, offence);
    }

    private static BrokenRuleException Offence(TraceEvent happening, string offence) =>
        new(happening.Task is null ? $"{happening.Type}: {offence}" : $"{happening.Type} of task '{happening.Task}': {offence}");

    private ReplayedTask TaskOf(TraceEvent happening) =>
        _tasks.GetValueOrDefault(happening.Task ?? "") ?? throw Offence(happening, "no such task has been added");

    private ReplayedRobot RobotOf(TraceEvent happening) => happening.Robot is { } index && (uint)index < floor.Robots.Length
        ? floor.Robots[index]
        : throw Offence(happening, "it names no robot of the header");

    private static string? Arrive(ReplayedTask task, int pickTime)
    {
        task.PickTime = pickTime;
        return null;
    }

    private string? Add(TraceEvent happening, int step)
    {
        if (happening is not { Task: { } id, X: { } x, Y: { } y }) return "it needs a task, x and y";
        if (floor.TileAt(new(x, y)) != 'S') return $"there is no shelf at {new Cell(x, y)}";
        Cell? station = happening.Station is { } at ? new(at.X, at.Y) : null;
        return _tasks.TryAdd(id, new(new(x, y), station, step)) ? null : "the id is taken";
    }

    private static string? Cancel(ReplayedTask task)
    {
        if (task.Stage is not (Stage.Waiting or Stage.Lifted)) return "it is too late";
        task.Stage = task.Stage == Stage.Waiting ? Stage.Closed : Stage.Recalled;
        return null;
    }

    private static string? Assign(ReplayedTask task, ReplayedRobot robot)
    {
        if (task.Stage != Stage.Waiting) return "the task is under way or over";
        task.Robot = robot;
        return null;
    }

    private string? Lift(ReplayedTask task, ReplayedRobot robot)
    {
        if (task.Stage != Stage.Waiting || task.Robot != robot) return $"it is not assigned to {robot}";
        if (robot.Load is not null || robot.IsFaulty) return $"{robot} is loaded or faulty";
        if (!floor.StandingShelves.Remove(robot.At, out var shelf) || shelf != task.Shelf)
            return $"the shelf is not at {robot.At}";
        robot.Load = (shelf, robot.At);
        Lifts++;
        task.Stage = Stage.Lifted;
        return null;
    }

    private string? Pick(ReplayedTask task, ReplayedRobot robot, int step)
    {
        if (task.Stage != Stage.Lifted || task.Robot != robot) return $"{robot} is not delivering the shelf";
        if (floor.TileAt(robot.At) != 'P' || (task.Station ?? robot.At) != robot.At)
            return $"{robot.At} is not the task's station";
        int pickTime = Math.Max(header.PickTime, task.PickTime);
        if (step - robot.LastMoved < pickTime) return $"{robot} has not stood for the pick time of {pickTime}";
        task.Stage = Stage.Picked;
        return null;
    }

    private string? Drop(ReplayedTask task, ReplayedRobot robot, int step)
    {
        if (task.Stage is not (Stage.Picked or Stage.Recalled) || task.Robot != robot)
            return $"{robot} is not returning the shelf";
        if (floor.TileAt(robot.At) is not ('S' or 'O') || !floor.StandingShelves.TryAdd(robot.At, task.Shelf))
            return $"{robot.At} is not an empty slot";
        if (!header.Reslot && robot.At != robot.Load?.Slot) return $"{robot.At} is not the shelf's own slot";
        if (task.Stage == Stage.Picked) TaskTimes.Add(step - task.AddedAt);
        robot.Load = null;
        task.Stage = Stage.Closed;
        return null;
    }

    private sealed record ReplayedTask(Cell Shelf, Cell? Station, int AddedAt)
    {
        public Stage Stage { get; set; }

        public int PickTime { get; set; }

        public ReplayedRobot? Robot { get; set; }
    }
}
