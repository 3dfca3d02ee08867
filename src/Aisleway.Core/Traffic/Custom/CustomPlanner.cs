using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Traffic.Custom;

/// <summary>Asks a user's <see cref="IPlanner"/> for each step, and makes the moves only if they are legal.</summary>
internal sealed class CustomPlanner(IPlanner planner, TrafficMap map, Roadmap roadmap, int[] starts) : ITrafficPlanner
{
    private readonly (int? Goal, bool IsLoaded)[] _errands = new (int?, bool)[starts.Length];
    private readonly int[] _holds = new int[starts.Length];

    // Whether a robot's battery is too low for one more move.
    private readonly bool[] _isFlat = new bool[starts.Length];
    private readonly MoveChecker _checker = new(map);
    private readonly int[] _poses = [.. starts];
    private readonly bool[] _knownStands = [.. map.ShelfStands];
    private Cell[] _closed = [];
    private int _lastProgress;

    public int SolverCalls { get; private set; }

    // The planner's routes are unknown, and a fair one may lead away from its goal for as long as the floor is large.
    public int StepsWithoutProgress => Math.Max(0, SolverCalls - _lastProgress - roadmap.Count);

    public Rescues Rescues => default;

    /// <summary>What was wrong with an answer. Every robot waits in that step, so that the trace ends on a legal one.</summary>
    public PolicyException? Failure { get; private set; }

    public void SetLegs(int robot, ReadOnlySpan<Leg> legs, int home, int hold)
    {
        _errands[robot] = legs.IsEmpty ? (null, home >= 0) : (legs[0].Goal, legs[0].Loaded);
        _holds[robot] = hold;
        _lastProgress = SolverCalls + (legs.IsEmpty ? 0 : hold);
    }

    public void Hold(int robot, int steps) => _holds[robot] = steps;

    public void SetRange(int robot, int[] stepsToCharger, int range, int kept) => _isFlat[robot] = range < 0;

    public void NoteObstacles() => _closed = CellsOf(Enumerable.Range(0, roadmap.Count).Where(vertex => map.Shut[vertex]));

    public void SetUrgency(int robot, float urgency) { }

    public void NoteShelfPlaced(int cell) { }

    public bool IsCommitted(int robot) => false;

    public IEnumerable<int> RouteOf(int robot) => [];

    public void PlanStep(Span<int> poses)
    {
        SolverCalls++;
        var request = NextRequest();
        try
        {
            _checker.PosesAfter(_poses, request.Robots, planner.Plan(request)).CopyTo(_poses, 0);
        }
        catch (PolicyException failure)
        {
            Failure = new($"the planner failed in step {SolverCalls}: {failure.Message}");
        }
        _poses.CopyTo(poses);
        foreach (ref int hold in _holds.AsSpan()) hold = Math.Max(0, hold - 1);
    }

    private PlanRequest NextRequest()
    {
        // A shelf goes up or down only where a robot stands.
        int[] changed = [.. _poses.Select(Poses.CellOf).Where(vertex => _knownStands[vertex] != map.ShelfStands[vertex])];
        foreach (int vertex in changed) _knownStands[vertex] = map.ShelfStands[vertex];
        return new()
        {
            Step = SolverCalls,
            Robots = [.. _poses.Select(Describe)],
            Lifted = CellsOf(changed.Where(vertex => !_knownStands[vertex])),
            Placed = CellsOf(changed.Where(vertex => _knownStands[vertex])),
            Closed = _closed,
        };
    }

    private PlannedRobot Describe(int pose, int robot) => new()
    {
        At = roadmap.CellOf(Poses.CellOf(pose)),
        Heading = map.IsTurning ? Directions.Letters[Poses.HeadingOf(pose)] : null,
        Loaded = _errands[robot].IsLoaded,
        Held = _holds[robot] > 0 || _isFlat[robot],
        Goal = _errands[robot].Goal is { } goal ? roadmap.CellOf(goal) : null,
    };

    private Cell[] CellsOf(IEnumerable<int> vertices) => [.. vertices.Select(roadmap.CellOf)];
}
