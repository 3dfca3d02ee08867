using Aisleway.League.Rules;

namespace Aisleway.League.Matching;

/// <summary>The steps that lately finished tasks took for each move of their estimated length, from the first errand on.</summary>
internal sealed class TaskPace(TaskPool pool, TripTimes times)
{
    // Until tasks have been finished, this many moves at the planner's pace stand in for them. That pace is about a tenth too
    // quick on a large floor, where it counts the detours of shared tables as gain.
    private const float FirstMoves = 100;

    // About one task of each robot is remembered.
    private readonly double _kept = 1 - 1.0 / pool.Held.Length;
    private double _steps, _moves;
    private int _tasksCounted;

    public float StepsPerMove => (float)((_steps + times.StepsFor(FirstMoves)) / (_moves + FirstMoves));

    public void Update()
    {
        for (; _tasksCounted < pool.Finished; _tasksCounted++)
        {
            var task = pool.Done[_tasksCounted];
            _steps = _kept * _steps + task.FinishedAt - task.OpenedAt;
            _moves = _kept * _moves + task.Length!.Value;
        }
    }
}
