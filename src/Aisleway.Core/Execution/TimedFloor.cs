using Aisleway.Topology;

namespace Aisleway.Execution;

/// <summary>
/// Simulated robots that carry a plan out under <see cref="ActionDependencyGraph"/>, in continuous time. Each drives as fast as it can
/// while still able to stop on the last cell that it has been given.
/// </summary>
internal sealed class TimedFloor
{
    private const int LongestLookahead = 1000, SpareLookahead = 3;

    private readonly Roadmap _roadmap;
    private readonly Kinematics _limits;
    private readonly ActionDependencyGraph _graph;
    private readonly Drive[] _drives;
    private readonly PriorityQueue<(int Robot, int Version), double> _events = new();

    /// <summary>It carries on from some seconds and picks.</summary>
    public TimedFloor(Roadmap roadmap, int[] poses, Kinematics limits, double seconds = 0, long picks = 0)
    {
        _roadmap = roadmap;
        _limits = limits;
        _drives = Array.ConvertAll(poses, pose => new Drive { Heading = Poses.HeadingOf(pose) });
        _graph = new(roadmap.Count, Array.ConvertAll(poses, Poses.CellOf));
        Seconds = seconds;
        Picks = picks;
        double brakingCells = limits.TopSpeed * limits.TopSpeed / (2 * limits.Acceleration * limits.CellSize);
        Lookahead = (int)Math.Min(LongestLookahead, brakingCells + SpareLookahead);
    }

    public double Seconds { get; private set; }

    public long Picks { get; private set; }

    public double PicksPerHour => Seconds > 0 ? 3600 * Picks / Seconds : 0;

    /// <summary>The cells that a robot must be given, beyond its own, to keep to its top speed.</summary>
    public int Lookahead { get; }

    public void Append(int robot, Motion motion) => _graph.Append(robot, motion);

    public void RunToEnd() => RunThrough(int.MaxValue);

    /// <summary>Runs the clock on until the next thing to happen belongs to a later step of the plan than this.</summary>
    public void RunThrough(int step)
    {
        for (int robot = 0; robot < _drives.Length; robot++) Proceed(robot);
        while (_events.TryPeek(out var due, out double time))
        {
            var drive = _drives[due.Robot];
            if (due.Version == drive.Version && _graph.Pending(due.Robot)[0].Step > step) return;
            _events.Dequeue();
            if (due.Version != drive.Version) continue;
            Seconds = Math.Max(Seconds, time);
            Finish(due.Robot, drive);
        }
    }

    private void Finish(int robot, Drive drive)
    {
        var motion = _graph.Pending(robot)[0];
        drive.IsBusy = false;
        if (motion.Kind == MotionKind.Drive && drive.Cells == 0)
        {
            // That was the turn towards the cell.
            Proceed(robot);
            return;
        }
        if (motion.Kind == MotionKind.Drive)
        {
            Advance(drive);
            (drive.Cells, drive.Past) = (drive.Cells - 1, drive.Past - _limits.CellSize);
            if (drive.Cells == 0) (drive.Past, drive.Speed) = (0, 0);
        }
        Picks += motion.Kind == MotionKind.Pick ? 1 : 0;
        int? freed = _graph.Complete(robot);
        Proceed(robot);
        if (freed is { } other) Proceed(other);
    }

    /// <summary>Starts a robot's next motion if it may, or lengthens the straight run that it is on.</summary>
    private void Proceed(int robot)
    {
        var drive = _drives[robot];
        int released = _graph.Release(robot, Lookahead);
        if (released == 0 || (drive.IsBusy && drive.Cells == 0)) return;
        var motions = _graph.Pending(robot);
        int straight = 0;
        for (int cell = _graph.CellOf(robot); straight < released
            && motions[straight].Kind == MotionKind.Drive; cell = motions[straight++].Cell)
            if (_roadmap.DirectionTo(cell, motions[straight].Cell) != drive.Heading) break;
        if (straight == 0)
        {
            Schedule(robot, Begin(drive, motions[0], _graph.CellOf(robot)));
        }
        else if (!drive.IsBusy || straight > drive.Cells)
        {
            if (drive.IsBusy) Advance(drive);
            (drive.Cells, drive.Since) = (straight, Seconds);
            drive.Profile = new(drive.Speed, straight * _limits.CellSize - drive.Past, _limits);
            Schedule(robot, drive.Profile.TimeTo(_limits.CellSize - drive.Past));
        }
    }

    /// <summary>Begins something done on the spot, and says how long it takes.</summary>
    private double Begin(Drive drive, Motion motion, int cell)
    {
        int heading = motion.Kind switch
        {
            MotionKind.Drive => _roadmap.DirectionTo(cell, motion.Cell),
            MotionKind.TurnLeft => (drive.Heading + 3) & 3,
            MotionKind.TurnRight => (drive.Heading + 1) & 3,
            _ => drive.Heading,
        };
        int quarters = heading == drive.Heading ? 0 : heading == Directions.Opposite(drive.Heading) ? 2 : 1;
        drive.Heading = heading;
        return motion.Kind switch
        {
            MotionKind.Lift or MotionKind.Drop => _limits.LiftTime,
            MotionKind.AwaitRelease => Math.Max(0, motion.Steps * _limits.StepTime - Seconds),
            _ => quarters * 90 / _limits.TurnRate + motion.Steps * _limits.StepTime,
        };
    }

    private void Advance(Drive drive)
    {
        var (distance, speed) = drive.Profile.After(Seconds - drive.Since);
        (drive.Past, drive.Speed, drive.Since) = (drive.Past + distance, speed, Seconds);
    }

    private void Schedule(int robot, double delay)
    {
        _drives[robot].IsBusy = true;
        _events.Enqueue((robot, ++_drives[robot].Version), Seconds + delay);
    }

    private sealed class Drive
    {
        public int Heading { get; set; }

        public bool IsBusy { get; set; }

        /// <summary>Tells the robot's due event from those that a longer run has made void.</summary>
        public int Version { get; set; }

        /// <summary>The cells of the straight run that it is on; 0 while it stands.</summary>
        public int Cells { get; set; }

        // At the time Since, it was this far past its last cell's centre at this speed, and has followed the profile from then.
        public double Past { get; set; }

        public double Speed { get; set; }

        public double Since { get; set; }

        public SpeedProfile Profile { get; set; }
    }
}
