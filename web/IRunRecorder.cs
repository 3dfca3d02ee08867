using System.Text.Json.Nodes;

namespace Aisleway.Viewer;

/// <summary>Keeps what a page needs to replay a run.</summary>
internal interface IRunRecorder : IDisposable
{
    void Record(FleetStep step);

    /// <summary>Ends the recording and writes the page.</summary>
    void Write(Stream output, string title, JsonObject summary);
}
