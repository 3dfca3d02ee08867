using System.Text.Json;
using System.Text.Json.Nodes;

namespace Aisleway.Viewer;

/// <summary>Records a run in steps, and writes it as a report that carries its trace.</summary>
internal sealed class TraceRecorder : IRunRecorder
{
    // What a browser can hold. The figures still cover the whole run, and the page says where the replay stops.
    private const int MostMoves = 120_000_000, MostSteps = 500_000;

    private readonly MemoryStream _packed = new();
    private readonly Stream _packer;
    private readonly TraceWriter _trace;
    private readonly int _lastStep;

    public TraceRecorder(Fleet fleet)
    {
        _packer = ReportPage.Packer(_packed);
        WriteHeader(fleet);
        _trace = new(_packer);
        _lastStep = LastStepShown(fleet.Robots.Count);
    }

    public static int LastStepShown(int robots) => Math.Min(MostSteps, MostMoves / Math.Max(1, robots));

    public void Record(FleetStep step)
    {
        if (step.Number <= _lastStep) _trace.Write(step);
    }

    public void Write(Stream output, string title, JsonObject summary)
    {
        Dispose();
        ReportPage.Write(output, "run-report", title, summary, _packed);
    }

    public void Dispose()
    {
        if (!_packer.CanWrite) return;
        _trace.Dispose();
        _packer.Dispose();
    }

    private void WriteHeader(Fleet fleet)
    {
        using var line = new MemoryStream();
        new TraceWriter(line, fleet).Dispose();
        var json = JsonElement.Parse(line.ToArray());
        var header = JsonObject.Create(json)!;
        if (header.ContainsKey("stock")) header["stock"] = OrderPage.StockOf(json);
        PageNames.AddTo(header, fleet.Floor);
        _packer.Write(JsonSerializer.SerializeToUtf8Bytes(header));
        _packer.WriteByte((byte)'\n');
    }
}
