using Aisleway.Topology;
using Aisleway.Traffic;
using Aisleway.Traffic.Contracts;

namespace Aisleway.League;

/// <summary>
/// Plays a League problem with the default planner. As in the contests, preparation sees only the map and the fleet's size,
/// and each whole time limit that a step overruns is a step in which nobody moves.
/// </summary>
internal sealed class LeagueRun
{
    // New goals need distance fields. At the start, when all are new, the rest wait so that the step still ends in time.
    private const double ShareForGoals = 0.6;

    private readonly WindowPlanner _planner;
    private readonly PoolMatcher? _matcher;
    private readonly StepTimer? _timer;
    private readonly TimeProvider _clock;
    private readonly TimeSpan? _limit;
    private readonly int _steps;
    private readonly int[] _poses, _nextPoses;
    private readonly Roadmap _roadmap;
    private readonly Shift _shift;

    public LeagueRun(LeagueProblem problem, int steps, TimeSpan? limit, TimeProvider clock, long seed, int threads)
    {
        (Problem, _steps, _limit, _clock) = (problem, steps, limit, clock);
        _poses = [.. problem.Starts.Select(cell => Poses.Of(cell))];
        _roadmap = problem.Grid.ToRoadmap();
        _nextPoses = [.. _poses];
        _timer = limit is { } budget ? new(clock, budget) : null;
        _planner = new(TrafficMap.Open(problem.Grid) with { IsTurning = true }, _poses, new(seed, threads, _timer));
        _planner.Prepare();
        Rules = problem.Allotment == Allotment.Pool ? new TaskPool(problem) : new GoalQueues(problem);
        _matcher = Rules is TaskPool pool ? new(pool, problem.Grid) : null;
        _shift = new(Rules, _planner, problem.Grid, _poses);
    }

    public LeagueProblem Problem { get; }

    public ITaskRules Rules { get; }

    /// <summary>For each step, a trace's letter for each robot; null for a lost step.</summary>
    public List<byte[]?> Moves { get; } = [];

    public List<double> StepSeconds { get; } = [];

    public List<int> LostSteps { get; } = [];

    public int Overruns => _timer?.Overruns ?? 0;

    public bool IsOver => Moves.Count >= _steps || Rules.IsOver;

    public void Step()
    {
        long began = _clock.GetTimestamp();
        _timer?.BeginStep();
        GiveGoals();
        _planner.PlanStep(_nextPoses);
        var taken = _timer?.EndStep() ?? _clock.GetElapsedTime(began);
        StepSeconds.Add(taken.TotalSeconds);

        for (var late = taken; late > _limit && !IsOver; late -= _limit.Value)
        {
            Moves.Add(null);
            LostSteps.Add(Moves.Count);
            Rules.Lose(Moves.Count, _poses);
        }
        if (IsOver) return;
        Moves.Add([.. _poses.Zip(_nextPoses, (from, to) => (byte)Poses.Letter(_roadmap, from, to))]);
        _nextPoses.CopyTo(_poses, 0);
        Rules.Apply(Moves.Count, _poses);
    }

    private void GiveGoals()
    {
        // Matching more robots than can be given their goals would only waste the time.
        for (int round = 0; round <= _poses.Length / PoolMatcher.MostRobots; round++)
        {
            if (!_shift.IsBehind) _matcher?.Match(_poses, _steps - Moves.Count);
            _shift.Update(Moves.Count, HasTimeForGoals);
            if (_matcher is not { HasIdle: true } || !HasTimeForGoals()) return;
        }
    }

    private bool HasTimeForGoals() => _timer is null || _timer.ShareUsed < ShareForGoals;
}
