using System.Text.Json;
using System.Text.Json.Nodes;
using Aisleway.Checking;
using Aisleway.Common;
using Aisleway.Floors;
using Aisleway.Formats;

namespace Aisleway.Viewer;

/// <summary>Turns anyone's trace into a report, as far as it breaks no rule.</summary>
internal sealed class TraceReport : IDisposable
{
    private readonly MemoryStream _packed = new();
    private readonly Stream _packer;
    private int _lastStepShown;

    /// <exception cref="InputException">The file is no trace, or not well formed.</exception>
    public TraceReport(TraceReader reader)
    {
        _packer = ReportPage.Packer(_packed);
        Verdict = reader.Check(WriteHeader, WriteStep);
        _packer.Dispose();
    }

    public TraceVerdict Verdict { get; }

    /// <summary>The last step that broke no rule; null if there is none, and so nothing to show.</summary>
    public int? LastLegalStep { get; private set; }

    public void Write(Stream output, string title)
    {
        var times = new PercentileHistogram();
        foreach (double time in Verdict.Work.TaskTimes) times.Add((int)time);
        JsonObject summary = new()
        {
            ["status"] = "finished",
            ["reason"] = Verdict.BrokenRule,
            ["steps"] = LastLegalStep,
            ["robots"] = Verdict.Robots,
            ["tasks"] = Verdict.Work.Tasks,
            ["tasksDone"] = Verdict.TasksDone,
            ["throughput"] = (double)Verdict.TasksDone / Math.Max(1, Verdict.Steps),
            ["taskTimeMean"] = times.Mean,
            ["taskTimeP95"] = times.Percentile(95),
            ["totalDistance"] = Verdict.TotalDistance,
        };
        OrderPage.AddFigures(summary, Verdict.Work);
        ReportPage.Write(output, "run-report", title, summary, _packed);
    }

    public void Dispose() => _packed.Dispose();

    // The viewer needs rows of one length. Beyond a short row is wall.
    private void WriteHeader(JsonElement json)
    {
        var header = JsonObject.Create(json)!;
        string[] rows = header["layout"].Deserialize<string[]>()!;
        int width = rows.Max(row => row.Length);
        header["layout"] = JsonSerializer.SerializeToNode(rows.Select(row => row.PadRight(width, Tile.Wall)));
        if (header.ContainsKey("stock")) header["stock"] = OrderPage.StockOf(json);
        _lastStepShown = TraceRecorder.LastStepShown(header["robots"]!.AsArray().Count);
        WriteLine(header);
    }

    private void WriteStep(TraceStep step)
    {
        LastLegalStep = step.T;
        if (step.T <= _lastStepShown) WriteLine(new { moves = step.T > 0 ? step.Moves : null, events = step.Events ?? [] });
    }

    private void WriteLine<T>(T line)
    {
        _packer.Write(JsonSerializer.SerializeToUtf8Bytes(line));
        _packer.WriteByte((byte)'\n');
    }
}
