using System.Text.Json;
using Aisleway.Common;
using Aisleway.Floors.Graphs;

namespace Aisleway.League.Rules;

/// <summary>The 2024 rules: a pool of tasks with several errands each, which the entrant gives out.</summary>
internal sealed class TaskPool : ITaskRules
{
    private const int NoTask = -1;

    private readonly LeagueProblem _problem;
    private readonly List<PooledTask> _revealed = [], _unopened = [], _done = [];
    private readonly List<(int Time, int Task)>[] _schedules;
    private readonly List<int[]> _events = [];
    private readonly int[] _busySteps;

    public TaskPool(LeagueProblem problem)
    {
        int robots = problem.Starts.Length;
        _problem = problem;
        _busySteps = new int[robots];
        Held = new PooledTask?[robots];
        Redirected = new(robots);
        _schedules = [.. problem.Starts.Select(_ => new List<(int, int)>())];
        Refill(0);
    }

    public int Finished => _done.Count;

    public bool IsOver => false;

    public IndexSet Redirected { get; }

    /// <summary>Each robot's task.</summary>
    public PooledTask?[] Held { get; }

    public IReadOnlyList<PooledTask> Revealed => _revealed;

    /// <summary>The tasks that no robot has.</summary>
    public IEnumerable<PooledTask> Free => _unopened.Where(task => task.Robot is null);

    /// <summary>The finished tasks, in that order.</summary>
    public IReadOnlyList<PooledTask> Done => _done;

    public IEnumerable<int> GoalsOf(int robot) => Held[robot]?.Errands.Skip(Held[robot]!.ErrandsDone) ?? [];

    /// <summary>Gives a robot a task that is not open, or none. Whoever had that task is left without.</summary>
    public void Assign(int robot, PooledTask? task)
    {
        if (Held[robot] == task) return;
        if (task?.Robot is { } other) Assign(other, null);
        Held[robot]?.Robot = null;
        Held[robot] = task;
        task?.Robot = robot;
        Redirected.Add(robot);
    }

    public void RecordLostStep(int time, int[] poses)
    {
        // No errand is done in a lost step.
    }

    public void Apply(int time, int[] poses)
    {
        for (int robot = 0; robot < poses.Length; robot++)
        {
            int id = Held[robot]?.Id ?? NoTask;
            if (_schedules[robot] is not [.., var last] || last.Task != id) _schedules[robot].Add((time, id));
            if (Held[robot] is not { } task) continue;
            _busySteps[robot]++;
            if (task.Errands[task.ErrandsDone] != Poses.CellOf(poses[robot])) continue;
            if (task.ErrandsDone == 0) task.OpenedAt = time;
            task.ErrandsDone++;
            _events.Add([time, robot, id, task.ErrandsDone]);
            Redirected.Add(robot);
            if (task.ErrandsDone < task.Errands.Length) continue;
            Held[robot] = null;
            task.FinishedAt = time;
            _done.Add(task);
        }
        _unopened.RemoveAll(task => task.ErrandsDone > 0);
        Refill(time);
    }

    public void Write(Utf8JsonWriter json, IReadOnlyList<int> lostSteps)
    {
        json.WriteString("version", "2024 LoRR");
        json.WriteNumber("makespan", _busySteps.Max());
        // The planner and the matcher make no illegal proposal, so these stay empty.
        foreach (string key in (string[])["numPlannerErrors", "numScheduleErrors"]) json.WriteNumber(key, 0);
        foreach (string key in (string[])["errors", "scheduleErrors"]) json.WriteList<int>(key, []);
        json.WriteNumber("numEntryTimeouts", lostSteps.Count);
        foreach (string key in (string[])["actualSchedule", "plannerSchedule"])
            json.WriteList(key, _schedules.Select(pairs => string.Join(',', pairs.Select(pair => $"{pair.Time}:{pair.Task}"))));
        json.WriteList("events", _events);
        json.WriteList("tasks", _revealed.Select(task =>
            new object[] { task.Id, task.RevealedAt, task.Errands.SelectMany(_problem.Grid.RowAndColumn) }));
    }

    private void Refill(int time)
    {
        while (_revealed.Count < _problem.Revealed + Finished)
        {
            var task = new PooledTask(_revealed.Count, time, _problem.Tasks[_revealed.Count % _problem.Tasks.Length]);
            _revealed.Add(task);
            _unopened.Add(task);
        }
    }
}
