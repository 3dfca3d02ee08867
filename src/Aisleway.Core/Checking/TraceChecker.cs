namespace Aisleway.Checking;

internal sealed record TraceVerdict(int Steps, long TotalDistance, int Robots, WorkTotals Work, string? BrokenRule)
    : Verdict(Robots, Work, BrokenRule);

/// <summary>Replays a trace, a step at a time, and names the first broken rule.</summary>
internal static class TraceChecker
{
    /// <summary>A version 1 trace has no work header. It asks for no further step after one that breaks a rule.</summary>
    public static TraceVerdict Check(TraceHeader header, WorkHeader? work, IEnumerable<TraceStep> steps)
    {
        StepMotion? motion = null;
        WorkTotals totals = new();
        string? brokenRule = null;
        int step = -1;
        try
        {
            motion = new(header);
            Action<TripEvent> applyWork = work is null
                ? new ReplayedTasks(header, motion, totals).Apply
                : new ReplayedTrips(work, motion.Floor, motion.StandstillOf, totals).Apply;
            foreach (var entry in steps)
            {
                step++;
                if (entry.T != step) throw new BrokenRuleException($"the step is missing: the line is for step {entry.T}");
                if (step > 0) motion.Move(step, entry.Moves ?? "");
                foreach (var json in entry.Events ?? [])
                {
                    var happening = TripEvent.OfCells(json, step);
                    motion.Apply(happening);
                    applyWork(happening);
                }
            }
        }
        catch (BrokenRuleException broken)
        {
            brokenRule = $"step {Math.Max(step, 0)}: {broken.Message}";
        }
        return new(Math.Max(step, 0), motion?.Distance ?? 0, header.Robots.Length, totals, brokenRule);
    }
}
