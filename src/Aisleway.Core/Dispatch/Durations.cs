using Aisleway.Execution;
using Aisleway.Floors.Graphs;

namespace Aisleway.Dispatch;

/// <summary>How long a trip's parts take, in the user's steps. In a run in steps, a move takes one and a lift none.</summary>
internal class Durations
{
    public static Durations InSteps { get; } = new();

    /// <summary>No move takes less.</summary>
    public float PerMove { get; protected init; } = 1;

    /// <summary>For one robot to leave a station and the next to arrive. A step at best, and in practice a little more.</summary>
    public float Changeover { get; protected init; } = 1.5f;

    /// <summary>From a trip's start until its loaded drive begins, as far as that is not counted in moves.</summary>
    public float Fetch { get; protected init; }

    /// <summary>An unloaded drive of some moves.</summary>
    public virtual float Drive(int from, int to, int moves) => moves;

    /// <summary>From lift to drop, without the pick.</summary>
    public virtual float RoundTrip(int slot, int station, int moves) => moves;

    /// <summary>What a single lane of some moves adds to a changeover, if robots take some steps to turn about.</summary>
    public virtual float InAndOut(int moves, int aboutTurn) => 2 * moves + aboutTurn;
}

/// <summary>Counts speeding up, braking and turning for each straight run that a drive is likely to have.</summary>
internal sealed class RealTimeDurations : Durations
{
    // An unloaded robot usually finds a shelf this many moves away.
    private const int TypicalFetch = 6;

    private readonly Roadmap _roadmap;
    private readonly DriveTimes _times;
    private readonly Kinematics _limits;

    public RealTimeDurations(Roadmap roadmap, Kinematics limits)
    {
        _roadmap = roadmap;
        _limits = limits;
        _times = new(limits, limits.CellSize);
        PerMove = ToSteps(limits.CellSize / _times.TopSpeed);
        Changeover = ToSteps(_times.Turn(90) + _times.ToPass(limits.CellSize) + _times.Run(limits.CellSize));
        Fetch = ToSteps(Seconds(TypicalFetch, runs: 2) + limits.LiftTime);
    }

    public override float Drive(int from, int to, int moves) => ToSteps(Seconds(moves, FewestRuns(from, to, moves)));

    // A loaded robot first has to get out of its slot, into the aisle.
    public override float RoundTrip(int slot, int station, int moves) =>
        ToSteps(2 * (Seconds(moves / 2, 1 + FewestRuns(slot, station, moves / 2)) + _limits.LiftTime));

    public override float InAndOut(int moves, int aboutTurn) => 2 * moves * PerMove + ToSteps(_times.Turn(90));

    private int FewestRuns(int from, int to, int moves)
    {
        var (start, end) = (_roadmap.PositionOf(from), _roadmap.PositionOf(to));
        if (moves > start.ManhattanTo(end)) return 3;
        return start.X == end.X || start.Y == end.Y ? 1 : 2;
    }

    private double Seconds(int moves, int runs) =>
        moves == 0 ? 0 : runs * (_times.Turn(90) + _times.Run(moves * _limits.CellSize / runs));

    private float ToSteps(double seconds) => (float)Math.Min(seconds / _limits.StepTime, Limits.Release);
}
