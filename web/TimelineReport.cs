using System.Text.Json;
using System.Text.Json.Nodes;
using Aisleway.Checking;
using Aisleway.Common;
using Aisleway.Formats;

namespace Aisleway.Viewer;

/// <summary>Turns anyone's timeline into a report, as far as it breaks no rule.</summary>
internal sealed class TimelineReport
{
    private TimelinePacker? _packer;
    private (double From, double To)[] _shifts = [];

    /// <exception cref="InputException">The file is no timeline, or not well formed.</exception>
    public TimelineReport(TimelineReader reader) => Verdict = reader.Check(Begin, AddFrame);

    public TimelineVerdict Verdict { get; }

    /// <summary>The time of the last frame that broke no rule; null if there is none, and so nothing to show.</summary>
    public double? LastLegalTime { get; private set; }

    public void Write(Stream output, string title)
    {
        double[] times = [.. Verdict.Work.TaskTimes.Order()];
        double? openSeconds = OpenSeconds();
        double perHour = openSeconds > 0 ? TimeSpan.SecondsPerHour * Verdict.TasksDone / openSeconds.Value : Verdict.TasksPerHour;
        JsonObject summary = new()
        {
            ["status"] = "finished",
            ["reason"] = Verdict.BrokenRule,
            ["seconds"] = Verdict.Seconds,
            ["robots"] = Verdict.Robots,
            ["tasks"] = Verdict.Work.Tasks,
            ["tasksDone"] = Verdict.TasksDone,
            ["tasksPerHour"] = perHour,
            ["picksPerHour"] = perHour,
            ["taskTimeMean"] = times.DefaultIfEmpty().Average(),
            ["taskTimeP95"] = Percentile.Of(times, 0.95),
            ["metres"] = Verdict.Metres,
            ["rides"] = Verdict.Rides,
            ["faceTurns"] = Verdict.Work.FaceTurns,
            ["leastCharge"] = Verdict.LeastCharge,
        };
        if (openSeconds is not null) summary["openSeconds"] = openSeconds;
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

    private void Begin(TimelineHeader header, JsonElement json)
    {
        _packer = new(header, json);
        var stations = header.Floor.Stations.Values.Where(station => station.Kind == StationKind.Pick);
        _shifts = [.. stations.SelectMany(station => station.OpenTimes).Order()];
    }

    /// <summary>The time, up to the last event, in which any pick station was open; null if none ever closes.</summary>
    private double? OpenSeconds()
    {
        if (_shifts.All(shift => double.IsInfinity(shift.To))) return null;
        double seconds = 0, countedUntil = 0;
        foreach (var (from, to) in _shifts)
        {
            double end = Math.Max(countedUntil, Math.Min(to, Verdict.Seconds));
            seconds += Math.Max(0, end - Math.Max(from, countedUntil));
            countedUntil = end;
        }
        return seconds;
    }

    private void AddFrame(TimelineFrame frame)
    {
        LastLegalTime = frame.Seconds;
        _packer!.Add(frame);
    }
}
