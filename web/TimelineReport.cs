using System.Text.Json.Nodes;
using Aisleway.Checking;
using Aisleway.Common;
using Aisleway.Formats;

namespace Aisleway.Viewer;

/// <summary>Turns anyone's timeline into a report, as far as it breaks no rule.</summary>
internal sealed class TimelineReport
{
    private TimelinePacker? _packer;

    /// <exception cref="InputException">The file is no timeline, or not well formed.</exception>
    public TimelineReport(TimelineReader reader) =>
        Verdict = reader.Check((header, json) => _packer = new(header, json), AddFrame);

    public TimelineVerdict Verdict { get; }

    /// <summary>The time of the last frame that broke no rule; null if there is none, and so nothing to show.</summary>
    public double? LastLegalTime { get; private set; }

    public void Write(Stream output, string title)
    {
        double[] times = [.. Verdict.Work.TaskTimes.Order()];
        JsonObject summary = new()
        {
            ["status"] = "finished",
            ["reason"] = Verdict.BrokenRule,
            ["seconds"] = Verdict.Seconds,
            ["robots"] = Verdict.Robots,
            ["tasks"] = Verdict.Work.Tasks,
            ["tasksDone"] = Verdict.TasksDone,
            ["tasksPerHour"] = Verdict.TasksPerHour,
            ["picksPerHour"] = Verdict.TasksPerHour,
            ["taskTimeMean"] = times.DefaultIfEmpty().Average(),
            ["taskTimeP95"] = Percentile.Of(times, 0.95),
            ["metres"] = Verdict.Metres,
            ["rides"] = Verdict.Rides,
            ["faceTurns"] = Verdict.Work.FaceTurns,
            ["leastCharge"] = Verdict.LeastCharge,
        };
        if (Verdict.StationUse is { } use) summary["stationUse"] = use;
        var types = Verdict.Fleet.GroupBy(robot => robot.Type.Name).Select(FiguresOf).ToArray();
        if (types.Length > 1) summary["types"] = new JsonArray(types);
        OrderPage.AddFigures(summary, Verdict.Work);
        _packer!.WritePage(output, title, summary);
    }

    private static JsonObject FiguresOf(IGrouping<string, TimelineRobot> type) => new()
    {
        ["name"] = type.Key,
        ["robots"] = type.Count(),
        ["lifts"] = type.Sum(robot => robot.Lifts),
        ["metres"] = type.Sum(robot => robot.Metres),
        ["leastCharge"] = type.Min(robot => robot.LeastCharge),
    };

    private void AddFrame(TimelineFrame frame)
    {
        LastLegalTime = frame.Seconds;
        _packer!.Add(frame);
    }
}
