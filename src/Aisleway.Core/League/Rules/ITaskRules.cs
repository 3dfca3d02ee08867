using System.Text.Json;
using Aisleway.Common;

namespace Aisleway.League.Rules;

/// <summary>One edition's rules for tasks, and its record of them.</summary>
internal interface ITaskRules
{
    int Finished { get; }

    bool IsOver { get; }

    /// <summary>Robots whose goals have changed since the planner was last told.</summary>
    IndexSet Redirected { get; }

    /// <summary>The cells that a robot must visit next, as far as they are known.</summary>
    IEnumerable<int> GoalsOf(int robot);

    /// <summary>Takes note of a step in which nobody moved, as the planner was late.</summary>
    void RecordLostStep(int time, int[] poses);

    /// <summary>Takes note of where a step has left the robots.</summary>
    void Apply(int time, int[] poses);

    /// <summary>Writes the result file's keys that are this edition's own.</summary>
    void Write(Utf8JsonWriter json, IReadOnlyList<int> lostSteps);
}
