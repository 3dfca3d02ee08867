using System.IO.Compression;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Aisleway.Viewer;

/// <summary>Writes a run as one HTML page that needs nothing else: the viewer, the figures and the compressed trace.</summary>
internal sealed partial class ReportWriter : IDisposable
{
    // What a browser can hold. The figures still cover the whole run, and the page says where the replay stops.
    private const int MostMoves = 120_000_000, MostSteps = 500_000;

    private readonly MemoryStream _compressed = new();
    private readonly BufferedStream _compressor;
    private readonly TraceWriter _trace;
    private readonly int _lastStep;

    public ReportWriter(Fleet fleet)
    {
        _compressor =
            new(new GZipStream(_compressed, new ZLibCompressionOptions { CompressionLevel = 3 }, leaveOpen: true), 1 << 16);
        _trace = new(_compressor, fleet);
        _lastStep = Math.Min(MostSteps, MostMoves / fleet.Robots.Count);
    }

    public void Record(FleetStep step)
    {
        if (step.Number <= _lastStep) _trace.Write(step);
    }

    /// <summary>Ends the recording and writes the page.</summary>
    public void Write(Stream output, string title, JsonObject summary)
    {
        Dispose();
        // One pass, so that a title cannot bring in a placeholder of its own. The JSON writer escapes '<'.
        string page = Placeholder().Replace(Encoding.UTF8.GetString(Resource("report.html")), match => match.Groups[1].Value switch
        {
            "title" => WebUtility.HtmlEncode(title),
            "style" => Encoding.UTF8.GetString(Resource("viewer.css")),
            "imports" => ImportMap().ToJsonString(),
            "summary" => summary.ToJsonString(),
            _ => Convert.ToBase64String(_compressed.GetBuffer(), 0, (int)_compressed.Length),
        });
        output.Write(Encoding.UTF8.GetBytes(page));
    }

    public void Dispose()
    {
        if (!_compressor.CanWrite) return;
        _trace.Dispose();
        _compressor.Dispose();
    }

    /// <summary>Lets the viewer's modules import one another from inside the page, with no bundler.</summary>
    private static JsonObject ImportMap()
    {
        var imports = new JsonObject();
        foreach (string name in typeof(ReportWriter).Assembly.GetManifestResourceNames()
            .Where(name => Path.GetExtension(name) == ".js"))
            imports[$"viewer/{Path.GetFileNameWithoutExtension(name)}"] =
                $"data:text/javascript;base64,{Convert.ToBase64String(Resource(name))}";
        return new() { ["imports"] = imports };
    }

    private static byte[] Resource(string name)
    {
        using var stream = typeof(ReportWriter).Assembly.GetManifestResourceStream(name)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    [GeneratedRegex(@"\{\{(title|style|imports|summary|trace)\}\}")]
    private static partial Regex Placeholder();
}
