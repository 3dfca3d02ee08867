using System.Text.Json;
using Aisleway.Floors.Graphs;

namespace Aisleway.League.Rules;

/// <summary>The 2023 rules: each robot has a queue of goals, which the simulator tops up.</summary>
internal sealed class GoalQueues : TaskRules
{
    private readonly Queue<(int Id, int Cell)>[] _queues;
    private readonly List<(int Id, int Time, string What)>[] _events;
    private readonly List<(int Id, int Cell)> _handedOut = [];
    private readonly int[] _given;
    private int _finished;

    public GoalQueues(LeagueProblem problem)
        : base(problem)
    {
        _given = new int[problem.Starts.Length];
        _queues = [.. problem.Starts.Select(_ => new Queue<(int, int)>())];
        _events = [.. problem.Starts.Select(_ => new List<(int, int, string)>())];
        TopUp(0);
    }

    public override int Finished => _finished;

    public override bool IsOver => Finished == _handedOut.Count;

    public override IEnumerable<int> GoalsOf(int robot) => _queues[robot].Select(goal => goal.Cell);

    public override void Apply(int time, int[] poses)
    {
        for (int robot = 0; robot < poses.Length; robot++)
        {
            if (!_queues[robot].TryPeek(out var goal)) continue;
            BusySteps[robot]++;
            if (goal.Cell != Poses.CellOf(poses[robot])) continue;
            _events[robot].Add((_queues[robot].Dequeue().Id, time, "finished"));
            Redirected.Add(robot);
            _finished++;
        }
        TopUp(time);
    }

    public override void Write(Utf8JsonWriter json, IReadOnlyList<int> lostSteps)
    {
        json.WriteString("AllValid", lostSteps.Count == 0 ? "Yes" : "No");
        json.WriteNumber("sumOfCost", BusySteps.Sum(steps => (long)steps));
        json.WriteNumber("makespan", BusySteps.Max());
        json.WriteList("errors", lostSteps.Select(time => new object[] { -1, -1, time, "incorrect vector size" }));
        json.WriteList("events", _events.Select(robot => robot.Select(entry => new object[] { entry.Id, entry.Time, entry.What })));
        json.WriteList("tasks", _handedOut.Order().Select(goal => (int[])[goal.Id, .. Problem.Grid.RowAndColumn(goal.Cell)]));
    }

    private void TopUp(int time)
    {
        for (int robot = 0; robot < _queues.Length; robot++)
        {
            while (_queues[robot].Count < Problem.Revealed && Next(robot) is var (id, entry))
            {
                _handedOut.Add((id, Problem.Tasks[entry][0]));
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
        int entries = Problem.Tasks.Length;
        long inTurn = (long)_given[robot] * robots + robot;
        return Problem.Strategy switch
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
