namespace Aisleway.Execution;

/// <summary>A run of a path, from rest to rest.</summary>
/// <param name="Edges">None for a stop on the spot.</param>
/// <param name="Driving">The robot's type and load.</param>
/// <param name="Times">How fast it is driven.</param>
/// <param name="Free">When the robot can begin to turn towards it.</param>
/// <param name="Ready">When it has.</param>
/// <param name="Depart">When it sets off.</param>
internal readonly record struct PathRun(int[] Edges, Driving Driving, DriveTimes Times, double Free, double Ready, double Depart)
{
    /// <summary>Where the robot faces before it turns.</summary>
    public double Heading { get; init; }

    public bool IsStop => Edges.Length == 0;

    /// <summary>Enters a path in the schedule, from the end of the robot's present one.</summary>
    public static void Book(VisitSchedule schedule, int robot, IEnumerable<PathRun> runs)
    {
        var start = schedule.PathOf(robot)[^1];
        start.Halts = true;
        start.Release = double.PositiveInfinity;
        foreach (var run in runs)
        {
            var last = schedule.PathOf(robot)[^1];
            last.IsStop |= run.IsStop;
            last.TurnTime = run.Ready - run.Free;
            if (!run.IsStop) schedule.AppendRun(robot, run);
        }
    }
}
