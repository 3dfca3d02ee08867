namespace Aisleway.Checking;

/// <summary>The rules of a version 1 trace's tasks, replayed. Each has a trip of its own.</summary>
internal sealed class ReplayedTasks(TraceHeader header, StepMotion motion, WorkTotals totals)
{
    private readonly Dictionary<string, ReplayedTask> _tasks = [];

    private enum Stage { Waiting, Lifted, Picked, Recalled, Closed }

    /// <summary>Events of other types are passed over.</summary>
    public void Apply(TripEvent happening)
    {
        int step = (int)happening.Time;
        string? offence = happening.Type switch
        {
            "arrive" => Arrive(TaskOf(happening), happening.PickTime ?? 0),
            "add" => Add(happening, step),
            "cancel" => Cancel(TaskOf(happening)),
            "assign" => Assign(TaskOf(happening), happening.RobotAmong(motion.Robots)),
            "lift" => Lift(TaskOf(happening), happening.RobotAmong(motion.Robots)),
            "pick" => Pick(TaskOf(happening), happening.RobotAmong(motion.Robots), step),
            "drop" => Drop(TaskOf(happening), happening.RobotAmong(motion.Robots), step),
            _ => null,
        };
        if (offence is not null) throw happening.Offence(offence);
    }

    private ReplayedTask TaskOf(TripEvent happening) =>
        _tasks.GetValueOrDefault(happening.Task ?? "") ?? throw happening.Offence("no such task has been added");

    private static string? Arrive(ReplayedTask task, double pickTime)
    {
        task.PickTime = pickTime;
        return null;
    }

    private string? Add(TripEvent happening, int step)
    {
        if (happening is not { Task: { } id, Shelf: { } shelf }) return "it needs a task, x and y";
        if (motion.Floor.HomeOf(shelf) is null) return $"there is no shelf at {motion.Floor.Label(shelf)}";
        if (!_tasks.TryAdd(id, new(shelf, happening.Station, step))) return "the id is taken";
        totals.Tasks++;
        return null;
    }

    private static string? Cancel(ReplayedTask task)
    {
        if (task.Stage is not (Stage.Waiting or Stage.Lifted)) return "it is too late";
        task.Stage = task.Stage == Stage.Waiting ? Stage.Closed : Stage.Recalled;
        return null;
    }

    private static string? Assign(ReplayedTask task, StepRobot robot)
    {
        if (task.Stage != Stage.Waiting) return "the task is under way or over";
        task.Robot = robot;
        return null;
    }

    private string? Lift(ReplayedTask task, StepRobot robot)
    {
        if (task.Stage != Stage.Waiting || task.Robot != robot) return $"it is not assigned to {robot}";
        if (robot.IsLoaded || robot.IsFaulty) return $"{robot} is loaded or faulty";
        var slot = motion.NodeAt(robot.At);
        if (slot.Shelf != task.Shelf) return $"the shelf is not at {robot.At}";
        (robot.Shelf, slot.Shelf) = (slot.Shelf, null);
        totals.Lifts++;
        task.Stage = Stage.Lifted;
        return null;
    }

    private string? Pick(ReplayedTask task, StepRobot robot, int step)
    {
        if (task.Stage != Stage.Lifted || task.Robot != robot) return $"{robot} is not delivering the shelf";
        if (motion.NodeAt(robot.At).Station is not { Kind: StationKind.Pick, Name: var name } || (task.Station ?? name) != name)
            return $"{robot.At} is not the task's station";
        double pickTime = Math.Max(header.PickTime, task.PickTime);
        if (step - robot.LastMoved < pickTime) return $"{robot} has not stood for the pick time of {pickTime}";
        task.Stage = Stage.Picked;
        return null;
    }

    private string? Drop(ReplayedTask task, StepRobot robot, int step)
    {
        if (task.Stage is not (Stage.Picked or Stage.Recalled) || task.Robot != robot)
            return $"{robot} is not returning the shelf";
        var slot = motion.NodeAt(robot.At);
        if (slot is not { IsSlot: true, Shelf: null }) return $"{robot.At} is not an empty slot";
        if (!header.Reslot && slot.Name != task.Shelf) return $"{robot.At} is not the shelf's own slot";
        if (task.Stage == Stage.Picked) totals.TaskTimes.Add(step - task.AddedAt);
        (slot.Shelf, robot.Shelf) = (robot.Shelf, null);
        task.Stage = Stage.Closed;
        return null;
    }

    private sealed record ReplayedTask(string Shelf, string? Station, int AddedAt)
    {
        public Stage Stage { get; set; }

        public double PickTime { get; set; }

        public StepRobot? Robot { get; set; }
    }
}
