using System.Text.Json;
using Aisleway.Common;

namespace Aisleway.League.Rules;

/// <summary>One edition's rules for tasks, and its record of them.</summary>
internal abstract class TaskRules(LeagueProblem problem)
{
    public abstract int Finished { get; }

    public abstract bool IsOver { get; }

    /// <summary>Robots whose goals have changed since the planner was last told.</summary>
    public IndexSet Redirected { get; } = new(problem.Starts.Length);

    protected LeagueProblem Problem => problem;

    /// <summary>For each robot, the steps in which it has had a goal.</summary>
    protected int[] BusySteps { get; } = new int[problem.Starts.Length];

    /// <summary>The cells that a robot must visit next, as far as they are known.</summary>
    public abstract IEnumerable<int> GoalsOf(int robot);

    /// <summary>Takes note of where a step has left the robots.</summary>
    public abstract void Apply(int time, int[] poses);

    /// <summary>Writes the result file's keys that are this edition's own.</summary>
    public abstract void Write(Utf8JsonWriter json, IReadOnlyList<int> lostSteps);
}
