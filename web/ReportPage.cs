using System.IO.Compression;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Aisleway.Viewer;

/// <summary>One HTML page that needs nothing else: the viewer, the figures and the compressed data to replay.</summary>
internal static partial class ReportPage
{
    // A run's trace is compressed while the run goes on, so speed counts for more than size.
    private const int QuickGzip = 3, TightGzip = 6, BufferBytes = 1 << 16;

    /// <summary>A stream whose bytes, once it is closed, are in <paramref name="packed"/> as the page wants them.</summary>
    public static Stream Packer(MemoryStream packed, bool isUrgent = true)
    {
        var options = new ZLibCompressionOptions { CompressionLevel = isUrgent ? QuickGzip : TightGzip };
        return new BufferedStream(new GZipStream(packed, options, leaveOpen: true), BufferBytes);
    }

    /// <summary>Writes a report, which starts the viewer's module of the given name. With no data it has no floor.</summary>
    public static void Write(Stream output, string module, string title, JsonObject summary, MemoryStream? packed = null)
    {
        string data = packed is null ? "" : Convert.ToBase64String(packed.GetBuffer(), 0, (int)packed.Length);
        output.Write(Encoding.UTF8.GetBytes(Fill($"reports/{module}", packed is null ? "study" : "replay", title, summary, data)));
    }

    /// <summary>The live console, which gets its data from the server that sent it.</summary>
    public static string Console(string title) => Fill("console/console", "console", title, [], "");

    /// <summary>Asks a stranger for the server's token. It tells nothing of the floor.</summary>
    public static string SignIn(bool wasRefused) => Text("sign-in.html")
        .Replace("{{style}}", Text("viewer.css") + Text("console.css"), StringComparison.Ordinal)
        .Replace("{{problem}}", wasRefused ? "That is not the token." : "", StringComparison.Ordinal);

    private static string Fill(string module, string body, string title, JsonObject summary, string data)
    {
        string template = Text("page.html").Replace("{{body}}", Text($"{body}.html"), StringComparison.Ordinal)
            .Replace("{{stage}}", Text("stage.html"), StringComparison.Ordinal);
        // One pass, so that a title cannot bring in a placeholder of its own. The JSON writer escapes '<'.
        return Placeholder().Replace(template, match => match.Groups[1].Value switch
        {
            "module" => module,
            "connect" => body == "console" ? "'self'" : "'none'",
            "title" => WebUtility.HtmlEncode(title),
            "style" => Text("viewer.css") + (body == "console" ? Text("console.css") : ""),
            "paper" => body == "console" ? "" : Text("paper.css"),
            "imports" => ImportMap().ToJsonString(),
            "summary" => summary.ToJsonString(),
            _ => data,
        });
    }

    /// <summary>One of the viewer's files.</summary>
    public static string Text(string name) => Encoding.UTF8.GetString(Resource(name));

    /// <summary>Lets the viewer's modules import one another from inside the page, with no bundler.</summary>
    private static JsonObject ImportMap()
    {
        var imports = new JsonObject();
        string[] resources = typeof(ReportPage).Assembly.GetManifestResourceNames();
        foreach (string name in resources.Where(name => Path.GetExtension(name) == ".js"))
        {
            string source = Convert.ToBase64String(Resource(name));
            imports[$"viewer/{Path.ChangeExtension(name, null).Replace('\\', '/')}"] = $"data:text/javascript;base64,{source}";
        }
        return new() { ["imports"] = imports };
    }

    private static byte[] Resource(string name)
    {
        using var stream = typeof(ReportPage).Assembly.GetManifestResourceStream(name)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    [GeneratedRegex(@"\{\{(module|connect|title|style|paper|imports|summary|data)\}\}")]
    private static partial Regex Placeholder();
}
