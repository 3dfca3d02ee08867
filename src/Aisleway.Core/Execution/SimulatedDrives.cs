using Aisleway.Common;
using Aisleway.Floors.Graphs;

namespace Aisleway.Execution;

/// <summary>
/// Robots that follow a <see cref="VisitSchedule"/> in continuous time. Each drives as fast as it can while still able to stop
/// on the last vertex that it has been given, and asks for the next only when it would have to brake.
/// </summary>
internal sealed class SimulatedDrives(MetricGraph graph, VisitSchedule schedule, double[] headings, double seconds)
{
    private const double Instant = 1e-9, QuarterTurn = 90, NoTurn = 0.01;

    private readonly Drive[] _drives = Array.ConvertAll(headings, heading => new Drive { Heading = heading });
    private readonly PriorityQueue<int, double> _due = new();
    private readonly List<int> _freed = [];
    private readonly IndexSet _moved = new(headings.Length);

    // A pause that ends with a tick holds until the next begins, so that the robot can be given work in between.
    private double _tickStart;

    /// <summary>Tells of a robot that has come out of an elevator, and on which vertex.</summary>
    public event Action<int, int>? Rode;

    public required ElevatorCars? Elevators { private get; init; }

    public double Now { get; private set; } = seconds;

    /// <summary>The robots that have reached a vertex, or ended a turn, since the last tick.</summary>
    public ReadOnlySpan<int> Moved => _moved.Members;

    /// <summary>The heading after a robot's last whole quarter turn.</summary>
    public double HeadingOf(int robot) => _drives[robot].Heading;

    public bool IsMoving(int robot) => schedule.Granted[robot] > 0 || _drives[robot].Turn != 0 || _drives[robot].IsSettling;

    /// <summary>Whether a robot has driven or turned since the last tick. A ride, or a wait for a door, is neither.</summary>
    public bool HasDriven(int robot)
    {
        var drive = _drives[robot];
        bool isRolling = schedule.Granted[robot] > 0 && graph.ElevatorOf(schedule.PathOf(robot)[1].Edge) is null;
        return drive.LastDrove > _tickStart || ((isRolling || drive.Turn != 0) && drive.Since < Now);
    }

    /// <summary>When a robot last came to rest.</summary>
    public double ArrivalOf(int robot) => _drives[robot].Arrival;

    /// <summary>The <see cref="MetricGraph.Moves"/> of the edges that a robot has driven to their ends.</summary>
    public double MovesOf(int robot) => _drives[robot].Moves;

    /// <summary>The same in metres.</summary>
    public double MetresOf(int robot) => _drives[robot].Metres;

    public double WorkEndOf(int robot) => _drives[robot].WorkEnds;

    public bool IsPaused(int robot) => _drives[robot].PauseEnds > Now;

    /// <summary>Keeps a robot where it stands until its work ends.</summary>
    public void Work(int robot, double until) => _drives[robot].WorkEnds = until;

    /// <summary>Gives a robot nothing further until some time, so that it brakes.</summary>
    public void Pause(int robot, double until) => _drives[robot].PauseEnds = until;

    /// <summary>When, and facing where, a robot would be free on the last vertex that it has been given.</summary>
    public (double Time, double Heading) NextRest(int robot)
    {
        var drive = _drives[robot];
        double free = Math.Max(Now, Math.Max(drive.WorkEnds, drive.PauseEnds));
        var last = schedule.LastGranted(robot);
        if (schedule.Granted[robot] > 0)
            return (Math.Max(free, drive.Since + drive.Profile.Duration + last.SettleTime), last.Heading);
        if (drive.IsSettling) return (Math.Max(free, drive.Arrival + last.SettleTime), last.Heading);
        return drive.Turn == 0 ? (free, drive.Heading) : (Math.Max(free, drive.TurnEnds), HeadingAfterTurn(drive));
    }

    /// <summary>When, and facing where, a robot is expected to be free at the end of its path.</summary>
    public (double Time, double Heading) LastRest(int robot)
    {
        var path = schedule.PathOf(robot);
        if (schedule.Granted[robot] == path.Length - 1) return NextRest(robot);
        return (Math.Max(Now, path[^2].Release + path[^1].SettleTime), path[^1].Heading);
    }

