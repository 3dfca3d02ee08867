using System.Text;
using Aisleway.Formats;

namespace Aisleway.Tests;

/// <summary>A finished run whose trace the validator has accepted. On a site, that is empty.</summary>
public sealed record CheckedRun(RunSummary Summary, string Trace, List<(int Step, FleetEvent Event)> Events)
{
    /// <summary>Of a run in real time; it has been accepted too.</summary>
    public string? Timeline { get; init; }

    public IEnumerable<FleetEvent> Of(FleetEventKind kind) =>
        Events.Select(entry => entry.Event).Where(happening => happening.Kind == kind);

    public int StepOf(FleetEventKind kind, string task) =>
        Events.Single(entry => entry.Event.Kind == kind && entry.Event.TaskId == task).Step;
}

public static class Runs
{
    /// <summary>A fleet on a layout whose rows are separated by slashes.</summary>
    public static Fleet NewFleet(string rows, (int X, int Y)[] starts, FleetOptions? options = null) =>
        NewFleet(Layout.Parse(rows.Replace('/', '\n')), starts, options);

    public static Fleet NewFleet(Layout layout, (int X, int Y)[] starts, FleetOptions? options = null) =>
        new(layout, starts.Select((start, index) => new Robot($"r{index}", new(start.X, start.Y))), options);

    public static Fleet Batch(Layout layout, int robots, int tasks, FleetOptions? options = null)
    {
        var fleet = new Fleet(layout, Robot.AtRandom(layout, robots), options);
        fleet.Add(PickTask.AtRandom(layout, tasks));
        return fleet;
    }

    /// <summary>Runs a fleet, and asserts that it finishes and that the validator agrees with its figures.</summary>
    public static CheckedRun ToEnd(Fleet fleet, Action<int>? afterStep = null, string context = "")
    {
        var run = Record(fleet, fleet.Options.Kinematics is null ? 100_000 : 500_000, afterStep, context);
        Assert.True(fleet.IsFinished, $"{context} unfinished at step {run.Summary.Steps}\n{fleet.Floor as Layout}\n{fleet.Stall}");
        Assert.Equal(run.Summary.Tasks, run.Summary.TasksDone + run.Summary.TasksCancelled);
        return run;
    }

    public static CheckedRun Record(Fleet fleet, int lastStep, Action<int>? afterStep = null, string context = "")
    {
        using var stream = new MemoryStream();
        var events = new List<(int, FleetEvent)>();
        using var writer = fleet.Floor is Layout { Levels: 1 } ? new TraceWriter(stream, fleet) : null;
        using var frames = new MemoryStream();
        using var timelineWriter = fleet.Options.Kinematics is null ? null : new TimelineWriter(frames, fleet);
        var summary = fleet.Run(
            step =>
            {
                writer?.Write(step);
                timelineWriter?.Write(step);
                foreach (var happening in step.Events) events.Add((step.Number, happening));
                afterStep?.Invoke(step.Number);
            },
            lastStep);
        string trace = Encoding.UTF8.GetString(stream.ToArray());
        if (writer is not null) CheckTrace(trace, summary, context);
        return new(summary, trace, events) { Timeline = timelineWriter is null ? null : CheckTimeline(frames, summary, context) };
    }

    private static void CheckTrace(string trace, RunSummary summary, string context)
    {
        var verdict = new TraceReader(new(new StringReader(trace), null)).Check();
        Assert.True(verdict.BrokenRule is null, $"{context} {verdict.BrokenRule}");
        Assert.Equal(
            (summary.Steps, summary.TasksDone, summary.TotalDistance), (verdict.Steps, verdict.TasksDone, verdict.TotalDistance));
        Assert.Equal(
            (summary.OrdersDone, summary.UnitsPicked, summary.Lifts),
            (verdict.OrdersDone, verdict.Work.UnitsPicked, verdict.Work.Lifts));
        Assert.InRange(summary.LowerBound, 0, summary.Seconds ?? summary.Steps);
    }

    private static string CheckTimeline(MemoryStream frames, RunSummary summary, string context)
    {
        string timeline = Encoding.UTF8.GetString(frames.ToArray());
        var verdict = new TimelineReader(new(new StringReader(timeline), null)).Check();
        Assert.True(verdict.BrokenRule is null, $"{context} {verdict.BrokenRule}");
        Assert.Equal(summary.Seconds!.Value, verdict.Seconds, tolerance: 1e-3);
        Assert.Equal(summary.TasksDone, verdict.TasksDone);
        return timeline;
    }
}
