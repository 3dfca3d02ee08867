using System.Text.Json;

namespace Aisleway.Checking;

/// <summary>The outcome of a replay. With a broken rule, the figures are those up to it.</summary>
internal sealed record TraceVerdict(int Steps, int Robots, int Tasks, int TasksDone, long TotalDistance, string? BrokenRule)
{
    /// <summary>The file's line with the broken rule.</summary>
    public int? Line { get; init; }

    /// <summary>For each done task, the steps from its <c>add</c> to its <c>drop</c>, or in version 2 its <c>pick</c>.</summary>
    public IReadOnlyList<int> TaskTimes { get; init; } = [];

    public long Lifts { get; init; }

    public OrderTotals Orders { get; init; } = new();

    public int OrdersDone => Orders.Times.Count;

    public long UnitsPicked => Orders.UnitsPicked;
}

/// <summary>Replays a trace, a step at a time, and names the first broken rule.</summary>
internal static class TraceChecker
{
    /// <summary>A version 1 trace has no stock header. It asks for no further step after one that breaks a rule.</summary>
    public static TraceVerdict Check(TraceHeader header, StockHeader? stock, IEnumerable<TraceStep> steps)
    {
        ReplayedFloor? floor = null;
        ReplayedTasks? tasks = null;
        ReplayedTrips? trips = null;
        string? brokenRule = null;
        int step = -1;
        try
        {
            floor = new(header);
            if (stock is null) tasks = new(header, floor);
            else trips = new(new(LiftTime: 0, header.PickTime, header.Reslot, stock), floor);
            foreach (var entry in steps)
            {
                step++;
                if (entry.T != step) throw new BrokenRuleException($"the step is missing: the line is for step {entry.T}");
                if (step > 0) floor.Move(step, entry.Moves ?? "");
                foreach (var json in entry.Events ?? [])
                {
                    var happening = TripEvent.Of(json, step);
                    floor.Apply(happening);
                    trips?.Apply(happening);
                    if (ReplayedTasks.Knows(happening.Type)) tasks?.Apply(step, json.Deserialize(TraceJson.Default.TraceEvent)!);
                }
            }
        }
        catch (BrokenRuleException broken)
        {
            brokenRule = $"step {Math.Max(step, 0)}: {broken.Message}";
        }
        var times = tasks?.TaskTimes ?? trips?.TaskTimes.ConvertAll(time => (int)time) ?? [];
        int taskCount = tasks?.Count ?? trips?.TaskCount ?? 0;
        return new(Math.Max(step, 0), header.Robots.Length, taskCount, times.Count, floor?.Distance ?? 0, brokenRule)
        {
            TaskTimes = times,
            Lifts = tasks?.Lifts ?? trips?.Lifts ?? 0,
            Orders = trips?.Orders ?? new(),
        };
    }
}