    public Placement PlacementOf(int robot)
    {
        var drive = _drives[robot];
        var path = schedule.PathOf(robot);
        var (x, y) = graph.Points[path[0].Vertex];
        int level = graph.LevelOf(path[0].Vertex);
        if (drive.Turn != 0)
        {
            double turned = drive.Turn * (Now - drive.Since) / (drive.TurnEnds - drive.Since);
            return new(x, y, (drive.Heading + turned + 360) % 360, level);
        }
        if (schedule.Granted[robot] == 0 || graph.ElevatorOf(path[1].Edge) is not null) return new(x, y, drive.Heading, level);
        double metres = drive.Past + drive.Profile.After(Math.Max(0, Now - drive.Since)).Distance;
        if (graph.Tracks?[path[1].Edge] is { IsOnTheSpot: false } track)
        {
            var (at, heading) = track.After(metres);
            return new(at.X, at.Y, heading, level);
        }
        double share = metres / graph.Length(path[1].Edge);
        var next = graph.Points[path[1].Vertex];
        return new(x + share * (next.X - x), y + share * (next.Y - y), drive.Heading, level);
    }

    public void RunUntil(double time)
    {
        _tickStart = Now;
        _moved.Clear();
        // Paths may have changed since the last call.
        foreach (int robot in schedule.UnderWay)
            if (!_drives[robot].IsRollingFreely) Proceed(robot);
        while (_due.TryPeek(out int robot, out double due) && due <= time + Instant)
        {
            _due.Dequeue();
            if (due != _drives[robot].Due) continue;
            _drives[robot].Due = double.NaN;
            Now = Math.Max(Now, due);
            Proceed(robot);
        }
        Now = time;
    }

    private static double HeadingAfterTurn(Drive drive) => (drive.Heading + drive.Turn + 360) % 360;

    private void Proceed(int robot)
    {
        var drive = _drives[robot];
        _freed.Clear();
        if (schedule.Granted[robot] > 0 && NextVertexTime(robot, drive) <= Now + Instant) Arrive(robot, drive);
        if (schedule.Granted[robot] == 0) Stand(robot, drive);
        if (schedule.Granted[robot] > 0) Roll(robot, drive);
        foreach (int other in _freed)
            if (other != robot && !_drives[other].IsRollingFreely) WakeAt(other, Now);
    }

    private double NextVertexTime(int robot, Drive drive) => drive.Since + (schedule.Granted[robot] == 1
        ? drive.Profile.Duration
        : drive.Profile.TimeTo(graph.Length(schedule.PathOf(robot)[1].Edge) - drive.Past));

    private void Arrive(int robot, Drive drive)
    {
        int edge = schedule.PathOf(robot)[1].Edge;
        drive.Past -= graph.Length(edge);
        drive.Moves += graph.Moves(edge);
        drive.Metres += graph.Metres(edge);
        drive.Heading = graph.HeadingAfter(edge, drive.Heading);
        drive.IsSettling = schedule.PathOf(robot)[1].SettleTime > 0;
        drive.Arrival = Now;
        drive.IsRollingFreely = false;
        _moved.Add(robot);
        schedule.Advance(robot, _freed);
        if (graph.ElevatorOf(edge) is null) drive.LastDrove = Now;
        else Rode?.Invoke(robot, graph.Target(edge));
    }

    private void Stand(int robot, Drive drive)
    {
        if (drive.Turn != 0 && Waits(robot, drive.TurnEnds)) return;
        if (drive.Turn != 0) EndTurn(robot, drive);
        var path = schedule.PathOf(robot);
        if (drive.IsSettling && Settles(robot, drive, path[0])) return;
        if (path.Length == 1 || path[0].IsStop || drive.PauseEnds > _tickStart || Waits(robot, drive.WorkEnds)) return;

        var (edge, times) = (path[1].Edge, path[1].Times!);
        if (Turns(robot, drive, graph.Heading(edge), times)) return;
        if (Waits(robot, path[0].Depart) || !schedule.TryGrant(robot, Now)) return;
        drive.Past = 0;
        drive.Length = graph.Length(edge);
        drive.Profile = new(0, drive.Length, times);
        drive.Since = graph.ElevatorOf(edge) is null ? Now + times.Wait : Elevators!.Call(edge, Now, drive.Profile.Duration);
    }

