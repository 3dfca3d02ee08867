namespace Aisleway.Checking;

/// <summary>The outcome of a replay. With a broken rule, the figures are those up to it.</summary>
internal sealed record TraceVerdict(int Steps, int Robots, int Tasks, int TasksDone, long TotalDistance, string? BrokenRule)
{
    /// <summary>The file's line with the broken rule.</summary>
    public int? Line { get; init; }

    /// <summary>For each task that is done, the steps from its <c>add</c> to its <c>drop</c>.</summary>
    public IReadOnlyList<int> TaskTimes { get; init; } = [];
}

/// <summary>Replays a trace, a step at a time, and names the first broken rule.</summary>
internal static class TraceChecker
{
    /// <summary>It asks for no further step after one that breaks a rule.</summary>
    public static TraceVerdict Check(TraceHeader header, IEnumerable<TraceStep> steps)
    {
        ReplayedFloor? floor = null;
        ReplayedTasks? tasks = null;
        string? brokenRule = null;
        int step = -1;
        try
        {
            floor = new(header);
            tasks = new(header, floor);
            foreach (var entry in steps)
            {
                step++;
                if (entry.T != step) throw new BrokenRuleException($"the step is missing: the line is for step {entry.T}");
                if (step > 0) floor.Move(step, entry.Moves ?? "");
                foreach (var happening in entry.KnownEvents()) tasks.Apply(step, happening);
            }
        }
        catch (BrokenRuleException broken)
        {
            brokenRule = $"step {Math.Max(step, 0)}: {broken.Message}";
        }
        var times = tasks?.TaskTimes ?? [];
        return new(Math.Max(step, 0), header.Robots.Length, tasks?.Count ?? 0, times.Count, floor?.Distance ?? 0, brokenRule)
        {
            TaskTimes = times,
        };
    }
}
