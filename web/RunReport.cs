using System.Text.Json.Nodes;

namespace Aisleway.Viewer;

/// <summary>Records a run, and writes it as a report that carries its trace or, in real time, its timeline.</summary>
internal sealed class RunReport(Fleet fleet) : IDisposable
{
    private readonly IRunRecorder _recorder =
        fleet.Options.Kinematics is null ? new TraceRecorder(fleet) : new TimelineRecorder(fleet);

    public void Record(FleetStep step) => _recorder.Record(step);

    /// <summary>Ends the recording and writes the page.</summary>
    public void Write(Stream output, string title, JsonObject summary)
    {
        var shown = summary.DeepClone().AsObject();
        OrderPage.CutShortages(shown);
        _recorder.Write(output, title, shown);
    }

    public void Dispose() => _recorder.Dispose();
}