    private void EndTurn(int robot, Drive drive)
    {
        drive.LastDrove = Now;
        drive.Heading = HeadingAfterTurn(drive);
        drive.Turn = 0;
        _moved.Add(robot);
    }

    /// <summary>Has a robot turn and wait as its vertex demands. Says whether that takes any longer.</summary>
    private bool Settles(int robot, Drive drive, Visit here)
    {
        if (Turns(robot, drive, here.Heading, here.Times!) || Waits(robot, drive.Arrival + here.SettleTime)) return true;
        drive.IsSettling = false;
        drive.Arrival = Now;
        return false;
    }

    /// <summary>Begins a turn towards a heading, of a quarter at most, if one is needed.</summary>
    private bool Turns(int robot, Drive drive, double heading, DriveTimes times)
    {
        double turn = MetricGraph.TurnBetween(drive.Heading, heading);
        if (Math.Abs(turn) < NoTurn) return false;
        drive.Turn = Math.Clamp(turn, -QuarterTurn, QuarterTurn);
        drive.Since = Now;
        drive.TurnEnds = Now + times.Turn(drive.Turn);
        WakeAt(robot, drive.TurnEnds);
        return true;
    }

    private void Roll(int robot, Drive drive)
    {
        while (MayRollOn(robot, drive) && BrakingTime(drive) <= Now + Instant && schedule.TryGrant(robot, Now))
        {
            var (distance, speed) = drive.Profile.After(Now - drive.Since);
            drive.Since = Now;
            drive.Past += distance;
            drive.Length += graph.Length(schedule.LastGranted(robot).Edge) - distance;
            drive.Profile = new(speed, drive.Length, schedule.LastGranted(robot).Times!);
        }
        drive.IsRollingFreely = BrakingTime(drive) > Now + Instant;
        double nextVertex = NextVertexTime(robot, drive);
        WakeAt(robot, drive.IsRollingFreely ? Math.Min(nextVertex, BrakingTime(drive)) : nextVertex);
    }

    private static double BrakingTime(Drive drive) => drive.Since + drive.Profile.BrakingTime;

    private bool MayRollOn(int robot, Drive drive) => drive.PauseEnds <= Now
        && schedule.PathOf(robot)[schedule.Granted[robot]..] is [{ Halts: false, IsStop: false } last, var next, ..]
        && graph.RollsInto(last.Edge, next.Edge);

    private bool Waits(int robot, double until)
    {
        if (until <= Now + Instant) return false;
        WakeAt(robot, until);
        return true;
    }

    private void WakeAt(int robot, double time)
    {
        if (_drives[robot].Due == time) return;
        _drives[robot].Due = time;
        _due.Enqueue(robot, time);
    }

    private sealed class Drive
    {
        public double Heading { get; set; }

        /// <summary>The degrees of the turn that it is making; 0 if none.</summary>
        public double Turn { get; set; }

        public double TurnEnds { get; set; }

        /// <summary>Whether it has come to rest, and has yet to do what the vertex demands.</summary>
        public bool IsSettling { get; set; }

        /// <summary>When it last ended a turn, or reached a vertex on its wheels.</summary>
        public double LastDrove { get; set; }

        /// <summary>When its turn or its speed profile began.</summary>
        public double Since { get; set; }

        /// <summary>How far beyond its last vertex the profile began; negative once it has passed one since.</summary>
        public double Past { get; set; }

        public double Length { get; set; }

        public SpeedProfile Profile { get; set; }

        /// <summary>Whether it has yet to reach its braking point, so that nothing can change what it does.</summary>
        public bool IsRollingFreely { get; set; }

        public double Arrival { get; set; }

        public double Moves { get; set; }

        public double Metres { get; set; }

        public double WorkEnds { get; set; } = double.NegativeInfinity;

        public double PauseEnds { get; set; } = double.NegativeInfinity;

        /// <summary>The time of its one event that counts. Others in the queue are out of date.</summary>
        public double Due { get; set; } = double.NaN;
    }
}
