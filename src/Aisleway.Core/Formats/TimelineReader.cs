using System.Text.Json;
using Aisleway.Checking;

namespace Aisleway.Formats;

/// <summary>Reads a timeline a line at a time, and has it checked as it goes.</summary>
internal sealed class TimelineReader(JsonLines lines)
{
    private const string Format = TimelineWriter.Format;

    private static readonly string[] _rates = ["tick", "cellSize", "topSpeed", "acceleration", "turnRate"];

    public TimelineReader(TextReader timeline, string? fileName)
        : this(new JsonLines(timeline, fileName))
    {
    }

    /// <summary>Whether the header says that the file is a timeline. A damaged one counts if it has the name.</summary>
    public static bool IsOne(JsonLines lines)
    {
        try
        {
            return TraceStep.TextOf(JsonElement.Parse(lines.Header), "format") == Format;
        }
        catch (JsonException)
        {
            return lines.Header.Contains(Format, StringComparison.Ordinal);
        }
    }

    /// <summary>Replays the timeline.</summary>
    /// <param name="onHeader">Sees the header.</param>
    /// <param name="onLegalFrame">Sees each frame that has broken no rule. The frame is valid until the next.</param>
    /// <exception cref="InputException">The file is no timeline, is not well formed, or has a site.</exception>
    public TimelineVerdict Check(Action<JsonElement>? onHeader = null, Action<TimelineFrame>? onLegalFrame = null)
    {
        try
        {
            var json = lines.HeaderOf(Format, TimelineWriter.Version, "timeline") ?? throw lines.Refuse(
                $"this is not a timeline: the first line must be a JSON object with \"format\":\"{Format}\"");
            var header = ReadHeader(json);
            var stock = StockHeaderReader.Read(json, lines.Refuse);
            onHeader?.Invoke(json);
            var verdict = new TimelineChecker(header, stock).Check(ReadFrames(onLegalFrame));
            return verdict.BrokenRule is null ? verdict : verdict with { Line = lines.Number };
        }
        catch (JsonException error)
        {
            throw lines.Refuse(error, "timeline");
        }
    }

    private TimelineHeader ReadHeader(JsonElement json)
    {
        if (json.TryGetProperty("site", out _))
            throw lines.Refuse("this timeline is of a site; only timelines on a grid layout can be read");
        if (Array.Find(_rates, key => TripEvent.NumberOf(json, key) is not > 0) is { } rate)
            throw lines.Refuse($"the header needs '{rate}', a number above 0");
        if (!json.TryGetProperty("layout", out _) || !json.TryGetProperty("robots", out _)) throw RefuseFloor();

        var header = json.Deserialize(TimelineJson.Default.TimelineHeader)!;
        if (header.Layout.Length == 0 || header.Layout.Contains(null)) throw RefuseFloor();
        string? objection = Limits.ObjectionToFloor(header.Layout.Max(row => row.Length), header.Layout.Length);
        return objection is null ? header : throw lines.Refuse(objection);
    }

    private IEnumerable<TimelineFrame> ReadFrames(Action<TimelineFrame>? onLegalFrame)
    {
        var parser = new TimelineFrameParser(lines.Refuse);
        while (lines.Next() is { } line)
        {
            var frame = parser.Parse(line);
            yield return frame;
            onLegalFrame?.Invoke(frame);
        }
    }

    private InputException RefuseFloor() => lines.Refuse("the header needs a layout of rows and a list of robots");
}
