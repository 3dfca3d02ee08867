using Aisleway.Dispatch;
using Aisleway.Warehouses;

namespace Aisleway;

// What a service needs that keeps a fleet running for good: to save it, to bring it back, and to let finished tasks go.
public sealed partial class Fleet
{
    /// <summary>Called whenever a job's state or robot has changed.</summary>
    internal Action<Job>? JobChanged { get => _workflow.JobChanged; set => _workflow.JobChanged = value; }

    internal int Now => Math.Max(_now, 0);

    internal Desk Desk => _desk;

    internal ReadOnlySpan<int> RobotPoses => _poses;

    internal int OpenTasks => _desk.OpenCount;

    internal Totals Totals => _tally.Totals;

    internal double TaskTimeMean => _tally.TaskTimeMean;

    internal static Fleet Restore(FleetSetup setup, FleetState state, IReadOnlyList<OpenTask> tasks)
    {
        var fleet = new Fleet(setup.Layout, setup.Robots, setup.Options, state);
        foreach (var (task, job) in tasks.Zip(fleet._survey.Measure([.. tasks.Select(task => task.Task)])))
        {
            if (task.ReleasedAt is not { } releasedAt)
            {
                fleet.Accept(job);
                continue;
            }
            job.Release = releasedAt;
            fleet._tasks.Enter(job);
            fleet._workflow.Resume(job, task, state.Step);
        }
        fleet._workflow.OweCancels(state.UnreportedCancels);
        return fleet;
    }

    internal FleetState Save() => new(_now, [.. _poses], _tally.Totals, [.. _workflow.UnreportedCancels]);

    /// <summary>A survey for another thread, whose jobs this fleet can <see cref="Accept"/>.</summary>
    internal TaskSurvey NewSurvey() => new(Layout, Roster.StartCells(Layout, Robots), Options.PickTime);

    internal void Accept(Job job) => _tasks.Accept(job, nextStep: _now + 1);

    internal Job? Find(string taskId) => _tasks.Find(taskId);

    internal void Forget(Job job) => _tasks.Forget(job);

    /// <summary>Cancels a job in any phase. After the pick nothing changes but its state, so no event tells of it.</summary>
    internal void Withdraw(Job job) => _workflow.Cancel(job, _now);

    /// <summary>The cells over which a robot is expected to drive to its next goal.</summary>
    internal List<Cell> RouteOf(int robot) => [.. _planner.RouteOf(robot).Select(Layout.Grid.Locate)];
}
