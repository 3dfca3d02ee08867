using System.Globalization;

namespace Aisleway.Checking;

/// <summary>The rules of a timeline's events, replayed. One lift may serve several tasks, and each is done at its pick.</summary>
internal sealed class TimelineTasks(TimelineHeader header, TimelineFloor floor)
{
    private readonly Dictionary<string, ReplayedTask> _tasks = [];

    public int Count => _tasks.Count;

    /// <summary>For each task that is done, the seconds that it took.</summary>
    public List<double> TaskTimes { get; } = [];

    /// <summary>The seconds that all pickers have worked.</summary>
    public double PickingSeconds { get; private set; }

    /// <summary>Applies an event that happens while the robots go from where they are to <paramref name="nextPoses"/>.</summary>
    public void Apply(TimelineEvent happening, List<TimelinePose> nextPoses)
    {
        switch (happening.Type)
        {
            case "add":
                Add(happening);
                break;
            case "cancel":
                WaitingTask(happening).IsOver = true;
                break;
            case "arrive" when happening.Task is { } id && _tasks.TryGetValue(id, out var task):
                task.PickTime = happening.PickTime;
                break;
            case "fault":
                RobotOf(happening).HaltedFrom ??= happening.Seconds + TimeToHalt;
                break;
            case "recover":
                RobotOf(happening).HaltedFrom = null;
                break;
            case "lift":
                Lift(happening, StandingRobot(happening, nextPoses));
                break;
            case "pick":
                Pick(happening, StandingRobot(happening, nextPoses));
                break;
            case "drop":
                Drop(happening, StandingRobot(happening, nextPoses));
                break;
        }
    }

    // A robot that breaks down on the move may brake from top speed, or finish a half turn.
    private double TimeToHalt => Math.Max(header.TopSpeed / header.Acceleration, 180 / header.TurnRate);

    private void Add(TimelineEvent happening)
    {
        if (happening is not { Task: { } id, Cell: { } shelf }) throw Offence(happening, "it needs a task, x and y");
        if (!_tasks.TryAdd(id, new(shelf, happening.Station, happening.Seconds))) throw Offence(happening, "the id is taken");
    }

    private void Lift(TimelineEvent happening, TimelineRobot robot)
    {
        var slot = floor.NearestCell(robot.Pose);
        if (robot.Load is not null) throw Offence(happening, $"{robot} is loaded");
        if (!floor.StandingShelves.Remove(slot, out var shelf)) throw Offence(happening, $"there is no shelf at {slot}");
        Work(happening, robot, header.LiftTime);
        robot.Load = (shelf, slot);
    }

    private void Pick(TimelineEvent happening, TimelineRobot robot)
    {
        var task = WaitingTask(happening);
        var station = floor.NearestCell(robot.Pose);
        if (robot.Load?.Shelf != task.Shelf) throw Offence(happening, $"{robot} does not carry the shelf");
        if (floor.TileAt(station) != 'P' || (task.Station ?? station) != station)
            throw Offence(happening, $"{station} is not the task's station");
        double pickTime = Math.Max(header.PickTime, task.PickTime ?? 0);
        Work(happening, robot, pickTime, notBefore: task.AddedAt);
        task.IsOver = true;
        TaskTimes.Add(happening.Seconds - task.AddedAt);
        PickingSeconds += pickTime;
    }

    private void Drop(TimelineEvent happening, TimelineRobot robot)
    {
        var slot = floor.NearestCell(robot.Pose);
        if (robot.Load is not { } load) throw Offence(happening, $"{robot} carries no shelf");
        if (floor.TileAt(slot) is not ('S' or 'O') || !floor.StandingShelves.TryAdd(slot, load.Shelf))
            throw Offence(happening, $"{slot} is not an empty slot");
        if (!header.Reslot && slot != load.Slot) throw Offence(happening, $"{slot} is not the shelf's own slot");
        Work(happening, robot, header.LiftTime);
        robot.Load = null;
    }

    /// <summary>The event ends some work, for which the robot must have stood and done nothing else.</summary>
    private void Work(TimelineEvent happening, TimelineRobot robot, double seconds, double notBefore = 0)
    {
        // It may have stopped just after the frame before the last one in which it had moved.
        double stopped = robot.LastMoved - header.Tick;
        double start = Math.Max(stopped, Math.Max(robot.LastWorked, notBefore));
        if (happening.Seconds + TimelineTolerance.Seconds < start + seconds)
            throw Offence(happening, string.Create(CultureInfo.InvariantCulture, $"{robot} has not stood for its {seconds} s"));
        robot.LastWorked = happening.Seconds;
    }

    private TimelineRobot StandingRobot(TimelineEvent happening, List<TimelinePose> nextPoses)
    {
        var robot = RobotOf(happening);
        if (robot.HaltedFrom is not null) throw Offence(happening, $"{robot} is faulty");

        // It may be braking in the frame before the event, or have set off by the one after.
        double reach = header.Acceleration * header.Tick * header.Tick / 2 + TimelineTolerance.Metres;
        var cell = floor.NearestCell(robot.Pose);
        bool IsOnCell(TimelinePose pose) => pose.DistanceTo(cell.X * header.CellSize, cell.Y * header.CellSize) <= reach;
        if (IsOnCell(robot.Pose) && IsOnCell(nextPoses[happening.Robot!.Value])) return robot;
        throw Offence(happening, $"{robot} is not standing on a cell");
    }

    private TimelineRobot RobotOf(TimelineEvent happening) => happening.Robot is { } index && (uint)index < floor.Robots.Length
        ? floor.Robots[index]
        : throw Offence(happening, "it names no robot of the header");

    private ReplayedTask WaitingTask(TimelineEvent happening)
    {
        if (happening.Task is null || !_tasks.TryGetValue(happening.Task, out var task))
            throw Offence(happening, "no such task has been added");
        return task.IsOver ? throw Offence(happening, "the task is done or cancelled") : task;
    }

    private static BrokenRuleException Offence(TimelineEvent happening, string offence) =>
        new(happening.Task is null ? $"{happening.Type}: {offence}" : $"{happening.Type} of task '{happening.Task}': {offence}");

    private sealed record ReplayedTask(Cell Shelf, Cell? Station, double AddedAt)
    {
        public bool IsOver { get; set; }

        public double? PickTime { get; set; }
    }
}
