using System.Text.Json;
using Aisleway.Floors.Graphs;

namespace Aisleway.League.Rules;

/// <summary>The 2024 rules: a pool of tasks with several errands each, which the entrant gives out.</summary>
internal sealed class TaskPool : TaskRules
{
    private const int NoTask = -1;

    private readonly List<PooledTask> _revealed = [], _unopened = [], _done = [];
    private readonly List<(int Time, int Task)>[] _schedules;
    private readonly List<int[]> _events = [];

    public TaskPool(LeagueProblem problem)
        : base(problem)
    {
        Held = new PooledTask?[problem.Starts.Length];
        _schedules = [.. problem.Starts.Select(_ => new List<(int, int)>())];
        Refill(0);
    }

    public override int Finished => _done.Count;

    public override bool IsOver => false;

    /// <summary>Each robot's task.</summary>
    public PooledTask?[] Held { get; }

    public IReadOnlyList<PooledTask> Revealed => _revealed;

    /// <summary>The tasks that no robot has.</summary>
    public IEnumerable<PooledTask> Free => _unopened.Where(task => task.Robot is null);

    /// <summary>The finished tasks, in that order.</summary>
    public IReadOnlyList<PooledTask> Done => _done;

    public override IEnumerable<int> GoalsOf(int robot) => Held[robot]?.Errands.Skip(Held[robot]!.ErrandsDone) ?? [];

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

    public override void Apply(int time, int[] poses)
    {
        for (int robot = 0; robot < poses.Length; robot++)
        {
            int id = Held[robot]?.Id ?? NoTask;
            if (_schedules[robot] is not [.., var last] || last.Task != id) _schedules[robot].Add((time, id));
            if (Held[robot] is not { } task) continue;
            BusySteps[robot]++;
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

    public override void Write(Utf8JsonWriter json, IReadOnlyList<int> lostSteps)
    {
        json.WriteString("version", "2024 LoRR");
        json.WriteNumber("makespan", BusySteps.Max());
        // The planner and the matcher make no illegal proposal, so these stay empty.
        foreach (string key in (string[])["numPlannerErrors", "numScheduleErrors"]) json.WriteNumber(key, 0);
        foreach (string key in (string[])["errors", "scheduleErrors"]) json.WriteList<int>(key, []);
        json.WriteNumber("numEntryTimeouts", lostSteps.Count);
        foreach (string key in (string[])["actualSchedule", "plannerSchedule"])
            json.WriteList(key, _schedules.Select(pairs => string.Join(',', pairs.Select(pair => $"{pair.Time}:{pair.Task}"))));
        json.WriteList("events", _events);
        json.WriteList("tasks", _revealed.Select(task =>
            new object[] { task.Id, task.RevealedAt, task.Errands.SelectMany(Problem.Grid.RowAndColumn) }));
    }

    private void Refill(int time)
    {
        while (_revealed.Count < Problem.Revealed + Finished)
        {
            var task = new PooledTask(_revealed.Count, time, Problem.Tasks[_revealed.Count % Problem.Tasks.Length]);
            _revealed.Add(task);
            _unopened.Add(task);
        }
    }
}
