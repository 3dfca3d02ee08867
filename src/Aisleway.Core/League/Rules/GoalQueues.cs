using System.Text.Json;
using Aisleway.Common;
using Aisleway.Floors.Graphs;

namespace Aisleway.League.Rules;

/// <summary>The 2023 rules: each robot has a queue of goals, which the simulator tops up.</summary>
internal sealed class GoalQueues : ITaskRules
{
    private readonly LeagueProblem _problem;
    private readonly Queue<(int Id, int Cell)>[] _queues;
    private readonly List<(int Id, int Time, string What)>[] _events;
    private readonly List<(int Id, int Cell)> _handedOut = [];
    private readonly int[] _given, _busySteps;

    public GoalQueues(LeagueProblem problem)
    {
        int robots = problem.Starts.Length;
        _problem = problem;
        _given = new int[robots];
        _busySteps = new int[robots];
        Redirected = new(robots);
        _queues = [.. problem.Starts.Select(_ => new Queue<(int, int)>())];
        _events = [.. problem.Starts.Select(_ => new List<(int, int, string)>())];
        TopUp(0);
    }

    public int Finished { get; private set; }

    public bool IsOver => Finished == _handedOut.Count;

    public IndexSet Redirected { get; }

    public IEnumerable<int> GoalsOf(int robot) => _queues[robot].Select(goal => goal.Cell);

    public void RecordLostStep(int time, int[] poses) => Apply(time, poses);

    public void Apply(int time, int[] poses)
    {
        for (int robot = 0; robot < poses.Length; robot++)
        {
            if (!_queues[robot].TryPeek(out var goal)) continue;
            _busySteps[robot]++;
            if (goal.Cell != Poses.CellOf(poses[robot])) continue;
            _events[robot].Add((_queues[robot].Dequeue().Id, time, "finished"));
            Redirected.Add(robot);
            Finished++;
        }
        TopUp(time);
    }

    public void Write(Utf8JsonWriter json, IReadOnlyList<int> lostSteps)
    {
        json.WriteString("AllValid", lostSteps.Count == 0 ? "Yes" : "No");
        json.WriteNumber("sumOfCost", _busySteps.Sum(steps => (long)steps));
        json.WriteNumber("makespan", _busySteps.Max());
        json.WriteList("errors", lostSteps.Select(time => new object[] { -1, -1, time, "incorrect vector size" }));
        json.WriteList("events", _events.Select(robot => robot.Select(entry => new object[] { entry.Id, entry.Time, entry.What })));
        json.WriteList("tasks", _handedOut.Order().Select(goal => (int[])[goal.Id, .. _problem.Grid.RowAndColumn(goal.Cell)]));
    }

    private void TopUp(int time)
    {
        for (int robot = 0; robot < _queues.Length; robot++)
        {
            while (_queues[robot].Count < _problem.Revealed && Next(robot) is var (id, entry))
            {
                _handedOut.Add((id, _problem.Tasks[entry][0]));
                _queues[robot].Enqueue(_handedOut[^1]);
                _events[robot].Add((id, time, "assigned"));
                _given[robot]++;
                Redirected.Add(robot);
            }
        }
    }

    private (int Id, int Entry)? Next(int robot)
    {
        int robots = _queues.Length;
        int entries = _problem.Tasks.Length;
        long inTurn = (long)_given[robot] * robots + robot;
        return _problem.Strategy switch
        {
            AssignmentStrategy.RoundRobin => (_handedOut.Count, (int)(inTurn % entries)),
            // Ids run through each robot's whole list before the next robot's.
            AssignmentStrategy.RoundRobinFixed when inTurn < entries =>
                (robot * (entries / robots) + Math.Min(robot, entries % robots) + _given[robot], (int)inTurn),
            AssignmentStrategy.Greedy when _handedOut.Count < entries => (_handedOut.Count, _handedOut.Count),
            _ => null,
        };
    }
}
