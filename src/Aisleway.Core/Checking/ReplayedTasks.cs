namespace Aisleway.Checking;

/// <summary>The rules of a version 1 trace's tasks, replayed. Each has a trip of its own.</summary>
internal sealed class ReplayedTasks(TraceHeader header, StepMotion motion, WorkTotals totals)
{
    private readonly Dictionary<string, ReplayedTask> _tasks = [];

    private enum Stage { Waiting, Lifted, Picked, Recalled, Closed }

    /// <summary>Events of other types are passed over.</summary>
    public void Apply(TripEvent happening)
    {
        switch (happening.Type)
        {
            case "add": Add(happening); break;
            case "arrive": TaskOf(happening).PickTime = happening.PickTime ?? 0; break;
            case "cancel": Cancel(happening, TaskOf(happening)); break;
            case "assign": Assign(happening, TaskOf(happening), happening.RobotAmong(motion.Robots)); break;
            case "lift": Lift(happening, TaskOf(happening), happening.RobotAmong(motion.Robots)); break;
            case "pick": Pick(happening, TaskOf(happening), happening.RobotAmong(motion.Robots)); break;
            case "drop": Drop(happening, TaskOf(happening), happening.RobotAmong(motion.Robots)); break;
        }
    }

    private ReplayedTask TaskOf(TripEvent happening) =>
        _tasks.GetValueOrDefault(happening.Task ?? "") ?? throw happening.Offence("no such task has been added");

    private void Add(TripEvent happening)
    {
        if (happening is not { Task: { } id, Shelf: { } shelf }) throw happening.Offence("it needs a task, x and y");
        if (motion.Floor.HomeOf(shelf) is null) throw happening.Offence($"there is no shelf at {motion.Floor.Label(shelf)}");
        if (!_tasks.TryAdd(id, new(shelf, happening.Station, happening.Time))) throw happening.Offence("the id is taken");
        totals.Tasks++;
    }

    private static void Cancel(TripEvent happening, ReplayedTask task) => task.Stage = task.Stage switch
    {
        Stage.Waiting => Stage.Closed,
        Stage.Lifted => Stage.Recalled,
        _ => throw happening.Offence("it is too late"),
    };

    private static void Assign(TripEvent happening, ReplayedTask task, StepRobot robot) =>
        task.Robot = task.Stage == Stage.Waiting ? robot : throw happening.Offence("the task is under way or over");

    private void Lift(TripEvent happening, ReplayedTask task, StepRobot robot)
    {
        if (task.Stage != Stage.Waiting || task.Robot != robot) throw happening.Offence($"it is not assigned to {robot}");
        if (robot.IsLoaded || robot.IsFaulty) throw happening.Offence($"{robot} is loaded or faulty");
        var slot = motion.NodeAt(robot.At);
        if (slot.Shelf != task.Shelf) throw happening.Offence($"the shelf is not at {robot.At}");
        (robot.Shelf, slot.Shelf) = (slot.Shelf, null);
        totals.Lifts++;
        task.Stage = Stage.Lifted;
    }

    private void Pick(TripEvent happening, ReplayedTask task, StepRobot robot)
    {
        if (task.Stage != Stage.Lifted || task.Robot != robot) throw happening.Offence($"{robot} is not delivering the shelf");
        if (motion.NodeAt(robot.At).Station is not { Kind: StationKind.Pick, Name: var name } || (task.Station ?? name) != name)
            throw happening.Offence($"{robot.At} is not the task's station");
        double pickTime = Math.Max(header.PickTime, task.PickTime);
        if (happening.Time - robot.LastMoved < pickTime)
            throw happening.Offence($"{robot} has not stood for the pick time of {pickTime}");
        task.Stage = Stage.Picked;
    }

    private void Drop(TripEvent happening, ReplayedTask task, StepRobot robot)
    {
        if (task.Stage is not (Stage.Picked or Stage.Recalled) || task.Robot != robot)
            throw happening.Offence($"{robot} is not returning the shelf");
        var slot = motion.NodeAt(robot.At);
        if (slot is not { IsSlot: true, Shelf: null }) throw happening.Offence($"{robot.At} is not an empty slot");
        if (!header.Reslot && slot.Name != task.Shelf) throw happening.Offence($"{robot.At} is not the shelf's own slot");
        if (task.Stage == Stage.Picked) totals.TaskTimes.Add(happening.Time - task.AddedAt);
        (slot.Shelf, robot.Shelf) = (robot.Shelf, null);
        task.Stage = Stage.Closed;
    }

    private sealed record ReplayedTask(string Shelf, string? Station, double AddedAt)
    {
        public Stage Stage { get; set; }

        public double PickTime { get; set; }

        public StepRobot? Robot { get; set; }
    }
}
